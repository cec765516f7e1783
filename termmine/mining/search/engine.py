"""The agent: it picks each query from what it has seen, and stops when it is sure."""

import asyncio
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import count
from math import inf

from termmine.lang.chinese import has_han
from termmine.lang.glosses import Layout
from termmine.lang.names import name_key
from termmine.matching.words import content_words, essential_words
from termmine.mining.extract.spans import HitCounts
from termmine.mining.rank.ranker import Ranked
from termmine.mining.search.batching import Batches
from termmine.mining.search.budget import QueryBudget
from termmine.mining.search.state import SearchState
from termmine.mining.thresholds import FOUND, SURE
from termmine_adapters.http.errors import NotRecordedError
from termmine_adapters.protocol import LinkSource, Query, Results, Source

_MOST_PAGES_READ = 3
#: Stands in for a source's size. Chi-square compares two forms alike at any large figure.
_UNKNOWN_SIZE = 10**6


@dataclass(frozen=True, slots=True)
class Policy:
    """When to search on. The figures were chosen on the dev names."""

    expand: bool = True
    read_pages: bool = False
    results_a_query: int = 40
    #: Stop once the leading form is this likely.
    sure: float = SURE
    #: Stop asking for more snippets after this many queries in a row that change nothing.
    patience: int = 4


class Search:
    """The search for one spelling of one name."""

    def __init__(
        self, state: SearchState, budget: QueryBudget, policy: Policy, batches: Batches
    ) -> None:
        self.state = state
        self._budget = budget
        self._policy = policy
        self._batches = batches
        self._query = Query(state.question.bare_name)
        self._opening: dict[str, Results] = {}
        state.follows_the_pages = not state.question.region and all(
            each.capabilities.anchors and not isinstance(each, LinkSource)
            for each in budget.sources
        )

    async def run(self) -> str:
        """Search, and say why the search stopped."""
        try:
            await self.open()
        except NotRecordedError:
            # The release that made the recording may not have known the title.
            self._query = Query(self.state.question.name)
            await self.open()
        if self.state.mentions:
            await self._batches.measure(self.state)
        for move in (self._loosen, self._read_pages, self._dig, self._count_hits):
            if not self._is_sure():
                await move()
        if self._is_sure():
            return "sure of the answer"
        if self._budget.left <= 0:
            return "the budget is spent"
        if any(results.more for results in self._opening.values()):
            return "more queries stopped changing the answer"
        return "the sources have nothing more"

    def _is_sure(self) -> bool:
        state = self.state
        if not state.context and any(c.probability >= self._policy.sure for c in state.listed()):
            return True
        if state.probability < self._policy.sure:
            return False
        if state.context and not state.in_context:
            return False
        likely = (each for each in state.candidates() if each.probability >= FOUND)
        return any(state.question.region in (None, each.region) for each in likely)

    async def open(self, purpose: str = "the name alone") -> None:
        """A source that has links is searched only if they leave doubt."""
        sources = [s for s in self._sources() if s.capabilities.anchors or not self._query.also]
        linking = [s for s in sources if isinstance(s, LinkSource) and not self._query.also]
        await self._ask([source for source in sources if source not in linking], purpose)
        for source in linking:
            if await self._is_settled_by_links(source):
                self._budget.settled.append(source)
            else:
                await self._ask([source], purpose)

    async def _is_settled_by_links(self, source: Source) -> bool:
        state, name = self.state, self._query.phrase
        if (links := await self._budget.links(source, name)) is None:
            return False
        entries = links.entries
        if (state.context or state.question.kind) and not any(map(state.is_meant, entries)):
            is_unsaid = not state.context.anchors and any(not e.names_a for e in entries)
            others = None if is_unsaid else await self._budget.links(source, name, namesakes=True)
            entries = tuple(filter(state.is_meant, others.entries if others else ())) or entries
        state.add_results(Results((), entries=entries), source.name)
        if state.context.anchors and not any(map(state.is_meant, entries)):
            return False
        listed = state.listed()
        is_heard = any(e.source == source.name for each in listed for e in each.evidence)
        return self._is_sure() or (is_heard and sum(each.probability for each in listed) >= FOUND)

    def _sources(self) -> list[Source]:
        return [source for source in self._budget.sources if source not in self._budget.settled]

    async def _ask(self, sources: list[Source], purpose: str) -> None:
        """All at once, but their snippets are taken in order, so that runs repeat."""
        limit = self._policy.results_a_query
        asked = [self._budget.search(s, self._query, purpose, limit=limit) for s in sources]
        replies = [await asked[0]] if len(asked) == 1 else await asyncio.gather(*asked)
        for source, results in zip(sources, replies, strict=True):
            if results:
                self._opening[source.name] = results
                self.state.add_results(results, source.name)

    async def _loosen(self) -> None:
        """Pages may add or drop an initial or a "Jr.", which defeats a search for the phrase."""
        *others, last = words = essential_words(self.state.question.name)
        shortened = len(words) < len(name_key(self._query.phrase).split())
        may_have_initial = len(words) == 2 and self.state.question.name.istitle()
        if (shortened or may_have_initial) and self.state.probability < FOUND:
            self._query = Query(last, tuple(others))
            await self.open("the name's words apart")

    async def _read_pages(self) -> None:
        """Snippets that are cut off, those that at least hint at a gloss first."""
        if not self._policy.read_pages:
            return
        state = self.state
        closest = {m.snippet: m.layout for m in sorted(state.mentions, key=lambda m: -m.layout)}
        cut = [s for s in state.snippets if s.cut and has_han(s.text + s.title)]
        cut.sort(key=lambda snippet: closest.get(snippet, Layout.NEIGHBOUR))
        sources = {source.name: source for source in self._budget.sources}
        pages = {snippet.url: snippet for snippet in cut}
        for snippet in list(pages.values())[:_MOST_PAGES_READ]:
            source = sources.get(state.snippets[snippet])
            if source and source.capabilities.remote and not self._is_sure():
                results = await self._budget.read(source, snippet, self._query.phrase)
                state.add(results.snippets if results else (), source.name)

    async def _dig(self) -> None:
        """Reach the snippets that the first page of results left out."""
        crowded = [source for source in self._fastest_first() if self._has_more(source)]
        idle = 0
        for anchor, page in self._deeper_queries() if crowded else ():
            before = self._standing()
            for source in list(crowded):
                query = (
                    replace(self._query, also=(*self._query.also, anchor))
                    if anchor
                    else self._query
                )
                purpose = "anchored" if anchor else f"page {page + 1}"
                limit = self._policy.results_a_query
                results = await self._budget.search(source, query, purpose, limit=limit, page=page)
                if results:
                    self.state.add_results(results, source.name)
                if not results or (page and not results.more):
                    crowded.remove(source)
                if self._is_sure():
                    return
            idle = idle + 1 if self._standing() == before else 0
            if idle >= self._policy.patience or not crowded:
                return

    def _deeper_queries(self) -> Iterator[tuple[str, int]]:
        """Each anchor, then each further page."""
        state, context = self.state, self.state.context
        anchors = list(context.anchors)
        if self._policy.expand:
            ranker, words = state.ranker, content_words(state.question.name)
            anchors += ranker.method.anchors(
                ranker.models, words, state.question.region, state.question.kind
            )
        yield from ((anchor, 0) for anchor in dict.fromkeys(anchors))
        yield from (("", page) for page in count(1))

    def _fastest_first(self) -> list[Source]:
        """So that a source with a tight rate limit is asked only when the others do not suffice."""
        return sorted(self._sources(), key=lambda s: -(s.capabilities.requests_per_second or inf))

    def _has_more(self, source: Source) -> bool:
        opening = self._opening.get(source.name)
        return bool(opening and opening.more and source.capabilities.anchors)

    def _standing(self) -> list[tuple[str, float]]:
        return [(form.key, round(form.probability, 1)) for form in self._in_the_running()[:1]]

    def _in_the_running(self) -> list[Ranked]:
        """The forms that are at least halfway to being found."""
        ranking = self.state.ranking
        return [form for form in ranking.forms if form.probability >= FOUND / 2] if ranking else []

    async def _count_hits(self) -> None:
        """Between two close forms, ask how often each is used with the name and without it."""
        rivals = [form.key for form in self._in_the_running()[:2]]
        source = next((s for s in self._fastest_first() if self._counts_hits(s)), None)
        if (
            len(rivals) < 2
            or source is None
            or "chi_square" not in self.state.ranker.weights.features
        ):
            return
        if self._budget.left < len(rivals) * (1 + self._has_more(source)):
            return
        opening, forms = self._opening[source.name], {}
        for form in rivals:
            alone = await self._hits(source, Query(form))
            if self._has_more(source):
                both = await self._hits(source, Query(self._query.phrase, (form,)))
            else:
                both = self.state.snippets_with(form, source.name)
            if alone is None or both is None:
                return
            forms[form] = alone, both
        documents = source.capabilities.documents or _UNKNOWN_SIZE
        self.state.add_counts(HitCounts(documents, opening.total or 0, forms))

    def _counts_hits(self, source: Source) -> bool:
        opening = self._opening.get(source.name)
        return bool(source.capabilities.hit_counts and opening and opening.total)

    async def _hits(self, source: Source, query: Query) -> int | None:
        results = await self._budget.search(source, query, "hit count", limit=0)
        return results.total if results else None
