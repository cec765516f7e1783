import asyncio

import pytest

from lexicon.samples import failed, found
from termmine.errors import InputError, TermMineError
from termmine.jobs.harvest import only_harvest
from termmine.jobs.progress import Progress
from termmine.jobs.searching import MAX_ERRORS_IN_A_ROW, Harvest

NAMES = [f"Name{number}" for number in range(100)]


class Scripted:
    """Answers each name by a function."""

    max_queries = 5

    def __init__(self, answer):
        self.answer = answer

    async def find(self, name):
        await asyncio.sleep(0)
        return self.answer(name)


@pytest.mark.parametrize("budget", [5, 17, 100])
async def test_a_run_keeps_to_its_budget_and_uses_it(lexicon, budget):
    harvest = Harvest(lexicon)
    await harvest.search(NAMES, Scripted(lambda name: found(name, "安", queries=3)), budget=budget)
    counts = harvest.summary.counts
    assert budget - Scripted.max_queries < counts["queries"] <= budget
    assert counts["new"] == lexicon.count() == len(NAMES) - counts["waiting"]
    assert "the budget is spent" in harvest.summary.sentence()


async def test_a_budget_too_small_for_one_name_is_refused(lexicon):
    with pytest.raises(InputError, match="--max-queries"):
        await Harvest(lexicon).search(NAMES, Scripted(failed), budget=4)


async def test_a_run_gives_up_on_sources_that_are_down(lexicon):
    harvest = Harvest(lexicon)
    await harvest.search(NAMES, Scripted(failed), concurrency=1)
    assert harvest.summary.failures == {"wiki: HTTP 503": MAX_ERRORS_IN_A_ROW}
    assert harvest.summary.stopped == "the sources keep failing"
    assert sorted(lexicon.due(NAMES, None, since=0, setup="")) == sorted(NAMES)


async def test_a_slow_name_holds_back_no_other(lexicon):
    others_stored = asyncio.Event()

    def on_step(step, done, due):
        if done == due - 1:
            others_stored.set()

    class FirstWaits(Scripted):
        async def find(self, name):
            if name == NAMES[0]:
                await others_stored.wait()
            return found(name, "安")

    harvest = Harvest(lexicon, progress=Progress(on_step))
    await asyncio.wait_for(harvest.search(NAMES, FirstWaits(None)), 30)
    assert lexicon.count() == len(NAMES)


async def test_the_summary_lists_what_changed(lexicon):
    lexicon.store(found("Ann", "昂", 0.5))
    harvest = Harvest(lexicon)
    await harvest.search(["Ann", "Anne"], Scripted(lambda name: found(name, "安")), concurrency=1)
    assert harvest.summary.changes == [("Ann", "昂", "安"), ("Anne", None, "安")]
    assert harvest.summary.sentence() == "Names: 1 new, 1 changed. Queries: 2."


def test_runs_do_not_overlap(lexicon, tmp_path):
    (tmp_path / "link.db").symlink_to(lexicon.path)
    with (
        only_harvest(lexicon.path),
        pytest.raises(TermMineError, match="another harvest"),
        only_harvest(tmp_path / "link.db"),
    ):
        pass
