"""Reading a file that may be compressed, in an encoding that is not yet known."""

import bz2
import gzip
import io
import lzma
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import IO, Any

from termmine.formats.decoding import decode, detect_encoding
from termmine_adapters.corpus.page import BadFileError

#: A page is held in memory whole, and a small archive can unpack to any size.
LARGEST_PAGE_BYTES = 128 * 2**20
TOO_LARGE = f"over {LARGEST_PAGE_BYTES // 2**20} MB in one page; split it into smaller ones"

_SAMPLE_BYTES = 65_536
_UNPACKERS: dict[bytes, Callable[[IO[bytes]], Any]] = {
    b"\x1f\x8b": gzip.open,
    b"BZh": bz2.open,
    b"\xfd7zXZ\0": lzma.open,
}


@contextmanager
def unpacked(file: io.BufferedReader) -> Iterator[io.BufferedReader]:
    """The content says whether it is compressed: browsers unpack a download and keep its name."""
    start = file.peek()
    unpack = next((way for magic, way in _UNPACKERS.items() if start.startswith(magic)), None)
    if unpack is None:
        yield file
        return
    archive = _Unpacking(unpack(file))
    yield io.BufferedReader(archive, _SAMPLE_BYTES)
    if archive.cut_short:
        raise BadFileError("the compressed file is cut short")


class _Unpacking(io.RawIOBase):
    """Ends quietly where an archive breaks off, since an error would lose what is buffered."""

    def __init__(self, archive: io.BufferedIOBase) -> None:
        self._archive = archive
        self.cut_short = False

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        try:
            return self._archive.readinto1(buffer)
        except EOFError:
            self.cut_short = True
            return 0


def sample(stream: io.BufferedReader) -> bytes:
    """The first lines, which stay in the stream."""
    start = stream.peek(_SAMPLE_BYTES)
    return start[: start.rfind(b"\n") + 1 or None]


def read_whole(stream: io.BufferedReader) -> bytes:
    data = bytearray()
    while block := stream.read1(_SAMPLE_BYTES):
        data += block
        if len(data) > LARGEST_PAGE_BYTES:
            raise BadFileError(TOO_LARGE)
    return bytes(data)


def read_lines(stream: io.BufferedReader) -> Iterator[str]:
    """A line that does not fit the first lines' encoding gets a guess of its own."""
    encoding = detect_encoding(sample(stream))
    wide = encoding.startswith(("utf-16", "utf-32"))
    lines = io.TextIOWrapper(stream, encoding, "replace") if wide else stream
    while line := lines.readline(LARGEST_PAGE_BYTES):
        if len(line) == LARGEST_PAGE_BYTES:
            raise BadFileError(TOO_LARGE)
        try:
            text = line.decode(encoding) if isinstance(line, bytes) else line
        except UnicodeDecodeError as error:
            text = decode(error.object)
        yield text.removeprefix("\ufeff")
