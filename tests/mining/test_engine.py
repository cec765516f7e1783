"""Which queries the engine sends, and when it stops."""

import numpy as np
import pytest

from termmine.mining.rank.features.counts import chi_square_of
from termmine_adapters.protocol import Snippet, SourceError

GLOSS = "昨晚的独奏由小提琴家坎帕内利（Campanelli）担任。"
CROWD = [f"Campanelli played on day {day}." for day in range(200)]


class Broken:
    name = "broken"

    def __init__(self, capabilities):
        self.capabilities = capabilities
        self.calls = 0

    async def search(self, query, **_):
        self.calls += 1
        raise SourceError(self.name, "HTTP 500")


async def test_it_stops_as_soon_as_it_is_sure(look_up):
    answer = await look_up("Campanelli", GLOSS, *CROWD)
    assert (answer.queries, answer.reason) == (1, "sure of the answer")


@pytest.mark.parametrize("model", ["neural", "affix", "syllable"])
async def test_anchors_reach_a_page_that_the_name_alone_does_not(look_up, model):
    answer = await look_up("Campanelli", *CROWD, GLOSS, model=model)
    assert "坎帕内利" in [candidate.text for candidate in answer.candidates]
    assert answer.steps[1].purpose == "anchored"


async def test_a_slow_source_is_spared_when_a_fast_one_will_do(look_up, pages):
    slow = pages([*CROWD, GLOSS], "slow", requests_per_second=1)
    fast = pages([*CROWD, GLOSS], "fast", requests_per_second=50)
    answer = await look_up("Campanelli", sources=[slow, fast])
    assert [step.source for step in answer.steps] == ["slow", "fast", "fast"]


async def test_without_expansion_the_crowd_wins(look_up):
    answer = await look_up("Campanelli", *CROWD, GLOSS, expand=False)
    assert answer.status == "not_found"
    assert {step.query for step in answer.steps} == {"Campanelli"}


@pytest.mark.parametrize("budget", [1, 2, 3])
async def test_the_budget_is_a_hard_limit(look_up, pages, budget):
    source = pages(CROWD)
    answer = await look_up("Campanelli", sources=[source], budget=budget)
    assert answer.queries == len(source.asked) == budget
    assert answer.reason == "the budget is spent"


async def test_a_source_with_nothing_more_is_not_asked_again(look_up):
    steps = (await look_up("Campanelli", *CROWD[:3])).steps
    assert [step.purpose for step in steps if "Campanelli" in step.query] == ["the name alone"]


async def test_a_failure_is_never_not_found(look_up, pages):
    broken = Broken(pages([]).capabilities)
    answer = await look_up("Sassanian", sources=[broken, pages([])])
    assert (answer.status, broken.calls) == ("error", 1)
    assert [(f.source, f.reason) for f in answer.failures] == [("broken", "HTTP 500")]


async def test_the_other_sources_carry_on(look_up, pages):
    answer = await look_up("Campanelli", sources=[Broken(pages([]).capabilities), pages([GLOSS])])
    assert (answer.status, len(answer.failures)) == ("found", 1)
    assert answer.best.evidence[0].source == "pages"


@pytest.mark.parametrize("hit_counts", [True, False])
async def test_hit_counts_are_asked_for_only_where_there_are_some(look_up, pages, hit_counts):
    texts = ["教练坎帕内利（Campanelli）到场。", "教练康帕内里（Campanelli）离开。"]
    source = pages(texts, hit_counts=hit_counts)
    answer = await look_up("Campanelli", sources=[source], sure=1)
    counted = {step.query for step in answer.steps if step.purpose == "hit count"}
    assert counted == ({"坎帕内利", "康帕内里"} if hit_counts else set())


@pytest.mark.parametrize(("read_pages", "status"), [(True, "found"), (False, "not_found")])
async def test_a_cut_snippet_is_read_only_if_asked(look_up, pages, read_pages, status):
    class Readable(pages):
        async def read(self, snippet, phrase):
            return (Snippet(snippet.url, GLOSS),)

    source = Readable([Snippet("https://a.example/", "Campanelli）担任。", cut=True)])
    answer = await look_up("Campanelli", sources=[source], read_pages=read_pages)
    assert answer.status == status


def test_chi_square_follows_the_formula():
    # a = 10, b = 20, c = 30, d = 40.
    expected = 100 * (10 * 40 - 20 * 30) ** 2 / (30 * 40 * 60 * 70)
    assert chi_square_of(np.array(10.0), np.array(30.0), 40, 100) == pytest.approx(expected)
