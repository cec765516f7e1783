"""The one place where users' files are opened, measured and decoded."""

import hashlib
import io
import logging
import lzma
import sys
import unicodedata
import zipfile
import zlib
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from termmine.errors import InputError
from termmine.formats.decoding import decode

#: For a file, and for all that is unpacked from an archive.
MAX_BYTES = 100_000_000
#: In characters, for a line or paragraph whose words are read. A long novel has three million.
MAX_PARAGRAPH = 5_000_000
#: For XML elements and JSON brackets.
MAX_DEPTH = 256

BINARY_STARTS = (b"%PDF-", b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"\x1f\x8b", b"{\\rtf")

_ZIP_ERRORS = (
    zipfile.BadZipFile,
    zlib.error,
    lzma.LZMAError,
    EOFError,
    OSError,
    RuntimeError,
    ValueError,
)

_log = logging.getLogger(__name__)


def is_stdin(path: Path) -> bool:
    return str(path) == "-"


def too_large(name: object) -> InputError:
    return InputError(f"{name} is over the limit of {MAX_BYTES // 10**6} MB; split it")


def too_deep(name: object) -> InputError:
    return InputError(f"{name} is nested deeper than the limit of {MAX_DEPTH} levels")


def check_lengths(paragraphs: Iterable[str], name: object) -> None:
    if max(map(len, paragraphs), default=0) > MAX_PARAGRAPH:
        raise InputError(
            f"{name} has a line or paragraph over the limit of {MAX_PARAGRAPH:,} characters;"
            " break it up"
        )


def report(name: object, what: str, items: Sequence[object]) -> None:
    """One warning for all that a reader passed over or mended for one reason."""
    if items:
        example = "".join(filter(str.isprintable, " ".join(str(items[0])[:60].split())))
        _log.warning("%s: %s (%d), such as “%s”", name, what, len(items), example)


def read_bytes(path: Path) -> bytes:
    """The whole file, or standard input for `-`."""
    try:
        if is_stdin(path):
            if sys.stdin is None:
                raise InputError("standard input is closed; name a file")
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


def decode_text(data: bytes, name: object, encoding: str | None, label: str | None = None) -> str:
    """The encoding is detected unless one is given. `label` is the one that the file declares."""
    if data.startswith(BINARY_STARTS):
        raise InputError(f"{name} is not plain text; save it as text, CSV, docx or xlsx")
    try:
        text = data.decode(encoding) if encoding else decode(data, label=label)
    except LookupError:
        raise InputError(f"there is no encoding called “{encoding}”") from None
    except UnicodeError as error:
        raise InputError(f"{name} is not in {encoding}: {error}") from error
    # DOS programs end a file with Ctrl-Z, and a few pad it with zeros.
    text = text.rstrip("\x1a\x00").replace("\ufeff", "")
    if "\x00" in text:
        raise InputError(f"{name} is not plain text")
    return text


def check_decoded(text: str) -> str:
    """For text that must be exact, such as a name."""
    if "\ufffd" in text:
        raise InputError(f"“{text}” has a damaged character; mend it, or give --encoding")
    return text


class ZipPackage:
    """The zip file inside an office document or an EPUB, which may unpack to `MAX_BYTES` in all."""

    def __init__(self, path: Path, data: bytes) -> None:
        self.path = path
        self.file = io.BytesIO(data)
        self._unpacked = 0
        try:
            self._zip = zipfile.ZipFile(self.file)
        except (zipfile.BadZipFile, NotImplementedError, ValueError):
            raise self.damaged("it is not a zip archive, or is cut short") from None
        self._by_loose_name = {_loose(name): name for name in self.names()}

    def damaged(self, reason: object) -> InputError:
        return InputError(f"{self.path} is not a readable {self.path.suffix} file: {reason}")

    def names(self) -> list[str]:
        return self._zip.namelist()

    def find(self, member: str) -> str | None:
        """Its true name. Links within a package often get the case or the slashes wrong."""
        return member if member in self._zip.NameToInfo else self._by_loose_name.get(_loose(member))

    def read(self, member: str) -> bytes:
        member = self.find(member) or member
        try:
            size = self._zip.getinfo(member).file_size
            self._unpacked += size
            if self._unpacked > MAX_BYTES:
                raise too_large(f"{self.path}, unpacked,")
            with self._zip.open(member) as file:
                return file.read(size)
        except KeyError:
            raise self.damaged(f"it has no {member}") from None
        except _ZIP_ERRORS as error:
            raise self.damaged(error) from error

    def with_members(self, changed: Mapping[str, bytes]) -> bytes:
        """The package, in its order, with some of its members replaced."""
        file = io.BytesIO()
        with zipfile.ZipFile(file, "w") as copy:
            for name, old in self._zip.NameToInfo.items():
                new = zipfile.ZipInfo(name, old.date_time)
                new.compress_type, new.external_attr = old.compress_type, old.external_attr
                copy.writestr(new, changed[name] if name in changed else self.read(name))
        return file.getvalue()


def _loose(member: str) -> str:
    return unicodedata.normalize("NFC", member).lower().replace("\\", "/").lstrip("/")


def digest(*parts: object) -> str:
    """Stands in a stored file for what may be private: a path, or an address with a password."""
    return hashlib.sha256("\n".join(map(str, parts)).encode(errors="replace")).hexdigest()[:16]
