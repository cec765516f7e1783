"""Looking names up in worker processes, for a long run.

A worker opens the built-in local sources itself. Every other source stays with the parent, which
answers the workers' queries, so rate limits, batches, the cache and recordings have one keeper.
"""

from collections.abc import AsyncIterator, Iterator, Mapping, Sequence
from contextlib import asynccontextmanager, contextmanager
from dataclasses import dataclass
from functools import partial
from typing import Any

from termmine.answers import Answer
from termmine.lang.regions import Region
from termmine.mining.lookup import Miner
from termmine.mining.search.budget import QueryBudget
from termmine.mining.search.engine import Policy
from termmine.mining.search.methods import load_ranker
from termmine.models.folder import chosen_models
from termmine.question import Question
from termmine.workers import Peer, PeerLostError, Worker, started
from termmine_adapters.config import SourceConfig
from termmine_adapters.protocol import Capabilities, Source
from termmine_adapters.registry import is_local, open_sources

_METHODS = ("search", "links", "namesakes", "expect", "names_like", "read")


@dataclass(frozen=True, slots=True)
class Plan:
    """How every name of a run is looked up."""

    model: str
    policy: Policy
    top: int
    max_queries: int
    region: Region | None
    skip_unreachable: bool

    def miner(self) -> Miner:
        return Miner(load_ranker(chosen_models(), self.model), self.policy, self.top)


@dataclass(frozen=True, slots=True)
class _Outline:
    """What a worker must know of a source that stays with the parent."""

    name: str
    capabilities: Capabilities
    methods: tuple[str, ...]


class Pool:
    """The parent's side."""

    def __init__(self, workers: Sequence[Worker], sources: Sequence[Source]) -> None:
        self._workers, self._sources = workers, sources
        for worker in workers:
            worker.serve(self)

    async def look_up(self, question: Question) -> Answer | None:
        """None if no worker is left. A lost worker's names go to the others."""
        while living := [worker for worker in self._workers if not worker.is_lost]:
            try:
                answer: Answer = await min(living, key=lambda w: w.load).ask("look_up", question)
            except PeerLostError:
                continue
            return answer
        return None

    async def query(self, source: int, method: str, arguments: Any, keywords: Any) -> Any:
        return await getattr(self._sources[source], method)(*arguments, **keywords)


@contextmanager
def open_pool(size: int, plan: Plan, sources: Mapping[str, Source]) -> Iterator[Pool]:
    """`sources` are by the way in which the user named each."""
    outlines = [spec if is_local(spec) else _outline(source) for spec, source in sources.items()]
    with started(size, f"{__name__}:open_service", plan, outlines) as workers:
        yield Pool(workers, list(sources.values()))


def _outline(source: Source) -> _Outline:
    methods = tuple(method for method in _METHODS if hasattr(source, method))
    return _Outline(source.name, source.capabilities, methods)


class _DistantSource:
    """It has just the methods that the parent's source has, since those say what it can do."""

    def __init__(self, parent: Peer, number: int, outline: _Outline) -> None:
        self.name, self.capabilities = outline.name, outline.capabilities

        async def send(method: str, *arguments: object, **keywords: object) -> Any:
            return await parent.ask("query", number, method, arguments, keywords)

        for method in outline.methods:
            setattr(self, method, partial(send, method))


class _Service:
    def __init__(self, plan: Plan, sources: Sequence[Any]) -> None:
        self._plan, self._sources, self._miner = plan, sources, plan.miner()

    async def look_up(self, question: Question) -> Answer:
        plan = self._plan
        budget = QueryBudget(
            self._sources, plan.max_queries, skip_unreachable=plan.skip_unreachable
        )
        return await self._miner.look_up(question, budget)


@asynccontextmanager
async def open_service(
    parent: Peer, plan: Plan, sources: Sequence[str | _Outline]
) -> AsyncIterator[_Service]:
    specs = [each for each in sources if isinstance(each, str)]
    async with open_sources(specs, SourceConfig(region=plan.region)) as opened:
        local = dict(zip(specs, opened, strict=True))
        yield _Service(
            plan,
            [
                local[each] if isinstance(each, str) else _DistantSource(parent, number, each)
                for number, each in enumerate(sources)
            ],
        )
