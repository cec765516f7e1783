"""Sharing the neural encoder among the searches that are under way at once."""

import asyncio
from collections.abc import Iterable

from termmine.models.registry import load_model


class EncoderBatch:
    """One pass over many words costs little more than a pass over one."""

    def __init__(self) -> None:
        self._waiting: list[str] = []

    async def prepare(self, words: Iterable[str]) -> None:
        self._waiting += words
        # The other searches get one turn of the loop in which to add their own.
        await asyncio.sleep(0)
        batch, self._waiting = self._waiting, []
        if batch:
            load_model("neural").prepare(batch)
