"""Documents of every format, as paragraphs and table rows of plain text."""

import re
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

from termmine.errors import InputError
from termmine.formats.decoding import decode_html
from termmine.formats.documents.html_elements import STRAY_TAG
from termmine.formats.documents.plain_text import one_line, paragraphs_of
from termmine.formats.files import EXCHANGES, SUBTITLES, Format, UserFile
from termmine.formats.reading import check_lengths
from termmine.formats.tables.rows import Row

#: Its parser is slow, and takes a hundred times the text's size in memory.
MAX_MARKDOWN_BYTES = 5_000_000

_NOTE_MARK = re.compile(r"(?<=[^\W\d])[⁰¹²³⁴-⁹]+|\[\^[\w-]{1,20}\]:?")


def read_document(path: Path, encoding: str | None = None) -> list[str]:
    return paragraphs_in(UserFile.read(path, encoding))


def paragraphs_in(file: UserFile) -> list[str]:
    """In reading order, each on one line. Of a translation tool's file, the English side."""
    cells = (
        cell for row in blocks_in(file) for cell in row[: 1 if file.format in EXCHANGES else None]
    )
    return [line for cell in cells for each in cell.split("\n\n") if (line := one_line(each))]


def blocks_in(file: UserFile) -> list[Row]:
    """A row of cells for each row of a table, and of one cell for each other paragraph.

    A cell keeps its line breaks, with a blank line between its paragraphs.
    """
    if file.format not in _READERS:
        raise InputError(
            f"{file.path} is {file.format.upper()}, not a document; save it as text, or as a table"
        )
    blocks = [[_NOTE_MARK.sub("", cell) for cell in row] for row in _READERS[file.format](file)]
    check_lengths((cell for row in blocks for cell in row), file.path)
    return [row for row in blocks if any(map(str.strip, row))]


def is_formatted(file: UserFile) -> bool:
    """Whether it is a document with markup of some kind."""
    return file.format in _READERS and file.format not in ("text", "table")


def check_markdown_size(file: UserFile) -> None:
    if len(file.data) > MAX_MARKDOWN_BYTES:
        limit = f"{MAX_MARKDOWN_BYTES // 10**6} MB"
        raise InputError(f"{file.path} is over the limit of {limit} for Markdown; split it")


def _plain(file: UserFile) -> Iterator[Row]:
    return ([paragraph] for paragraph in paragraphs_of(STRAY_TAG.sub("", file.text)))


def _html_blocks(html: str, path: Path) -> Iterator[Row]:
    from termmine.formats.documents.markup import html_to_text

    return (line.split("\t") for line in html_to_text(html, path).split("\n"))


def _html(file: UserFile) -> Iterator[Row]:
    return _html_blocks(file.text, file.path)


def _markdown(file: UserFile) -> Iterator[Row]:
    from termmine.formats.documents.markup import markdown_to_html

    check_markdown_size(file)
    # Otherwise a footnote of one word would pass for the address of a link.
    return _html_blocks(markdown_to_html(_NOTE_MARK.sub("", file.text)), file.path)


def _epub(file: UserFile) -> Iterator[Row]:
    from termmine.formats.documents.epub import chapters_of

    package = file.package()
    for chapter in chapters_of(package):
        yield from _html_blocks(decode_html(package.read(chapter)), file.path)


def _subtitles(file: UserFile) -> Iterator[Row]:
    from termmine.formats.documents.subtitles import read_cues

    return ([cue] for cue in read_cues(file))


def _office(file: UserFile) -> Iterator[Row]:
    from termmine.formats.documents.office import read_office

    return read_office(file.package(), file.format)


def _pdf(file: UserFile) -> Iterator[Row]:
    from termmine.formats.documents.pdf import read_pdf

    return ([paragraph] for paragraph in paragraphs_of(read_pdf(file)))


def _exchange(file: UserFile) -> Iterator[Row]:
    from termmine.formats.bitexts.exchange import read_exchange

    return ([segment.english, segment.chinese] for segment in read_exchange(file))


_READERS: dict[Format, Callable[[UserFile], Iterable[Row]]] = {
    "text": _plain,
    "table": _plain,
    "html": _html,
    "markdown": _markdown,
    "epub": _epub,
    "pdf": _pdf,
    "docx": _office,
    "pptx": _office,
    "odf": _office,
    **dict.fromkeys(SUBTITLES, _subtitles),
    **dict.fromkeys(EXCHANGES, _exchange),
}
