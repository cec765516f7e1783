"""A cancelled job keeps what it has done, and waits for no slow source."""

import asyncio
import json
import signal
import subprocess
import threading

import pytest

import termmine
from lexicon import rig
from lexicon.samples import found
from servers.mock import serve
from servers.services import searxng
from termmine.jobs.progress import Progress
from termmine.jobs.searching import Harvest
from termmine.jobs.verify import ROWS_IN_FLIGHT, Claim, run_verify

PAIRS = rig.invented_pairs(6)
SLOW = next(iter(PAIRS))


def cancelling_after(steps):
    progress = Progress(lambda step, done, due: done >= steps and progress.cancel())
    return progress


@pytest.fixture
def stalling_source(monkeypatch):
    """It never answers about the first name."""
    monkeypatch.setenv("TERMMINE_SEARXNG_RATE", "1000")
    answer = searxng(rig.pages_glossing(PAIRS))
    with serve(lambda c: asyncio.Event().wait() if SLOW in c.query["q"] else answer(c)) as server:
        yield f"searxng:{server.url}"


def test_a_cancelled_harvest_is_finished_by_the_next(fixtures, tmp_path):
    story, path = fixtures / "story" / "the-salt-road.txt", tmp_path / "names.db"
    whole = termmine.harvest(story, tmp_path / "unbroken.db", offline=True)
    due = whole["new"] + whole["not_found"]
    part = termmine.harvest(story, path, offline=True, progress=cancelling_after(3))
    done = part["new"] + part["not_found"]
    assert (part["stopped"], part["waiting"]) == ("it was cancelled", due - done)
    assert 3 <= done == sum(bool(entry.form) for entry in rig.contents(path)) < due
    rest = termmine.harvest(story, path, offline=True)
    assert (rest["up_to_date"], rest["stopped"]) == (done, None)
    forms = [
        {e.name: e.form for e in rig.contents(each)} for each in (path, tmp_path / "unbroken.db")
    ]
    assert forms[0] == forms[1]


async def test_an_answer_that_comes_with_the_cancelling_is_stored(lexicon):
    harvest = Harvest(lexicon)

    class Cancelling:
        max_queries = 1

        async def find(self, name):
            harvest.progress.cancel()
            return found(name, "安")

    await harvest.search(["Ann", "Anne"], Cancelling(), concurrency=1)
    assert [entry.name for entry in lexicon] == ["Ann"]
    assert harvest.summary.counts["waiting"] == 1


def test_another_thread_cancels_verify_and_gets_the_rows_behind_a_slow_one(stalling_source):
    def on_step(step, done, due):
        if done == due - 1:
            threading.Thread(target=progress.cancel).start()

    progress = Progress(on_step)
    verified = termmine.verify(PAIRS, [stalling_source], progress=progress)
    assert [(each.english, each.verdict) for each in verified] == [
        (name, "usual") for name in PAIRS if name != SLOW
    ]


async def test_cancelling_the_callers_task_stops_the_look_ups():
    begun, ended = asyncio.Event(), asyncio.Event()

    class Stalling:
        expect = list

        async def verify(self, name, form, region):
            begun.set()
            try:
                await asyncio.Event().wait()
            finally:
                ended.set()

    call = asyncio.create_task(run_verify([Claim("Ann", "安", None)], Stalling(), Progress()))
    await begun.wait()
    call.cancel()
    with pytest.raises(asyncio.CancelledError):
        await call
    assert ended.is_set()


def test_a_check_reports_its_progress_and_gives_no_report_if_cancelled():
    pairs, steps = [("We left Dublin.", "我们离开了都柏林。")] * 2, []
    termmine.check(pairs, progress=Progress(lambda *step: steps.append(step)))
    assert steps[-1] == ("checked", 2, 2)
    with pytest.raises(termmine.TermMineError, match="cancelled"):
        termmine.check(pairs, progress=cancelling_after(1))


def interrupted(arguments, is_time):
    """The exit status and both outputs of a command that gets Ctrl-C."""
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "encoding": "utf-8"}
    command = rig.command(*arguments, "--format", "jsonl")
    with rig.running(command, preexec_fn=rig.heed_ctrl_c, **pipes) as process:
        rig.wait_until(is_time, process)
        process.send_signal(signal.SIGINT)
        output, warnings = process.communicate(timeout=60)
    assert "Traceback" not in warnings
    return process.returncode, list(map(json.loads, output.splitlines())), warnings


def test_ctrl_c_ends_a_harvest_with_its_summary(stalling_source, tmp_path):
    (names := tmp_path / "names.txt").write_text("\n".join(PAIRS))
    path = tmp_path / "names.db"
    status, (summary,), _ = interrupted(
        ["harvest", names, "--lexicon", path, "--source", stalling_source],
        lambda: path.exists() and len(rig.finished(path)) == len(PAIRS) - 1,
    )
    assert (status, summary["new"], summary["waiting"]) == (130, len(PAIRS) - 1, 1)


def test_ctrl_c_ends_verify_with_the_rows_that_it_has_judged(tmp_path, monkeypatch):
    """There is one row more than may be in flight, so it is begun only when another is judged."""
    monkeypatch.setenv("TERMMINE_SEARXNG_RATE", "1000")
    *others, last = rig.invented_pairs(ROWS_IN_FLIGHT + 1)
    glossary, path = tmp_path / "g.csv", tmp_path / "names.db"
    glossary.write_text("".join(f"{name},安\n" for name in (*others, last)), "utf-8")
    answer = searxng({})
    with serve(lambda c: asyncio.Event().wait() if last in c.query["q"] else answer(c)) as server:
        status, rows, warnings = interrupted(
            ["verify", glossary, "--lexicon", path, "--source", f"searxng:{server.url}"],
            lambda: any(last in call.query["q"] for call in server.calls),
        )
    assert (status, {row["verdict"] for row in rows}) == (130, {"unattested"})
    assert f"not checked: {len(others) + 1 - len(rows)}" in warnings
    assert {entry.name for entry in rig.contents(path)} == {row["english"] for row in rows}
