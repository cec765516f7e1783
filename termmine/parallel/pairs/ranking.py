"""Weighing each name's spans, which is most of the work. A long text's is shared with workers."""

import math
from collections import deque
from collections.abc import AsyncIterator, Callable, Iterator, Sequence
from concurrent.futures import Future
from contextlib import asynccontextmanager
from dataclasses import dataclass, replace

from termmine.formats.bitexts.segments import Segment
from termmine.manuscript.tagging import TaggedName
from termmine.models.folder import Models, chosen_models
from termmine.parallel.pairs.candidates import ChoiceFinder, SpanChoice, SpanReading
from termmine.parallel.pairs.known import known_forms
from termmine.parallel.pairs.sentence import ChineseSentence
from termmine.workers import Peer, PeerLostError, Worker

#: A span that scores this far under the best is forgotten, which saves memory on a whole book.
_OUT_OF_REACH = 10.0
_MAX_SCORE = 200.0

Names = Sequence[Sequence[TaggedName]]
#: Is told how many segments are done or with a worker. It may raise, to stop the work.
OnBatch = Callable[[int], None]


@dataclass(frozen=True, slots=True)
class RankedChoice:
    """A choice's best spans with their odds against the name's having none."""

    choice: SpanChoice
    odds: list[float]

    def chances(self) -> Iterator[tuple[SpanReading, float]]:
        total = 1 + sum(self.odds)
        return zip(self.choice.spans, (odds / total for odds in self.odds), strict=True)


class _Weigher:
    def __init__(self, segments: Sequence[Segment], names: Names, models: Models) -> None:
        self.finder, self._weights = ChoiceFinder(segments, names, models), models.parallel

    def ranked(self, rows: range) -> list[RankedChoice]:
        return list(map(self._ranked, self.finder.choices_in(rows)))

    def _ranked(self, choice: SpanChoice) -> RankedChoice:
        scored = [
            (sum(self._weights.get(name, 0) * value for name, value in span.features.items()), span)
            for span in choice.spans
        ]
        floor = max((score for score, _ in scored), default=0) - _OUT_OF_REACH
        kept = [(min(score, _MAX_SCORE), span) for score, span in scored if score >= floor]
        spans = [span for _, span in kept]
        return RankedChoice(replace(choice, spans=spans), [math.exp(score) for score, _ in kept])


def rank_choices(
    segments: Sequence[Segment],
    names: Names,
    models: Models,
    workers: Sequence[Worker],
    on_batch: OnBatch | None = None,
) -> list[RankedChoice]:
    """Workers take batches from the end, and this process from the start, until they meet."""
    for worker in workers:
        worker.call("read", segments, names)
    weigher = _Weigher(segments, names, models)
    waiting, own = deque(weigher.finder.batches), []
    given: deque[tuple[range, Future[list[RankedChoice]]]] = deque()
    while waiting:
        for worker in workers:
            while worker.load < 3 and len(waiting) > 1 and not worker.is_lost:
                given.appendleft((rows := waiting.pop(), worker.call("rank", rows)))
        own += weigher.ranked(waiting.popleft())
        if on_batch:
            on_batch(len(segments) - sum(map(len, waiting)))
    for rows, reply in given:
        try:
            # Doing a batch here is quicker than waiting for one that is not yet begun.
            is_far_off = (
                sum(not each.done() for _, each in given) > len(workers) and not reply.done()
            )
            own += weigher.ranked(rows) if is_far_off else reply.result()
        except PeerLostError:
            own += weigher.ranked(rows)
    return own


class _Helper:
    async def read(self, segments: Sequence[Segment], names: Names) -> None:
        self._weigher = _Weigher(segments, names, chosen_models())

    async def rank(self, rows: range) -> list[RankedChoice]:
        return self._weigher.ranked(rows)


@asynccontextmanager
async def open_service(_: Peer) -> AsyncIterator[_Helper]:
    """A worker's side. It loads the models while the parent is still reading the text."""
    models = chosen_models()
    known_forms("Dublin", models)
    models.neural.prepare(["dublin"])
    ChineseSentence(Segment("", "city", "城市"), models)
    yield _Helper()
