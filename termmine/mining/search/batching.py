"""Sharing the neural model among the searches that are under way at once.

One pass over many words costs little more than a pass over one.
"""

import asyncio
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import Any, TypeVar

from termmine.matching.matcher import prepare_spellings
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

    async def encode(self, words: Iterable[str]) -> None:
        def run(batch: Sequence[str]) -> Sequence[None]:
            prepare_spellings(batch, self._models)
            return [None] * len(batch)

        await self._join("encode", words, run)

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
