"""Sharing the neural model among the searches that are under way at once.

One pass over many words costs little more than a pass over one.
"""

import asyncio
from collections import defaultdict
from collections.abc import Iterable

from termmine.answers import Candidate, Region
from termmine.models.registry import load_model


class Batches:
    """A search leaves its work, and the others get one turn of the loop to add theirs."""

    def __init__(self) -> None:
        self._words: list[str] = []
        self._guesses: dict[object, dict[str, tuple[Candidate, ...]]] = defaultdict(dict)

    async def encode(self, words: Iterable[str]) -> None:
        self._words += words
        await asyncio.sleep(0)
        batch, self._words = self._words, []
        if batch:
            load_model("neural").prepare(batch)

    async def guess(
        self, name: str, region: Region | None, top: int, model: str
    ) -> tuple[Candidate, ...]:
        from termmine.models.transliterator import transliterate

        batch = self._guesses[region, top, model]
        batch[name] = ()
        await asyncio.sleep(0)
        if self._guesses.get((region, top, model)) is batch:
            del self._guesses[region, top, model]
            answers = transliterate(batch, region=region, top=top, model=model)
            batch.update(zip(list(batch), (answer.candidates for answer in answers), strict=True))
        return batch[name]
