"""The ways a request fails, each with its own treatment."""

import time
from email.utils import parsedate_to_datetime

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


def check_status(reply: Reply, detail: str = "") -> None:
    """Raise what a service's status calls for, if it is not a success."""
    status = reply.status
    if 200 <= status < 300:
        return
    reason = f"HTTP {status}: {detail}" if detail else f"HTTP {status}"
    if status == 429:
        wait = retry_after(reply)
        raise TransientError(f"too many requests ({reason})", 1.0 if wait is None else wait)
    if status == 408 or status >= 500:
        raise TransientError(f"server error ({reason})", retry_after(reply))
    if status in (401, 402, 403):
        raise RefusedError(f"access refused ({reason})")
    if status in (404, 405, 410):
        raise RefusedError(f"no such service at this address ({reason})")
    if status < 400:
        target = reply.headers.get("location", "").partition("?")[0]
        raise RefusedError(f"it has moved to {target or 'another address'} ({reason})")
    raise FetchError(f"request rejected ({reason})")
