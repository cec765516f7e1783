"""Finding the files of a corpus, and the reader for each."""

import lzma
import re
import zlib
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from io import BufferedReader
from os import walk
from pathlib import Path

from termmine.formats.decoding import decode
from termmine.formats.files import EXCHANGES, SUBTITLES, SUFFIXES, Format, format_of
from termmine_adapters.corpus.documents import read_document, read_html, read_markdown, read_text
from termmine_adapters.corpus.dump import read_dump
from termmine_adapters.corpus.jsonl import read_jsonl
from termmine_adapters.corpus.page import BadFileError, Page, Problem
from termmine_adapters.corpus.streams import sample, unpacked
from termmine_adapters.corpus.warc import read_warc
from termmine_adapters.protocol import SetupError

Reader = Callable[[BufferedReader, str], Iterator[Page | Problem]]

_DOCUMENTS: tuple[Format, ...] = ("docx", "pptx", "odf", "epub", "pdf", *SUBTITLES, *EXCHANGES)
#: The endings of a format's file names, how its content starts, and its reader.
_FORMATS: tuple[tuple[str, str | None, Reader], ...] = (
    ("jsonl|ndjson", r'\[?\s*\{\s*"', read_jsonl),
    ("warc|wet", "WARC/", read_warc),
    ("html?|xhtml", r"(<\?xml[^>]*>\s*)?<(!doctype html|html)", read_html),
    # Wikimedia names the parts of a large dump `….xml-p1p187712.bz2`.
    (r"xml(-p\d+p\d+)?", r"<\?xml|<mediawiki", read_dump),
    ("md|markdown", None, read_markdown),
    ("txt|text", None, read_text),
    ("|".join(" ".join(map(SUFFIXES.__getitem__, _DOCUMENTS)).split()), None, read_document),
)


@dataclass
class Corpus:
    """The files that an index is to be built from."""

    files: list[Path] = field(default_factory=list)
    #: Files in a folder whose names are of no known format.
    ignored: list[Path] = field(default_factory=list)


def find_files(paths: Iterable[Path]) -> Corpus:
    """The files named, and those of a known format in the folders named. Hidden ones stay out."""
    corpus = Corpus()
    for path in paths:
        if not path.exists():
            raise SetupError(f"{path}: no such file or folder")
        if not path.is_dir():
            corpus.files.append(path)
            continue
        # A folder that cannot be listed joins the files, so that reading it reports the reason.
        for parent, folders, names in walk(
            path, onerror=lambda error: corpus.files.append(Path(error.filename))
        ):
            folders[:] = sorted(name for name in folders if not name.startswith("."))
            for file in (Path(parent, name) for name in sorted(names) if name[0] != "."):
                (corpus.files if _reader_by_name(file) else corpus.ignored).append(file)
    corpus.files = list(dict.fromkeys(corpus.files))
    return corpus


def read_file(path: Path) -> Iterator[tuple[Page | Problem, int]]:
    """Each page or problem, with how many of the file's bytes have been read by then."""
    position = 0
    try:
        with path.open("rb") as file, unpacked(file) as stream:
            reader = _reader_for(path, stream)
            for item in reader(stream, path.resolve().as_uri()):
                position = file.tell() if file.seekable() else 0
                yield item, position
    except (BadFileError, OSError, zlib.error, lzma.LZMAError) as error:
        yield Problem(getattr(error, "strerror", None) or str(error)), position


def _reader_for(path: Path, stream: BufferedReader) -> Reader:
    start = stream.peek()
    kind = format_of(start[:8192], path)
    if start.startswith(b"PK\x03\x04") or kind in _DOCUMENTS:
        return read_document
    reader = _reader_by_name(path) or _reader_by_content(stream)
    return read_html if kind == "html" and reader in (read_text, read_dump) else reader


def _reader_by_name(path: Path) -> Reader | None:
    for endings, _, reader in _FORMATS:
        if re.search(rf"\.({endings})(\.(gz|bz2|xz))?$", path.name, re.IGNORECASE):
            return reader
    return None


def _reader_by_content(stream: BufferedReader) -> Reader:
    text = decode(sample(stream)).lstrip()
    for _, start, reader in _FORMATS:
        if start and re.match(start, text, re.IGNORECASE):
            return reader
    return read_text
