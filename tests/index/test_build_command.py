import json
import subprocess
import sys

import pytest

from termmine_adapters.index.source import IndexSource
from termmine_adapters.index.store import open_index
from termmine_adapters.protocol import SetupError


def indexed(folder):
    return sorted(snippet.text for snippet in IndexSource(folder).passages())


def test_building_adds_and_replaces(termmine, tmp_path):
    first, second, index = tmp_path / "a.txt", tmp_path / "b.md", tmp_path / "new" / "index"
    first.write_text("旧", "utf-8")
    second.write_text("# 二", "utf-8")
    done = termmine("index", "build", first, second, "--to", index)
    assert (done.returncode, done.stdout) == (0, f"Indexed 2 pages (2 passages) in {index}\n")
    first.write_text("新", "utf-8")
    termmine("index", "build", first, "--to", index)
    assert indexed(index) == ["二", "新"]


def test_bad_files_are_reported_and_skipped(termmine, tmp_path):
    (tmp_path / "bad.jsonl").write_text("nonsense\n" * 10)
    (tmp_path / "broken.txt").symlink_to("nowhere")
    (tmp_path / "good.txt").write_text("好", "utf-8")
    (tmp_path / "photo.jpg").touch()
    done = termmine("index", "build", tmp_path, "--to", tmp_path / "index")
    assert done.returncode == 3
    for told in ("line 1 is not one whole", "7 more", "broken.txt: No such file", "photo.jpg"):
        assert told in done.stderr
    assert indexed(tmp_path / "index") == ["好"]


@pytest.mark.parametrize(
    ("path", "to", "message"),
    [
        ("missing.txt", "index", "no such file"),
        ("folder", "index", "no file to index"),
        ("empty.txt", "index", "nothing was indexed"),
        ("empty.txt", ".", "not a TermMine index"),
        ("empty.txt", "empty.txt", "not a TermMine index"),
    ],
)
def test_wrong_input(termmine, tmp_path, path, to, message):
    (tmp_path / "folder").mkdir()
    (tmp_path / "empty.txt").touch()
    done = termmine("index", "build", tmp_path / path, "--to", tmp_path / to)
    assert done.returncode == 2
    assert message in done.stderr


@pytest.mark.skipif(sys.platform == "win32", reason="reads from /dev/stdin")
def test_a_kill_leaves_the_last_index_whole(termmine, fixtures, tmp_path):
    pages, index = fixtures / "index" / "pages.jsonl", tmp_path / "index"
    termmine("index", "build", pages, "--to", index)
    before = indexed(index)
    line = json.dumps({"url": "https://example.org/parthia", "text": "换了。" * 500}) + "\n"
    command = [sys.executable, "-m", "termmine", "index", "build", "/dev/stdin", "--to", index]
    with subprocess.Popen(command, stdin=subprocess.PIPE, bufsize=0) as build:
        # Far more than a pipe holds, so that the build has taken in most of it.
        build.stdin.writelines([line.encode()] * 100)
        build.kill()
    assert indexed(index) == before
    assert termmine("index", "build", pages, "--to", index).returncode == 0
    assert indexed(index) == before


def test_every_file_of_an_index_follows_the_umask(termmine, tmp_path):
    (tmp_path / "a.txt").write_text("安（Ann）", "utf-8")
    termmine("index", "build", tmp_path / "a.txt", "--to", tmp_path / "index")
    modes = {file.stat().st_mode for file in (tmp_path / "index").iterdir()}
    assert modes == {(tmp_path / "a.txt").stat().st_mode}


def test_an_unreadable_index_is_not_called_damaged(fixtures, monkeypatch):
    def refuse(path, *_):
        raise PermissionError(13, "Permission denied", path.with_name("meta.json"))

    # File modes do not bind root, who may be running this.
    monkeypatch.setattr("pathlib.Path.open", refuse)
    with pytest.raises(SetupError, match=r"permission denied for .*meta\.json"):
        open_index(fixtures / "formats" / "index-v1")
