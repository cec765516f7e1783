"""How a job tells its caller how far it is, and how the caller stops it."""

import asyncio
import logging
from collections.abc import Callable, Collection, Coroutine, Iterable, Iterator
from contextlib import suppress
from itertools import takewhile
from typing import Any, TypeVar

from termmine.errors import TermMineError

T = TypeVar("T")

_log = logging.getLogger(__name__)


class CancelledJobError(TermMineError):
    """A job that has no partial result was cancelled."""


class Progress:
    """The caller's side of one running job: it hears of each step, and can cancel the rest.

    `on_step` is told what is being done ("searched"), how many are done and how many are due.
    """

    def __init__(
        self,
        on_step: Callable[[str, int, int], object] | None = None,
        on_warning: Callable[[str], None] = _log.warning,
    ) -> None:
        self.warn = on_warning
        self.has_begun = False
        self.is_cancelled = False
        self._on_step = on_step
        self._abandon: Callable[[], object] | None = None

    def cancel(self) -> None:
        """From any thread. The job starts nothing more, and keeps what it has done."""
        self.is_cancelled = True
        if abandon := self._abandon:
            # The job's event loop may have closed just now.
            with suppress(RuntimeError):
                abandon()

    def report(self, step: str, done: int, due: int) -> None:
        self.has_begun = True
        if self._on_step:
            self._on_step(step, done, due)


def while_wanted(progress: Progress, items: Iterable[T]) -> Iterator[T]:
    """The items, up to the cancelling."""
    return takewhile(lambda _: not progress.is_cancelled, items)


async def until_cancelled(progress: Progress, work: Coroutine[Any, Any, None]) -> None:
    """Awaits the work, but for no slow source once `cancel` has been called."""
    task = asyncio.create_task(work)
    progress._abandon = lambda: task.get_loop().call_soon_threadsafe(task.cancel)
    if progress.is_cancelled:
        task.cancel()
    try:
        await task
    except asyncio.CancelledError:
        # If the caller's own task was cancelled too, that must go on up.
        caller = asyncio.current_task()
        if not progress.is_cancelled or (caller and caller.cancelling()):
            raise
    finally:
        progress._abandon = None


async def abandon(tasks: Collection[asyncio.Task[Any]]) -> None:
    """Cancels those that are still running, and waits for them to let go of their sources."""
    for task in tasks:
        task.cancel()
    await asyncio.gather(*tasks, return_exceptions=True)
