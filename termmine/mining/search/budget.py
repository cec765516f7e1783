"""Asking the sources about one name, within a budget, and keeping a record of it."""

from collections.abc import Awaitable, Callable, Iterable, Mapping, Sequence

from termmine.answers import Answer, Candidate, Failure, Step
from termmine_adapters.http.errors import NotRecordedError
from termmine_adapters.protocol import (
    LinkSource,
    Query,
    Results,
    Snippet,
    SoundSource,
    Source,
    SourceError,
    SourceUnreachableError,
)
from termmine_adapters.registry import PageReader

#: The most queries that one name costs, unless the user says otherwise.
DEFAULT_BUDGET = 12
_USES_READ = 40
_REBUILD = (
    "has an older format, in which only the likeliest guesses can be looked for;"
    " built again in a new folder, it would find more names in pages that lack the English"
)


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
        #: The sources whose links have answered, so that their text need not be searched.
        self.settled: list[Source] = []
        self._on_step = on_step
        self._skip_unreachable = skip_unreachable
        self._steps: list[Step] = []
        self._failures: list[Failure] = []
        self._advice: list[str] = []
        self._uses: dict[tuple[str, str], Results | None] = {}

    @property
    def with_text(self) -> list[Source]:
        """The sources that search running text, which a dictionary does not."""
        return [
            source
            for source in self.sources
            if source.capabilities.anchors and source not in self.settled
        ]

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

    async def uses(self, source: Source, form: str) -> Results | None:
        """The pages that have a Chinese form. Each is asked for once."""
        if (key := (source.name, form)) not in self._uses:
            self._uses[key] = await self.search(source, Query(form), "its use", limit=_USES_READ)
        return self._uses[key]

    async def names_like(
        self, source: Source, name: str, forms: Iterable[str]
    ) -> Mapping[str, int] | None:
        """None if the source cannot list names by their sound."""
        runs: dict[str, int] = {}

        async def send() -> Results | None:
            if not isinstance(source, SoundSource):
                return None
            if (found := await source.names_like(forms)) is None:
                self._advice.append(f"{source.name} {_REBUILD}")
                return None
            runs.update(found)
            return Results((), total=len(found))

        return runs if await self._ask(source, name, "names of like sound", send) else None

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
            tuple(dict.fromkeys(self._advice)),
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
