"""Opening a list's file or address as a stream of bytes."""

import io
import shutil
import tempfile
import urllib.request
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from urllib.parse import quote, unquote

from termmine_adapters.config import SourceConfig
from termmine_adapters.corpus.page import BadFileError
from termmine_adapters.protocol import SetupError
from termmine_adapters.web.endpoint import Endpoint

_BLOCK_BYTES = 65_536
_STALL_SECONDS = 60


class _Counting(io.RawIOBase):
    def __init__(self, stream: Any, size: int) -> None:
        self._stream = stream
        self._size = size
        self.count = 0

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        size: int = self._stream.readinto(buffer)
        self.count += size
        if not size and self.count < self._size:
            raise BadFileError("it was cut short")
        return size


@dataclass(frozen=True, slots=True)
class Origin:
    """A list's file or download, open for reading."""

    #: A file's URL, or an address without its password and query.
    url: str
    #: Empty if a change cannot be told.
    fingerprint: str
    size: int
    stream: io.BufferedReader
    _counting: _Counting

    @property
    def file_name(self) -> str:
        return unquote(self.url.rstrip("/").rpartition("/")[2])

    @property
    def share_read(self) -> float:
        return self._counting.count / self.size if self.size else 0


def is_address(given: str) -> bool:
    return given.lower().startswith(("http://", "https://"))


@contextmanager
def opened(given: str, config: SourceConfig) -> Iterator[Origin]:
    with ExitStack() as stack:
        if is_address(given):
            url, raw = _requested(given, config)
            stack.enter_context(raw)
            size = int(raw.headers.get("Content-Length") or 0)
            version = raw.headers.get("ETag") or raw.headers.get("Last-Modified")
        else:
            url, raw = Path(given).resolve().as_uri(), stack.enter_context(Path(given).open("rb"))
            size, version = Path(given).stat().st_size, Path(given).stat().st_mtime_ns
        counting = _Counting(raw, size)
        stream: Any = io.BufferedReader(counting, _BLOCK_BYTES)
        yield Origin(url, f"{size} {version}" if version else "", size, stream, counting)


@contextmanager
def seekable(stream: io.BufferedReader) -> Iterator[Any]:
    """A zip archive lists its members at its end."""
    with tempfile.TemporaryFile() as copy:
        shutil.copyfileobj(stream, copy)
        yield copy


def _requested(address: str, config: SourceConfig) -> tuple[str, Any]:
    endpoint = Endpoint.parse(address, "a list")
    if config.offline:
        raise SetupError(f"{endpoint.url} needs the network, and TermMine is set to be offline")
    query = address.partition("#")[0].partition("?")[2]
    url = quote(f"{endpoint.url}{'?' * bool(query)}{query}", safe="%/:=&?~+!$,;'@()*[]")
    request = urllib.request.Request(url, headers={"User-Agent": config.user_agent})
    for header, value in endpoint.login.items():
        request.add_unredirected_header(header, value)
    return endpoint.url, urllib.request.urlopen(request, timeout=_STALL_SECONDS)
