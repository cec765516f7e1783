"""The reply cache on disk."""

import json
import logging
import math
import shutil
import sqlite3
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import diskcache

from termmine_cache.messages import Reply, Request

#: A new format gets a new folder, so two versions of the program never read each other's entries.
FOLDER = "replies-v1"

_BROKEN = (OSError, sqlite3.Error)
_log = logging.getLogger(__name__)


class _NoPickle(diskcache.Disk):  # type: ignore[misc]
    """Whoever can write to the cache's folder must not be able to run code through it."""

    def fetch(self, mode: int, filename: str | None, value: Any, read: bool) -> Any:
        if mode == diskcache.core.MODE_PICKLE:
            return None
        return super().fetch(mode, filename, value, read)


@dataclass(frozen=True, slots=True)
class Usage:
    """How many replies the cache holds, and their size in bytes."""

    replies: int
    size: int


class ReplyCache:
    """Replies by request, with expiry and a size limit. Several processes may share one.

    A cache that cannot be used costs only time: it warns once and then stays empty.
    """

    def __init__(self, cache_dir: Path, *, megabytes: float, days: float) -> None:
        self.folder = cache_dir / FOLDER
        self.megabytes = megabytes
        self.days = days
        self._store: diskcache.Cache | None = None
        self._broken = False

    def get(self, request: Request) -> Reply | None:
        if self._broken:
            return None
        try:
            head, _, body = self._open().get(request.digest()).partition(b"\n")
            return Reply(**json.loads(head), body=body)
        except (AttributeError, TypeError, ValueError, diskcache.Timeout):
            return None
        except _BROKEN as error:
            self._give_up(error)
            return None

    def put(self, request: Request, reply: Reply, *, expiry: float = math.inf) -> None:
        """Keep a reply, for `expiry` seconds if that is sooner than usual."""
        if self._broken:
            return
        entry = json.dumps(reply.head()).encode() + b"\n" + reply.body
        try:
            self._open().set(request.digest(), entry, min(expiry, self.days * 24 * 3600))
        except diskcache.Timeout:
            pass
        except _BROKEN as error:
            self._give_up(error)

    def usage(self) -> Usage:
        """How many replies are still fresh, and the bytes on disk."""
        if not self.folder.exists():
            return Usage(0, 0)
        try:
            store = self._open()
            store.expire(retry=True)
            return Usage(len(store), store.volume())
        except _BROKEN as error:
            self._give_up(error)
            return Usage(0, 0)

    def clear(self) -> None:
        """Remove the folder, which also mends a damaged cache."""
        self.close()
        if self.folder.exists():
            shutil.rmtree(self.folder)

    def close(self) -> None:
        if self._store is not None:
            self._store.close()
            self._store = None

    def _open(self) -> diskcache.Cache:
        if self._store is None:
            # Replies from a company's own servers are not for other users of the machine.
            self.folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            self._store = diskcache.Cache(
                self.folder, timeout=1, disk=_NoPickle, size_limit=int(self.megabytes * 1e6)
            )
        return self._store

    def _give_up(self, error: Exception) -> None:
        self._broken = True
        _log.warning("cannot use the cache in %s (%s); going on without it", self.folder, error)
