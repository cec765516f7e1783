"""The one place where users' files are opened, measured and decoded."""

import io
import sys
import zipfile
import zlib
from pathlib import Path

from termmine.errors import InputError
from termmine.formats.decoding import decode

#: For a file, and for all that is unpacked from an archive.
MAX_BYTES = 100_000_000
#: For XML elements and JSON brackets.
MAX_DEPTH = 256

BINARY_STARTS = (b"%PDF-", b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"\x1f\x8b", b"{\\rtf")


def is_stdin(path: Path) -> bool:
    return str(path) == "-"


def too_large(name: object) -> InputError:
    return InputError(f"{name} is over the limit of {MAX_BYTES // 10**6} MB; split it")


def too_deep(name: object) -> InputError:
    return InputError(f"{name} is nested deeper than the limit of {MAX_DEPTH} levels")


def read_bytes(path: Path) -> bytes:
    """The whole file, or standard input for `-`."""
    try:
        if is_stdin(path):
            data = sys.stdin.buffer.read(MAX_BYTES + 1)
        elif path.stat().st_size > MAX_BYTES:
            raise too_large(path)
        else:
            with path.open("rb") as file:
                data = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from error
    if len(data) > MAX_BYTES:
        raise too_large(path)
    return data


def read_text(path: Path, encoding: str | None = None) -> str:
    """The file's text with plain newlines. Its encoding is detected unless one is given."""
    return decode_text(read_bytes(path), path, encoding)


def decode_text(data: bytes, name: object, encoding: str | None = None) -> str:
    if data.startswith(BINARY_STARTS):
        raise InputError(f"{name} is not plain text; save it as text, CSV, docx or xlsx")
    try:
        text = data.decode(encoding) if encoding else decode(data)
    except LookupError:
        raise InputError(f"there is no encoding called “{encoding}”") from None
    except UnicodeError as error:
        raise InputError(f"{name} is not in {encoding}: {error}") from error
    # DOS programs end a file with Ctrl-Z, and a few pad it with zeros.
    text = text.rstrip("\x1a\x00").replace("\ufeff", "")
    if "\x00" in text:
        raise InputError(f"{name} is not plain text")
    return text.replace("\r\n", "\n").replace("\r", "\n")


def check_decoded(text: str) -> str:
    """For text that must be exact, such as a name."""
    if "\ufffd" in text:
        raise InputError(f"“{text}” has a damaged character; mend it, or give --encoding")
    return text


class ZipPackage:
    """The zip file inside a docx, xlsx or EPUB, which may unpack to `MAX_BYTES` in all."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.file = io.BytesIO(read_bytes(path))
        self._unpacked = 0
        try:
            self._zip = zipfile.ZipFile(self.file)
        except (zipfile.BadZipFile, NotImplementedError, ValueError):
            raise self.damaged("it is not a zip archive") from None

    def damaged(self, reason: object) -> InputError:
        return InputError(f"{self.path} is not a readable {self.path.suffix} file: {reason}")

    def names(self) -> list[str]:
        return self._zip.namelist()

    def read(self, member: str) -> bytes:
        try:
            size = self._zip.getinfo(member).file_size
            self._unpacked += size
            if self._unpacked > MAX_BYTES:
                raise too_large(f"{self.path}, unpacked,")
            with self._zip.open(member) as file:
                return file.read(size)
        except KeyError:
            raise self.damaged(f"it has no {member}") from None
        except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError) as error:
            raise self.damaged(error) from error
