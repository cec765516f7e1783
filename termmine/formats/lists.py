"""Lists of names, in lines or in a column."""

import re
from pathlib import Path
from typing import Literal

from termmine.errors import InputError
from termmine.formats.columns import HEADINGS, ReadOptions, heading_key, split_header
from termmine.formats.reading import read_text
from termmine.formats.tables import Row

Reading = Literal["list", "document"]

_LIST_MARK = re.compile(r"([-*•]|\d+[.)])\s+")
_SENTENCE_END = re.compile(r"""([a-z]{4}\.|[!?,;])["”’]?\Z""")
_MAX_WORDS_IN_A_NAME = 8


def read_lines(path: Path, encoding: str | None = None) -> list[str]:
    """The lines that are not blank, trimmed, in order. `-` is standard input."""
    return lines_of(read_text(path, encoding))


def lines_of(text: str) -> list[str]:
    return [line for line in map(str.strip, text.splitlines()) if line]


def reading_of(path: Path, lines: list[str]) -> Reading:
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


def list_items(lines: list[str]) -> list[str]:
    lines = [line for line in lines if not line.startswith("# ")]
    # "English" alone may be one of the names.
    holds = [HEADINGS.get(heading_key(line).removeprefix("english ")) for line in lines[:2]]
    start = holds.index("name") + 1 if "name" in holds else 0
    return [
        line[mark.end() :] if (mark := _LIST_MARK.match(line)) else line for line in lines[start:]
    ]


def column_of_names(path: Path, rows: list[Row], options: ReadOptions) -> list[str]:
    table = split_header(path, rows, options)
    if not table.rows:
        return []
    column = table.name_column(options.column)
    return [row[column] for row in table.rows if row[column]]
