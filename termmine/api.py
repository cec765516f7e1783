"""The Python interface: `Finder` for async code, and three blocking functions."""

import asyncio
from collections import deque
from collections.abc import (
    AsyncGenerator,
    Callable,
    Collection,
    Coroutine,
    Iterable,
    Iterator,
    Sequence,
)
from concurrent.futures import ThreadPoolExecutor
from contextlib import AsyncExitStack, aclosing
from dataclasses import replace
from itertools import islice
from math import inf
from os import PathLike
from typing import Any, Self, TypedDict, TypeVar, Unpack, get_args

from termmine.answers import KINDS, Answer, Kind, Step, Verification, unanswered
from termmine.errors import InputError, TermMineError
from termmine.lang.chinese import clean_form
from termmine.lang.genders import Gender
from termmine.lang.names import clean_name
from termmine.lang.regions import REGIONS, Region
from termmine.lang.titles import without_titles
from termmine.mining.backward import look_back
from termmine.mining.pool import Plan, Pool, open_pool
from termmine.mining.search.budget import DEFAULT_BUDGET, QueryBudget
from termmine.mining.search.engine import Policy
from termmine.mining.search.state import SearchState
from termmine.mining.verification import verify_form
from termmine.models.folder import DEFAULT_MODEL, chosen_models
from termmine.models.guesses import transliterator
from termmine.question import Question
from termmine.settings import DEFAULT_SOURCES, load_settings
from termmine.workers import cores_to_use
from termmine_adapters.protocol import LinkSource, Source
from termmine_adapters.registry import open_sources

#: `find_many` starts names in batches of this size, and has two batches under way at most.
_BATCH = 50
#: How many batches' answers may wait for an earlier one.
_BATCHES_AHEAD = 6
_A_WORKERS_BATCH = 35
#: A worker takes about as long to start as to look up this many names.
_NAMES_A_WORKER = 100
#: Requests a second. One process keeps up with a source that allows fewer.
_SLOW = 20

T = TypeVar("T")


class FindOptions(TypedDict, total=False):
    """The keyword arguments of `Finder`. Each does what the flag of the same name does."""

    region: Region | None
    context: str
    kind: Kind | None
    top: int
    model: str
    max_queries: int | None
    expand: bool
    read_pages: bool
    offline: bool
    record: str | PathLike[str] | None
    replay: str | PathLike[str] | None
    #: This process's part of each source's rate limit, where several processes share it.
    rate_share: float | None
    workers: int | None


class Finder:
    """Searches sources for names. Use it with `async with`; its methods may run concurrently.

    A source that fails raises nothing: the answer lists it under `failures`.
    """

    def __init__(
        self, sources: Sequence[str] | None = None, **options: Unpack[FindOptions]
    ) -> None:
        if unknown := options.keys() - FindOptions.__annotations__.keys():
            raise TypeError(f"Finder has no option '{min(unknown)}'")
        from_settings = (
            "region",
            "max_queries",
            "offline",
            "record",
            "replay",
            "rate_share",
            "workers",
        )
        self._settings = load_settings(
            sources=[sources] if isinstance(sources, str) else sources,
            **{name: options.get(name) for name in from_settings},
        )
        #: The most queries that one name may cost.
        self.max_queries = self._settings.max_queries or DEFAULT_BUDGET
        self._plan = Plan(
            options.get("model", DEFAULT_MODEL),
            Policy(options.get("expand", True), options.get("read_pages", False)),
            _checked_top(options.get("top", 5)),
            self.max_queries,
            self._settings.region,
            # Offline, a user who named no source expects Wikipedia to be left out, not to fail.
            self._settings.config.offline and self._settings.sources is DEFAULT_SOURCES,
        )
        self._context, self._kind = options.get("context", ""), _checked_kind(options.get("kind"))
        self._miner = self._plan.miner()
        self._sources: Sequence[Source] | None = None
        self._stack = AsyncExitStack()

    async def __aenter__(self) -> Self:
        opening = open_sources(self._settings.sources, self._settings.config)
        self._sources = await self._stack.enter_async_context(opening)
        return self

    async def __aexit__(self, *_: object) -> None:
        self._sources = None
        await self._stack.aclose()

    async def find(
        self,
        name: str,
        *,
        region: Region | None = None,
        context: str | None = None,
        kind: Kind | None = None,
        gender: Gender | None = None,
        neighbours: Sequence[str] = (),
        on_step: Callable[[Step], None] | None = None,
    ) -> Answer:
        """The Chinese forms of a name. `on_step` hears of each query as it is answered.

        `gender` is that of a given name's bearer.
        `neighbours` are names that stand near it in its document, which tell bearers apart.
        """
        question = self._question(name, region, context, kind, gender, neighbours)
        answer = await self._miner.look_up(question, self._budget(on_step))
        return replace(answer, name=name.strip())

    async def find_many(self, names: Iterable[str | Question]) -> AsyncGenerator[Answer, None]:
        """An answer for each name, in order. A bad name gets an `error` answer that says why."""
        if isinstance(names, Collection):
            self.expect(each if isinstance(each, str) else each.name for each in names)
        size = self._workers_for(len(names) if isinstance(names, Collection) else 0)
        specs = dict.fromkeys(self._settings.sources)
        with open_pool(size, self._plan, dict(zip(specs, self._opened, strict=True))) as pool:
            works = (self._find_or_refuse(name, pool) for name in names)
            async with aclosing(_in_order(works, max(_BATCH, _A_WORKERS_BATCH * size))) as answers:
                async for answer in answers:
                    yield answer

    async def verify(self, name: str, form: str, *, region: Region | None = None) -> Verification:
        """Whether a form is the name's usual one. A bad name or form gets the verdict `error`."""
        region = checked_region(region) or self._settings.region
        try:
            state = SearchState(self._question(name, region), self._miner.ranker)
            clean_form(form)
        except InputError as error:
            return Verification(name, form, "error", reason=str(error))
        return await verify_form(form.strip(), state, self._miner, self._budget(None))

    async def verify_many(
        self, rows: Sequence[tuple[str, str, Region | None]]
    ) -> AsyncGenerator[Verification, None]:
        """For each name, form and region, in order."""
        self.expect(name for name, _, _ in rows)
        works = (self.verify(name, form, region=region) for name, form, region in rows)
        async with aclosing(_in_order(works, _BATCH)) as verified:
            async for each in verified:
                yield each

    def expect(self, names: Iterable[str]) -> None:
        """Says which names `find` will get next, so that a source can ask about them in bulk."""
        if linking := [each for each in self._sources or () if isinstance(each, LinkSource)]:
            usable = (name for name in names if unanswered(name, clean_name).status != "error")
            phrases = [without_titles(clean_name(name)) for name in usable]
            for source in linking:
                source.expect(phrases)

    async def back(self, text: str) -> Answer:
        """The English names that the sources set beside a Chinese form."""
        answer = await look_back(clean_form(text), self._miner, self._budget(None))
        return replace(answer, name=text.strip())

    async def _find_or_refuse(self, row: str | Question, pool: Pool) -> Answer:
        asked = Question(row) if isinstance(row, str) else row
        if (checked := unanswered(asked.name, clean_name)).status == "error":
            return checked
        question = self._question(asked.name, asked.region, asked.context or None, asked.kind)
        answer = await pool.look_up(question)
        answer = answer or await self._miner.look_up(question, self._budget(None))
        return replace(answer, name=asked.name.strip())

    def _question(
        self,
        name: str,
        region: Region | None = None,
        context: str | None = None,
        kind: Kind | None = None,
        gender: Gender | None = None,
        neighbours: Sequence[str] = (),
    ) -> Question:
        """What the call leaves open is as the `Finder` was told, or as the sentences show."""
        question = Question(
            clean_name(name),
            checked_region(region) or self._settings.region,
            _checked_kind(kind) or self._kind,
            _checked_gender(gender),
            self._context if context is None else context,
            tuple(neighbours),
        )
        # A caller that gives neighbours has read the document already.
        if question.sentences and not neighbours:
            from termmine.manuscript.sentences import with_what_they_show

            return with_what_they_show(question, self._miner.ranker.models)
        return question

    def _workers_for(self, names: int) -> int:
        """None, unless ranking would take longer than starting them, and than the sources."""
        config = self._settings.config
        size = min(cores_to_use(self._settings.workers), names // _NAMES_A_WORKER)
        rates = (source.capabilities.requests_per_second or inf for source in self._opened)
        is_held_up = min(rates) < _SLOW and not (config.offline or config.replay)
        return 0 if size < 2 or is_held_up else size

    @property
    def _opened(self) -> Sequence[Source]:
        if self._sources is None:
            raise TermMineError("a Finder must be opened first: `async with Finder() as finder`")
        return self._sources

    def _budget(self, on_step: Callable[[Step], None] | None) -> QueryBudget:
        optional = self._plan.skip_unreachable
        return QueryBudget(self._opened, self.max_queries, on_step, skip_unreachable=optional)


async def _in_order(works: Iterator[Coroutine[Any, Any, T]], size: int) -> AsyncGenerator[T, None]:
    """A slow one holds up the output, but not the work behind it."""
    running: deque[asyncio.Task[T]] = deque()
    unfinished: set[asyncio.Task[T]] = set()
    try:
        while True:
            has_room = len(unfinished) <= size and len(running) <= _BATCHES_AHEAD * size
            if running and running[0].done():
                unfinished.discard(running[0])
                yield running.popleft().result()
            elif has_room and (batch := list(map(asyncio.create_task, islice(works, size)))):
                running.extend(batch)
                unfinished.update(batch)
            elif not running:
                return
            else:
                _, unfinished = await asyncio.wait(unfinished, return_when=asyncio.FIRST_COMPLETED)
    finally:
        for task in running:
            task.cancel()
        await asyncio.gather(*running, return_exceptions=True)


def find(name: str, sources: Sequence[str] | None = None, **options: Unpack[FindOptions]) -> Answer:
    """`Finder.find` for code that is not async."""

    async def run() -> Answer:
        async with Finder(sources, **options) as finder:
            return await finder.find(name)

    return block_on(run())


def back(
    text: str, *, among: Iterable[str] | None = None, top: int = 5, model: str = DEFAULT_MODEL
) -> Answer:
    """Rank `among`, or a built-in list of names, by sound. To search pages, use `Finder.back`."""
    from termmine.models.sound.backward import rank_names

    return rank_names(chosen_models(), [text], among, top=_checked_top(top), model=model)[0]


def transliterate(
    name: str,
    *,
    region: Region | None = None,
    kind: Kind | None = None,
    top: int = 5,
    model: str = DEFAULT_MODEL,
) -> Answer:
    """Guess a name's Chinese form from its parts, without searching."""
    names, region, top = [clean_name(name)], checked_region(region), _checked_top(top)
    models = chosen_models()
    return transliterator.transliterate(
        models, names, region=region, kind=kind, top=top, model=model
    )[0]


def _checked_top(top: int) -> int:
    if top < 1:
        raise InputError("top must be 1 or more")
    return top


def _checked_kind(kind: Kind | None) -> Kind | None:
    if kind not in (None, *KINDS):
        raise InputError(f"kind must be one of {', '.join(KINDS)}")
    return kind


def _checked_gender(gender: Gender | None) -> Gender | None:
    if gender not in (None, *get_args(Gender)):
        raise InputError(f"gender must be {' or '.join(get_args(Gender))}")
    return gender


def checked_region(region: Region | None) -> Region | None:
    if region not in (None, *REGIONS):
        raise InputError(f"region must be one of {', '.join(REGIONS)}")
    return region


def block_on(work: Coroutine[Any, Any, T]) -> T:
    return off_the_loop(lambda: asyncio.run(work))


def off_the_loop(work: Callable[[], T]) -> T:
    """For work that runs an event loop of its own. A notebook already runs one in this thread."""
    try:
        asyncio.get_running_loop()
    except RuntimeError:
        pass
    else:
        with ThreadPoolExecutor(1) as thread:
            return thread.submit(work).result()
    return work()
