"""Every page in these tests was written for them."""

import pytest

from termmine.evaluation.finding import miner_for
from termmine.lang.folding import fold_chinese, fold_latin
from termmine.mining.search.budget import QueryBudget
from termmine.mining.search.engine import Policy
from termmine.question import Question
from termmine_adapters.protocol import Capabilities, Results, Snippet


class Pages:
    """A search engine over a list, which keeps the list's order."""

    def __init__(self, pages, name="pages", **capabilities):
        self.name = name
        self.capabilities = Capabilities(**capabilities)
        self.snippets = [
            page if isinstance(page, Snippet) else Snippet(f"https://site{number}.example/", page)
            for number, page in enumerate(pages)
        ]
        self.asked = []

    async def search(self, query, *, page=0, limit=None):
        self.asked.append(query)
        wanted = [fold_latin(fold_chinese(text)) for text in (query.phrase, *query.also)]
        hits = [
            snippet
            for snippet in self.snippets
            if all(text in fold_latin(fold_chinese(snippet.text)) for text in wanted)
        ]
        total = len(hits) if self.capabilities.hit_counts else None
        end = (page + 1) * limit
        return Results(tuple(hits[end - limit : end]), total, more=len(hits) > end)


@pytest.fixture
def pages():
    return Pages


@pytest.fixture
def look_up():
    async def run(name, *texts, sources=None, region=None, context="", budget=12, **choices):
        miner = miner_for(choices.pop("model", "neural"), Policy(**choices))
        budget = QueryBudget(sources or [Pages(texts)], budget)
        return await miner.look_up(Question(name, region, context=context), budget)

    return run
