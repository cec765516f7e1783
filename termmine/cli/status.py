"""A line of progress on standard error."""

import sys
import time
from typing import Self

from termmine.cli.tables import warn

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


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
