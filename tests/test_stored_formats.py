"""What users stored with earlier releases, opened by today's commands."""

import hashlib
import json
import shutil

import pytest

from gate.figures import MEASURES
from gate.test_floors import below_their_floors
from termmine.lang.chinese import form_key

SITE = "http://127.0.0.1:18803/"
#: The addresses that were recorded. A replay opens no connection to them.
WIKIS = {
    "TERMMINE_WIKIPEDIA_URL": "http://127.0.0.1:18801/api.php",
    "TERMMINE_WIKIPEDIA_EN_URL": "http://127.0.0.1:18802/api.php",
}
SECOND_WIKIS = {
    "TERMMINE_WIKIPEDIA_URL": "http://127.0.0.1:36555/api.php",
    "TERMMINE_WIKIPEDIA_EN_URL": "http://127.0.0.1:42873/api.php",
    "TERMMINE_WIKIDATA_URL": "http://127.0.0.1:9/",
}


@pytest.fixture(scope="module")
def samples(fixtures):
    return fixtures / "formats" / "first-release"


def first_forms(output):
    answers = map(json.loads, output.splitlines())
    return {
        a["name"]: a["candidates"][0]["text"] if a["status"] == "found" else "" for a in answers
    }


def test_no_sample_has_been_rewritten(fixtures):
    folder = fixtures / "formats"
    listed = (line.split("  ") for line in (folder / "SHA256SUMS").read_text().splitlines())
    found = {
        path.relative_to(folder).as_posix(): hashlib.sha256(path.read_bytes()).hexdigest()
        for path in folder.rglob("*")
        if path.is_file() and path.name not in ("SHA256SUMS", ".gitattributes")
    }
    assert found == {name: digest for digest, name in listed}


@pytest.mark.parametrize("release", ["first-release", "second-release"])
def test_a_lexicon_exports_all_that_it_did(termmine, fixtures, release, tmp_path):
    samples = fixtures / "formats" / release
    lexicon = shutil.copy(samples / "lexicon.db", tmp_path)
    every = [f"--decision={each}" for each in ("undecided", "accepted", "corrected", "rejected")]
    done = termmine("export", "--lexicon", lexicon, "--format", "json", "--guesses", *every)
    before = json.loads((samples / "lexicon.json").read_text("utf-8"))
    now = json.loads(done.stdout)
    assert [{field: entry[field] for field in before[0]} for entry in now] == before


def test_an_index_is_searched_and_its_crawl_goes_on(termmine, samples, tmp_path):
    index = shutil.copytree(samples / "index", tmp_path / "index")
    find = ("find", "Penhaligon", "Trevanion", "Thornbury", "--source", f"index:{index}")

    def forms():
        return list(first_forms(termmine(*find, "--format", "jsonl").stdout).values())

    assert forms() == ["彭哈利根", "特雷瓦尼恩", ""]
    done = termmine("crawl", SITE, "--to", index, "--replay", samples / "crawl-recording")
    assert "1 unchanged, 1 indexed" in done.stdout
    assert forms() == ["彭哈利根", "特雷瓦尼恩", "索恩伯里"]


def test_a_recording_replays(termmine, samples):
    before = first_forms((samples / "recording.jsonl").read_text("utf-8"))
    replay = ("--replay", samples / "recording", "--format", "jsonl")
    done = termmine("find", *before, *replay, env=WIKIS)
    assert done.returncode == 0, done.stderr
    now = first_forms(done.stdout)
    # The whole name is as right as the surname that the first release put first.
    assert now.pop("Anna Halloran").endswith(before.pop("Anna Halloran"))
    assert {name: form_key(now[name]) for name in now} == {n: form_key(before[n]) for n in before}
    done = termmine("find", "Marnovia", "--region", "tw", *replay, env=WIKIS)
    assert first_forms(done.stdout) == {"Marnovia": "馬諾維亞"}


def test_a_recording_of_batched_links_replays(termmine, fixtures):
    samples = fixtures / "formats" / "second-release"
    before = first_forms((samples / "recording.jsonl").read_text("utf-8"))
    replay = ("--replay", samples / "recording", "--format", "jsonl")
    done = termmine("find", *before, *replay, env=SECOND_WIKIS)
    assert done.returncode == 0, done.stderr
    assert first_forms(done.stdout) == before


@pytest.mark.parametrize(
    "folder", ["first-release/models", "models-v2", "second-release/models", "models-v3"]
)
@pytest.mark.parametrize("measure", MEASURES)
def test_a_model_folder_passes_the_gate(measure, folder, termmine, fixtures, tmp_path, monkeypatch):
    monkeypatch.setenv("TERMMINE_MODEL_DIR", str(fixtures / "formats" / folder))
    figures = MEASURES[measure](termmine, fixtures / "gate", "test", tmp_path)
    assert below_their_floors(measure, figures, "fixtures floor") == {}
