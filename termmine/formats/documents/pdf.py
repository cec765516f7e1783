"""The text layer of a PDF."""

import re
from collections import Counter
from contextlib import closing

import pypdfium2

from termmine.errors import InputError
from termmine.formats import reading
from termmine.formats.files import UserFile

#: PDFium's sign for a hyphen that ends a line inside a word.
_BROKEN_WORD = re.compile("[\x02\ufffe]\\s*(?=(.?))")
#: A raised mark comes out level with its word.
_NOTE_MARK = re.compile(r"(?<=[a-z]{3})\d{1,2}\b")
_NUMBER = re.compile(r"\d+")
_PAGES_WITH_A_RUNNING_HEAD = 3


def read_pdf(file: UserFile) -> str:
    """Its lines, without running heads and page numbers."""
    pages = [_tidied(text).strip().splitlines() for text in _page_texts(file)]
    if not any(pages):
        raise InputError(f"{file.path} has no text layer; put it through OCR first")
    blank = [f"page {number}" for number, lines in enumerate(pages, 1) if not lines]
    reading.report(file.path, "skipped pages with no text layer", blank)
    edges = Counter(
        edge
        for lines in pages
        for edge in {_NUMBER.sub("", line) for line in lines[:1] + lines[-1:]}
    )
    for lines in pages:
        for end in (0, -1):
            edge = _NUMBER.sub("", lines[end]) if len(lines) > 1 else "-"
            if len(lines) > 1 and (edges[edge] >= _PAGES_WITH_A_RUNNING_HEAD or not edge.strip()):
                del lines[end]
    return "\n".join(line for lines in pages for line in lines)


def _page_texts(file: UserFile) -> list[str]:
    texts, size = [], 0
    try:
        with closing(pypdfium2.PdfDocument(file.data)) as document:
            for page in document:
                with closing(page), closing(page.get_textpage()) as layer:
                    texts.append(layer.get_text_bounded())
                if (size := size + len(texts[-1])) > reading.MAX_BYTES:
                    raise reading.too_large(f"{file.path}, unpacked,")
    except pypdfium2.PdfiumError as error:
        cause = "it needs a password" if "password" in str(error) else "it is damaged"
        raise InputError(f"{file.path} is not a readable PDF: {cause}") from error
    return texts


def _tidied(text: str) -> str:
    text = _BROKEN_WORD.sub(lambda hyphen: "-" * hyphen[1].isupper(), text)
    return _NOTE_MARK.sub("", text)
