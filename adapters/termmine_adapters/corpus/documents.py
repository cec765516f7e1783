"""Files that are one page each: documents of every format."""

from collections.abc import Iterator
from io import BufferedReader
from pathlib import Path
from urllib.parse import unquote

from termmine.errors import InputError
from termmine.formats.decoding import decode, decode_html
from termmine.formats.documents.markup import markdown_to_html, parse_html
from termmine.formats.documents.paragraphs import blocks_in
from termmine.formats.documents.plain_text import one_line
from termmine.formats.files import UserFile
from termmine.formats.reading import BINARY_STARTS
from termmine_adapters.corpus.page import BadFileError, Page
from termmine_adapters.corpus.streams import read_whole


def read_text(stream: BufferedReader, url: str) -> Iterator[Page]:
    yield Page(url, _file_name(url), _checked(decode(read_whole(stream))))


def read_html(stream: BufferedReader, url: str) -> Iterator[Page]:
    yield _html_page(_checked(decode_html(read_whole(stream))), url)


def read_markdown(stream: BufferedReader, url: str) -> Iterator[Page]:
    yield _html_page(markdown_to_html(_checked(decode(read_whole(stream)))), url)


def read_document(stream: BufferedReader, url: str) -> Iterator[Page]:
    name = _file_name(url)
    try:
        blocks = blocks_in(UserFile(Path(name), read_whole(stream)))
    except InputError as error:
        raise BadFileError(
            str(error).removeprefix(name).lstrip(": ").removeprefix("is ")
        ) from error
    yield Page(url, name, "\n".join("\t".join(map(one_line, row)) for row in blocks))


def _html_page(html: str, url: str) -> Page:
    parsed = parse_html(html)
    return Page(url, parsed.title or _file_name(url), parsed.text)


def _file_name(url: str) -> str:
    return unquote(url.rpartition("/")[2])


def _checked(text: str) -> str:
    text = text.rstrip("\0\x1a")
    if (
        "\0" in text
        or text[:8].encode().startswith(BINARY_STARTS)
        or text.count("\ufffd") > len(text) / 10
    ):
        raise BadFileError("not text; save it as plain text or HTML first")
    return text
