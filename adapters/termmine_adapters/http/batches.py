"""Asking a service about many names in one request."""

import asyncio
from collections.abc import Awaitable, Callable, Iterable, Mapping
from itertools import islice
from typing import Generic, TypeVar

T = TypeVar("T")

#: How long a batch waits for one more name.
_LINGER = 0.02


class Batcher(Generic[T]):
    """Each caller asks for one name. Those at the same time, and names to come, share a fetch."""

    def __init__(self, fetch: Callable[[list[str]], Awaitable[Mapping[str, T]]], size: int) -> None:
        self._fetch = fetch
        self._size = size
        self._asked: dict[str, None] = {}
        self._expected: dict[str, None] = {}
        #: The fetch for each name, until the name's caller has had its result.
        self._fetches: dict[str, asyncio.Task[Mapping[str, T]]] = {}

    def expect(self, names: Iterable[str]) -> None:
        self._expected.update((name, None) for name in names if name not in self._fetches)

    async def get(self, name: str) -> T:
        earlier = self._fetches.get(name)
        if earlier and earlier.done() and (earlier.cancelled() or earlier.exception()):
            # What failed before this name's turn came says nothing about now.
            del self._fetches[name]
        while name not in self._fetches:
            self._asked[name] = None
            waiting = len(self._asked)
            await asyncio.sleep(_LINGER)
            is_ready = len(self._asked) == waiting or len(self._asked) >= self._size
            if is_ready and name not in self._fetches:
                self._start()
        try:
            return (await asyncio.shield(self._fetches[name]))[name]
        finally:
            self._fetches.pop(name, None)

    def _start(self) -> None:
        batch = dict.fromkeys(islice(self._asked, self._size))
        coming = (name for name in self._expected if name not in batch)
        names = [*batch, *islice(coming, self._size - len(batch))]
        task = asyncio.ensure_future(self._fetch(names))
        # A failure that nobody waits for any more is of no interest.
        task.add_done_callback(lambda done: done.cancelled() or done.exception())
        for name in names:
            self._asked.pop(name, None)
            self._expected.pop(name, None)
            self._fetches[name] = task
