"""The real command, on a small index and a mock search service."""

import json
import subprocess

import pytest
from aiohttp import web

from lexicon import rig
from servers.mock import serve
from servers.services import searxng
from termmine.jobs.harvest import only_harvest

PAIRS = rig.invented_pairs(120)
FEW = dict(list(PAIRS.items())[:24])


@pytest.fixture(scope="module")
def index(tmp_path_factory):
    return rig.build_index(rig.pages_glossing(PAIRS), tmp_path_factory.mktemp("pages") / "index")


@pytest.fixture
def service(monkeypatch):
    # With no cache, the service sees every search that is made again.
    monkeypatch.setenv("TERMMINE_CACHE_MEGABYTES", "0")
    monkeypatch.setenv("TERMMINE_SEARXNG_RATE", "1000")
    with serve(searxng(rig.pages_glossing(FEW))) as server:
        yield server


@pytest.fixture
def harvest(tmp_path):
    """The arguments that harvest these names into a lexicon."""

    def arguments(names, source, lexicon="names.db"):
        listed = tmp_path / "names.txt"
        listed.write_text("\n".join(names))
        options = ["--lexicon", tmp_path / lexicon, "--source", source, "--format", "jsonl"]
        return ["harvest", listed, *options]

    return arguments


def forms(path):
    return {entry.name: entry.form for entry in rig.contents(path) if entry.basis != "generated"}


def test_a_second_run_searches_only_what_failed_and_a_third_nothing(
    termmine, harvest, service, tmp_path
):
    working, broken = service.handler, list(FEW)[-1]
    service.handler = lambda call: (
        web.Response(status=400) if broken in call.query["q"] else working(call)
    )
    arguments = harvest(FEW, f"searxng:{service.url}")
    first = termmine(*arguments)
    assert (first.returncode, json.loads(first.stdout)["failed"]) == (3, 1)
    assert "tried again" in first.stderr

    service.handler, service.calls = working, []
    second = termmine(*arguments)
    assert (second.returncode, second.stderr) == (0, "")
    assert {broken in call.query["q"] for call in service.calls} == {True}
    assert forms(tmp_path / "names.db") == FEW

    service.calls = []
    third = json.loads(termmine(*arguments).stdout)
    assert (third["up_to_date"], third["queries"], service.calls) == (len(FEW), 0, [])

    stale = json.loads(termmine(*arguments, "--max-age", "0", "--budget", "30").stdout)
    assert stale["unchanged"] + stale["waiting"] == len(FEW)
    assert 0 < len(service.calls) == stale["queries"] <= 30


def test_a_harvest_resumes_after_a_kill_and_a_full_disk(termmine, harvest, index, tmp_path):
    termmine(*harvest(PAIRS, index, "unbroken.db"))
    arguments, path = harvest(PAIRS, index), tmp_path / "names.db"

    full = rig.run_out_of_space(rig.command(*arguments), 500_000)
    assert full.returncode == 1
    assert full.stderr.endswith("check the free space and run again\n")
    before_kill = rig.finished(path)
    rig.kill_after(rig.command(*arguments), path, len(before_kill) + 10)
    stored = rig.finished(path)
    assert 0 < len(before_kill) < len(stored) < len(PAIRS)

    assert json.loads(termmine(*arguments).stdout)["up_to_date"] == len(stored)
    assert before_kill.items() <= stored.items() <= rig.finished(path).items()
    assert rig.differences(path, tmp_path / "unbroken.db") == []


def test_dask_workers_share_the_rate_and_give_the_same_lexicon(
    termmine, harvest, service, tmp_path, monkeypatch
):
    pytest.importorskip("distributed", reason="needs the dask extra")
    source = f"searxng:{service.url}"
    termmine(*harvest(FEW, source, "alone.db"))
    service.calls = []
    monkeypatch.setenv("TERMMINE_SEARXNG_RATE", "10")
    with rig.dask_cluster(tmp_path) as address:
        done = termmine(*harvest(FEW, source), "--scheduler", address)
        wrong = termmine(*harvest(FEW, "nowhere", "wrong.db"), "--scheduler", address)
    assert (done.returncode, done.stderr) == (0, "")
    assert rig.differences(tmp_path / "names.db", tmp_path / "alone.db") == []
    assert len(service.calls) >= len(FEW)
    assert service.most_within(1) <= 10
    assert (wrong.returncode, "unknown source" in wrong.stderr) == (2, True)


def test_dask_workers_are_asked_the_whole_question(termmine, fixtures, tmp_path):
    pytest.importorskip("distributed", reason="needs the dask extra")
    arguments = ("harvest", fixtures / "story" / "the-salt-road.txt", "--source", "dictionary")
    termmine(*arguments, "--lexicon", tmp_path / "alone.db")
    with rig.dask_cluster(tmp_path, workers=1) as address:
        done = termmine(*arguments, "--lexicon", tmp_path / "names.db", "--scheduler", address)
    assert (done.returncode, done.stderr) == (0, "")
    assert rig.differences(tmp_path / "names.db", tmp_path / "alone.db") == []


def test_discover_needs_no_list(termmine, index, tmp_path):
    path = tmp_path / "names.db"
    done = termmine("harvest", "--discover", "--source", index, "--lexicon", path)
    assert forms(path) == PAIRS
    assert done.stdout.endswith(f"Names: {len(PAIRS)} new. Queries: 0.\n")


def test_every_picks_up_a_name_that_is_added(harvest, index, tmp_path):
    first, second, *_ = PAIRS
    arguments = rig.command(*harvest([first], index), "--every", "1s")
    with rig.running(arguments, stdout=subprocess.PIPE) as process:
        assert json.loads(process.stdout.readline())["new"] == 1
        harvest([first, second], index)
        rig.wait_until(lambda: second in rig.finished(tmp_path / "names.db"), process)


def test_a_second_harvest_gives_way(termmine, harvest, index, tmp_path):
    with only_harvest(tmp_path / "names.db"):
        done = termmine(*harvest(FEW, index))
    assert (done.returncode, "another harvest" in done.stderr) == (1, True)


def test_an_offline_run_uses_the_dictionary_and_leaves_the_rest_for_later(termmine, tmp_path):
    arguments = ("harvest", "-", "--lexicon", tmp_path / "names.db", "--format", "json")
    assert termmine(*arguments, "--offline", stdin="Mesopotamia").returncode == 0
    assert forms(tmp_path / "names.db") == {"Mesopotamia": "美索不达米亚"}
    [summary] = json.loads(termmine(*arguments, stdin="Mesopotamia").stdout)
    assert summary["up_to_date"] == 0


def test_imported_names_are_not_searched(termmine, harvest, index, tmp_path):
    name = next(iter(PAIRS))
    (tmp_path / "old.tsv").write_text(f"{name}\t老译名\n", encoding="utf-8")
    summary = json.loads(termmine(*harvest([name], index), "--import", tmp_path / "old.tsv").stdout)
    assert (summary["imported"], summary["queries"]) == (1, 0)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((), "give a list or a document"),
        (("--discover",), "--source index:DIR"),
        (("missing.txt",), "No such file"),
        (("-", "--every", "1h"), "cannot be one"),
        (("-", "--max-age", "30"), "such as"),
    ],
)
def test_wrong_usage_makes_no_lexicon(termmine, tmp_path, arguments, message):
    done = termmine("harvest", *arguments, "--lexicon", tmp_path / "names.db")
    assert (done.returncode, message in done.stderr) == (2, True)
    assert not (tmp_path / "names.db").exists()
