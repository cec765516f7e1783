"""The ways a request fails, each with its own treatment."""

import time
from email.utils import parsedate_to_datetime

from termmine_adapters.protocol import SetupError
from termmine_cache.messages import Reply


class FetchError(Exception):
    """This request failed, and would fail again. Others may succeed."""


class ForbiddenAddressError(FetchError):
    """The address is private, or is not on the web at all."""


class TooLargeError(FetchError):
    """The reply is over the size limit, as sent or when decompressed."""


class RefusedError(FetchError):
    """The service will refuse every request: a bad key, spent credit, a wrong address."""


class TransientError(FetchError):
    """Worth another try. `wait` is how long the server asked to be left alone, in seconds."""

    def __init__(self, reason: str, wait: float | None = None) -> None:
        super().__init__(reason)
        self.wait = wait


class UnreachableError(TransientError):
    """No connection could be made."""


def retry_after(reply: Reply) -> float | None:
    """The seconds that the reply's Retry-After asks for, given as a number or as a date."""
    value = reply.headers.get("retry-after", "").strip()
    try:
        if value.replace(".", "", 1).isdecimal():
            return float(value)
        return max(0.0, parsedate_to_datetime(value).timestamp() - time.time())
    except (ValueError, OverflowError):
        return None


def check_overload(reply: Reply, detail: str = "") -> None:
    """Raise `TransientError` if the status says to come back later."""
    wait = retry_after(reply)
    if reply.status == 429:
        reason = f"too many requests ({_status(reply, detail)})"
        raise TransientError(reason, 1.0 if wait is None else wait)
    if reply.status == 408 or reply.status >= 500:
        raise TransientError(f"server error ({_status(reply, detail)})", wait)


def check_status(reply: Reply, detail: str = "") -> None:
    """Raise what a service's status calls for, if it is not a success."""
    if reply.status < 300:
        return
    check_overload(reply, detail)
    status = _status(reply, detail)
    if reply.status in (401, 402, 403):
        raise RefusedError(f"access refused ({status})")
    if reply.status in (404, 405, 410):
        raise RefusedError(f"no such service at this address ({status})")
    if reply.status < 400:
        target = reply.headers.get("location", "").partition("?")[0]
        raise RefusedError(f"it has moved to {target or 'another address'} ({status})")
    raise FetchError(f"request rejected ({status})")


def _status(reply: Reply, detail: str) -> str:
    return f"HTTP {reply.status}: {detail}" if detail else f"HTTP {reply.status}"


class NotRecordedError(SetupError):
    """The recording that is being replayed has no reply to a request."""
