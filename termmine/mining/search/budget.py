"""Asking the sources about one name, within a budget, and keeping a record of it."""

from collections.abc import Awaitable, Callable, Sequence

from termmine.answers import Answer, Candidate, Failure, Step
from termmine_adapters.http.errors import NotRecordedError
from termmine_adapters.protocol import (
    LinkSource,
    Query,
    Results,
    Snippet,
    Source,
    SourceError,
    SourceUnreachableError,
)
from termmine_adapters.registry import PageReader

#: The most queries that one name costs, unless the user says otherwise.
DEFAULT_BUDGET = 12


class QueryBudget:
    """A source that fails is noted and not asked again; the others carry on."""

    def __init__(
        self,
        sources: Sequence[Source],
        queries: int,
        on_step: Callable[[Step], None] | None = None,
        *,
        skip_unreachable: bool = False,
    ) -> None:
        self.sources = list(sources)
        #: How many more queries may be sent.
        self.left = queries
        self._on_step = on_step
        self._skip_unreachable = skip_unreachable
        self._steps: list[Step] = []
        self._failures: list[Failure] = []

    async def search(
        self, source: Source, query: Query, purpose: str, *, limit: int, page: int = 0
    ) -> Results | None:
        """None if the budget is spent or the source fails."""
        limit = min(limit, source.capabilities.page_size)
        return await self._ask(
            source, str(query), purpose, lambda: source.search(query, page=page, limit=limit)
        )

    async def links(self, source: Source, name: str, *, namesakes: bool = False) -> Results | None:
        """None also if the source has no links."""
        if not isinstance(source, LinkSource):
            return None
        if namesakes:
            return await self._ask(source, name, "its namesakes", lambda: source.namesakes(name))
        return await self._ask(source, name, "its links", lambda: source.links(name))

    async def read(self, source: Source, snippet: Snippet, phrase: str) -> Results | None:
        async def passages() -> Results:
            return Results(
                await source.read(snippet, phrase) if isinstance(source, PageReader) else ()
            )

        return await self._ask(source, snippet.url, "read the page", passages)

    def answer(self, name: str, found: Sequence[Candidate], reason: str) -> Answer:
        """Nothing found is `not_found` only if every source answered."""
        return Answer(
            name,
            "found" if found else "error" if self._failures else "not_found",
            tuple(found),
            tuple(self._steps),
            tuple(self._failures),
            reason if self.sources else "no source could answer",
        )

    async def _ask(
        self,
        source: Source,
        asked: str,
        purpose: str,
        send: Callable[[], Awaitable[Results | None]],
    ) -> Results | None:
        if self.left <= 0 or source not in self.sources:
            return None
        self.left -= 1
        try:
            results = await send()
        except NotRecordedError:
            # Other models ask other further queries, so a replay needs only the first.
            if all(step.source != source.name for step in self._steps):
                raise
            return None
        except SourceError as error:
            if source in self.sources:
                self.sources.remove(source)
                unreachable = isinstance(error, SourceUnreachableError)
                if not (unreachable and self._skip_unreachable):
                    self._failures.append(Failure(error.source, error.reason, unreachable))
            return None
        if results is None:
            self.left += 1
            return None
        found = len(results.snippets) + len(results.entries)
        step = Step(source.name, asked, purpose, found, results.total)
        self._steps.append(step)
        if self._on_step:
            self._on_step(step)
        return results
