"""A line of progress on standard error, and Ctrl-C for a job that shows one."""

import signal
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Self

from termmine.cli.tables import warn

if TYPE_CHECKING:
    from termmine.jobs.progress import Progress

_SECONDS_ON_TERMINAL = 0.2
_SECONDS_IN_LOG = 10.0


class StatusLine:
    """A terminal gets one line, rewritten in place. A log gets a new line now and then."""

    def __init__(self, *, in_logs: bool = True) -> None:
        self._terminal = sys.stderr.isatty()
        otherwise = _SECONDS_IN_LOG if in_logs else float("inf")
        self._interval = _SECONDS_ON_TERMINAL if self._terminal else otherwise
        self._shown_at = time.monotonic()
        self._width = 0

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._clear()

    def show(self, text: str) -> None:
        if time.monotonic() - self._shown_at < self._interval:
            return
        self._clear()
        print(text, end="" if self._terminal else "\n", file=sys.stderr, flush=True)
        self._shown_at = time.monotonic()
        self._width = len(text) if self._terminal else 0

    def warn(self, message: str) -> None:
        self._clear()
        warn(message)

    def _clear(self) -> None:
        if self._width:
            print("\r" + " " * self._width, end="\r", file=sys.stderr, flush=True)
            self._width = 0


@contextmanager
def watched_job() -> Iterator["Progress"]:
    """Ctrl-C cancels the job, so that the command can still print what is done.

    A second Ctrl-C ends the command at once, as does one while the job is still reading its input.
    """
    from termmine.jobs.progress import CancelledJobError, Progress

    def show(step: str, done: int, due: int) -> None:
        status.show(f"{step} {done}/{due}")

    def interrupt(*_: object) -> None:
        if progress.is_cancelled or not progress.has_begun:
            raise KeyboardInterrupt
        progress.cancel()

    with StatusLine(in_logs=False) as status:
        progress = Progress(show, status.warn)
        # A shell has a background command ignore it.
        if is_heeded := signal.getsignal(signal.SIGINT) is signal.default_int_handler:
            signal.signal(signal.SIGINT, interrupt)
        try:
            yield progress
        except CancelledJobError:
            raise KeyboardInterrupt from None
        finally:
            if is_heeded:
                signal.signal(signal.SIGINT, signal.default_int_handler)


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
