"""The names in users' files, whether those are lists or documents."""

import re
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Literal

from termmine.errors import InputError
from termmine.files.columns import Layout, split_header
from termmine.files.documents import is_plain_text, paragraphs_of, read_document
from termmine.files.lists import lines_of
from termmine.files.reading import check_decoded, read_text
from termmine.files.tables import TABLE_SUFFIXES, Row, parse_table, read_table
from termmine.text.names import clean_name, name_key

Reading = Literal["list", "document"]

_LIST_MARK = re.compile(r"([-*•]|\d+[.)])\s+")
_LIST_HEADING = re.compile("(english )?(name|term)s?:?", re.IGNORECASE)
_SENTENCE_END = re.compile(r"""([a-z]{4}\.|[!?,;])["”’]?\Z""")
_MAX_WORDS_IN_A_NAME = 8
_LONGEST_ACRONYM = 4


def read_names(
    paths: Iterable[Path], layout: Layout, reading: Reading | None, warn: Callable[[str], None]
) -> list[str]:
    """Each name once, in order of first appearance."""
    names: dict[str, str] = {}
    for path in paths:
        texts = _names_in(path, layout, reading)
        if not texts:
            warn(f"{path} has no names")
        for text in _without_shouting(texts):
            try:
                name = clean_name(check_decoded(text))
            except InputError as error:
                warn(f"{path}: skipped: {error}")
                continue
            key = name_key(name)
            names[key] = min(names.get(key, name), name, key=_lacks_case)
    return list(names.values())


def _lacks_case(name: str) -> bool:
    return name.isupper() or name.islower()


def _without_shouting(names: list[str]) -> list[str]:
    """Undoes a list typed all in capitals, unless it looks like a list of acronyms."""
    long_names = sum(len(name) > _LONGEST_ACRONYM for name in names)
    if 2 * long_names > len(names) and not any(c.islower() for name in names for c in name):
        return [re.sub(r"(?<=['’])S\b", "s", name.title()) for name in names]
    return names


def _names_in(path: Path, layout: Layout, reading: Reading | None) -> list[str]:
    if path.suffix.lower() in TABLE_SUFFIXES:
        rows = read_table(path, sheet=layout.sheet, encoding=layout.encoding)
        cells = _column(path, rows, layout)
        return _tagged(cells) if reading == "document" else cells
    if not is_plain_text(path):
        paragraphs = read_document(path, layout.encoding)
        return _listed(paragraphs) if reading == "list" else _tagged(paragraphs)
    text = read_text(path, layout.encoding)
    lines = lines_of(text)
    if (reading or _reading_of(path, lines)) == "document":
        return _tagged(paragraphs_of(text))
    if layout.column or 2 * sum("\t" in line for line in lines) > len(lines):
        return _column(path, parse_table(text, path), layout)
    return _listed(lines)


def _reading_of(path: Path, lines: list[str]) -> Reading:
    """Weighs the characters in lines that could be names against those that could not."""
    lines = [line.partition("\t")[0] for line in lines if not line.startswith("#")]
    is_prose = [
        len(line.split()) > _MAX_WORDS_IN_A_NAME
        or (" " in line and _SENTENCE_END.search(line) is not None)
        for line in lines
    ]
    prose = sum(len(line) for line, flag in zip(lines, is_prose, strict=True) if flag)
    if prose > 0.6 * sum(map(len, lines)) and 5 * sum(is_prose) > len(lines):
        return "document"
    if 5 * sum(is_prose) <= len(lines):
        return "list"
    raise InputError(
        f"{path}: is it a list of names or a document? Say --read-as list or --read-as document"
    )


def _listed(lines: list[str]) -> list[str]:
    lines = [line for line in lines if not line.startswith("# ")]
    start = next((n + 1 for n, line in enumerate(lines[:2]) if _LIST_HEADING.fullmatch(line)), 0)
    return [
        line[mark.end() :] if (mark := _LIST_MARK.match(line)) else line for line in lines[start:]
    ]


def _column(path: Path, rows: list[Row], layout: Layout) -> list[str]:
    table = split_header(path, rows, layout)
    if not table.rows:
        return []
    column = table.name_column(layout.column)
    return [row[column] for row in table.rows if row[column]]


def _tagged(paragraphs: list[str]) -> list[str]:
    from termmine.text.sentences import split_english
    from termmine.text.tagging import tag_names

    sentences = [sentence for paragraph in paragraphs for sentence in split_english(paragraph)]
    return [mention.text for mentions in tag_names(sentences) for mention in mentions]
