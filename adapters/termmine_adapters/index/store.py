"""An index's folder: its fields, its format version, and opening it."""

import json
import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory

import tantivy

from termmine_adapters.index.terms import analyzer
from termmine_adapters.protocol import SetupError

FORMAT_VERSION = 2
#: The first format that has the `names` field. An older index is used, and added to, as it is.
_WITH_NAMES = 2
_MARKER = "termmine-index.json"
_ANALYZER = "termmine"


def _schema() -> tantivy.Schema:
    builder = tantivy.SchemaBuilder()
    # A hash of the URL, shared by a page's passages.
    builder.add_integer_field("page", indexed=True)
    # Shared by a stretch of a page's passages, so that a whole book is not limited as one page.
    builder.add_integer_field("section", fast=True)
    builder.add_boolean_field("chinese", indexed=True)
    # The snippet as it is returned. One stored value is quicker to fetch than four.
    builder.add_bytes_field("snippet", stored=True)
    for field in ("text", "runs", "glosses"):
        builder.add_text_field(field, tokenizer_name=_ANALYZER)
    # Runs that may be spelt names, each after the key of its sound.
    builder.add_text_field("names", tokenizer_name="raw", index_option="basic")
    return builder.build()


@contextmanager
def reporting_damage(folder: Path) -> Iterator[None]:
    """Turns what tantivy raises on broken files into a message for the user."""
    try:
        yield
    except BaseException as error:
        # A Rust panic arrives as a BaseException whose class cannot be imported.
        if not isinstance(error, ValueError) and type(error).__name__ != "PanicException":
            raise
        raise SetupError(
            f"the index at {folder} is damaged; delete it and build it again ({error})"
        ) from error


def open_index(folder: Path) -> tantivy.Index:
    if not folder.exists():
        raise SetupError(f"there is no index at {folder}; make one with `termmine index build`")
    _check_permissions(folder)
    if not (folder / _MARKER).is_file():
        raise SetupError(f"{folder} is not a TermMine index")
    with reporting_damage(folder), _lockable(folder) as place:
        _version(folder)
        index = tantivy.Index.open(str(place))
        index.config_reader(reload_policy="manual")
    index.register_tokenizer(_ANALYZER, analyzer())
    return index


def open_or_create_index(folder: Path) -> tantivy.Index:
    """Creates an index only in a new or empty folder, so that it never mixes with other files."""
    marker = folder / _MARKER
    if not folder.exists() or (folder.is_dir() and not any(folder.iterdir())):
        folder.mkdir(parents=True, exist_ok=True)
        marker.touch()
    if not marker.is_file():
        raise SetupError(f"{folder} is not a TermMine index, nor a new or empty folder")
    if not os.access(folder, os.W_OK):
        raise SetupError(f"cannot write to the index at {folder}: the folder is read-only")
    # An empty marker and no data is a folder whose creation has not finished.
    if marker.stat().st_size == 0 and not any(folder.glob("*.store")):
        tantivy.Index(_schema(), str(folder))
        marker.write_text(json.dumps({"version": FORMAT_VERSION}) + "\n", encoding="utf-8")
    return open_index(folder)


def share_like_the_rest(folder: Path) -> None:
    """tantivy writes its lists of files for their owner alone, whatever the umask."""
    for name in ("meta.json", ".managed.json"):
        with suppress(OSError):  # Only the owner may, and whoever wrote it last is the owner.
            shutil.copymode(folder / _MARKER, folder / name)


@contextmanager
def _lockable(folder: Path) -> Iterator[Path]:
    """tantivy writes a lock file even to read, so a read-only index is opened through links."""
    if os.access(folder, os.W_OK):
        yield folder
        return
    with TemporaryDirectory() as links:
        for file in folder.resolve().iterdir():
            if file.suffix != ".lock":
                Path(links, file.name).symlink_to(file)
        yield Path(links)


def _check_permissions(folder: Path) -> None:
    """tantivy reports a file that it may not open as it does a broken one."""
    try:
        for file in folder.iterdir() if folder.is_dir() else ():
            if file.suffix != ".lock" and file.is_file():
                with suppress(FileNotFoundError):  # A writer has just merged it away.
                    file.open("rb").close()
    except PermissionError as error:
        message = f"cannot read the index at {folder}: permission denied for {error.filename}"
        raise SetupError(message) from error


def has_names(folder: Path) -> bool:
    return _version(folder) >= _WITH_NAMES


def _version(folder: Path) -> int:
    match json.loads((folder / _MARKER).read_bytes()):
        case {"version": int(version)}:
            if version > FORMAT_VERSION:
                raise SetupError(
                    f"the index at {folder} has format {version}, and this TermMine reads up to "
                    f"format {FORMAT_VERSION}; upgrade TermMine or build the index again"
                )
            return version
        case _:
            raise ValueError(f"{_MARKER} names no version")
