"""Long runs, whose work is shared among processes."""

import pytest

from lexicon import rig
from servers import services
from servers.mock import serve
from termmine import Finder, workers
from termmine.formats.bitexts.segments import Segment
from termmine.models.folder import chosen_models
from termmine.parallel.pairs.extraction import extract_pairs, tag_segments

PAIRS = rig.invented_pairs(220)
NAMES = [*PAIRS, "Zorblick", " ", "Dublin"]


@pytest.fixture(scope="module")
def index(tmp_path_factory):
    return rig.build_index(rig.pages_glossing(PAIRS), tmp_path_factory.mktemp("pages") / "index")


@pytest.fixture
def started(monkeypatch):
    """Every worker that the test starts."""
    seen = []

    class Seen(workers.Worker):
        def __init__(self, *arguments):
            super().__init__(*arguments)
            seen.append(self)

    monkeypatch.setattr(workers, "Worker", Seen)
    return seen


async def answers(sources, names=NAMES, after_each=lambda _: None, **options):
    found = []
    async with Finder(sources, **options) as finder:
        async for answer in finder.find_many(names):
            found.append(answer)
            after_each(len(found))
    return found


async def test_answers_are_the_same_however_many_workers_there_are(index, started):
    alone = await answers(["dictionary", index], workers=1)
    assert started == []
    assert await answers(["dictionary", index], workers=2) == alone
    assert [worker.is_lost for worker in started] == [True, True]
    assert [answer.best.text for answer in alone[:5]] == list(PAIRS.values())[:5]


@pytest.mark.parametrize("killed", [1, 2])
async def test_a_killed_worker_loses_nothing(index, started, killed):
    def kill(done):
        for worker in started[:killed] if done == 1 else ():
            assert worker.load
            worker._process.kill()

    assert await answers([index], after_each=kill, workers=2) == await answers([index], workers=1)


async def test_a_short_run_starts_none(index, started):
    assert len(await answers([index], NAMES[:50], workers=8)) == 50
    assert started == []


async def test_a_web_source_stays_with_the_parent(started, tmp_path):
    pages = {name: f"我们见到了{form}（{name}）。" for name, form in PAIRS.items()}
    with serve(services.mediawiki(pages)) as server:
        source = [f"mediawiki:{server.url}"]
        shared = await answers(source, list(PAIRS), workers=2, record=tmp_path)
        assert (len(started), server.most_at_once <= 16) == (2, True)
    assert await answers(source, list(PAIRS), workers=1, replay=tmp_path) == shared


async def test_a_failure_reaches_a_workers_answer(started):
    found = await answers(["mediawiki:http://127.0.0.1:9/"], list(PAIRS), workers=2, offline=True)
    assert len(started) == 2
    assert {(a.status, a.failures[0].unreachable) for a in found} == {("error", True)}


@pytest.mark.parametrize("is_killed", [False, True])
def test_align_gives_the_same_pairs_with_a_worker(is_killed):
    rows = [(f"We met {name} there.", f"我们在那里见到了{form}。") for name, form in PAIRS.items()]
    segments = [Segment(str(n), *row) for n, row in enumerate(rows * 2)]
    models = chosen_models()
    names = tag_segments(segments, models)
    with workers.started(1, "termmine.parallel.pairs.ranking:open_service") as (worker,):
        worker.call("read", [], []).result()
        if is_killed:
            worker._process.kill()
        shared = extract_pairs(segments, names, models, [worker])
    assert shared == extract_pairs(segments, names, models) != []
