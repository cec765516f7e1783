"""Sharing the neural model and the span ranker among the searches that are under way at once.

One pass over many words costs little more than a pass over one.
"""

import asyncio
from collections.abc import Callable, Hashable, Iterable, Sequence
from itertools import chain
from typing import Any, TypeVar

from termmine.matching.matcher import prepare_spellings
from termmine.mining.extract.word_alignment import words_to_encode
from termmine.mining.rank.ranker import measure_together
from termmine.mining.search.state import SearchState
from termmine.models.folder import Models
from termmine.models.guesses.transliterator import Composition, compose
from termmine.question import Question

#: Replies from a network come one at a time, so a batch is given this many seconds to fill.
_LINGER = 0.15
_WORTH_LINGERING = 8

T = TypeVar("T")


class Batches:
    """A search leaves its work, and waits a moment for the others to add theirs."""

    def __init__(self, models: Models) -> None:
        self._models = models
        #: How many look-ups that wait on a network are under way.
        self.remote_lookups = 0
        self._open: dict[Hashable, dict[Any, Any]] = {}

    async def measure(self, state: SearchState) -> None:
        """Does the most of what ranking the state's mentions will take."""

        def run(batch: Sequence[SearchState]) -> Sequence[None]:
            words = (words_to_encode(each.question.name, each.mentions) for each in batch)
            prepare_spellings(chain.from_iterable(words), self._models)
            # With a hint, only the mentions that fit it may ever be ranked.
            spans = [each.spans for each in batch if not each.context]
            measure_together(list(filter(len, spans)), state.ranker.weights.features)
            return [None] * len(batch)

        await self._join("measure", [state], run)

    async def guess(self, question: Question, top: int, model: str) -> list[Composition]:
        def run(batch: Sequence[Question]) -> Sequence[list[Composition]]:
            return compose(self._models, batch, top, model)

        return list((await self._join((top, model), [question], run))[question])

    async def _join(
        self, task: Hashable, items: Iterable[T], run: Callable[[Sequence[T]], Sequence[Any]]
    ) -> dict[T, Any]:
        """Each item's result. Whoever wakes first runs the batch for all."""
        batch = self._open.setdefault(task, {})
        batch.update(dict.fromkeys(items))
        await asyncio.sleep(_LINGER if self.remote_lookups >= _WORTH_LINGERING else 0)
        if self._open.get(task) is batch:
            del self._open[task]
            batch.update(zip(list(batch), run(list(batch)), strict=True))
        return batch
