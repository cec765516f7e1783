"""Bitexts kept as tables: TSV, CSV and xlsx."""

import csv
import io
import re
from collections.abc import Sequence
from pathlib import Path

from termmine.errors import InputError
from termmine.formats.columns import HEADINGS, MAX_TITLE_ROWS, heading_key
from termmine.formats.reading import read_text
from termmine.formats.segments import Language, Segment, language_of
from termmine.formats.tables import WORKBOOK_SUFFIXES, Row, parse_table, read_table

_LANGUAGES: tuple[Language, ...] = ("English", "Chinese")
_SIDES = {"english", "chinese", "original", "translation", "source", "id"}
_LONGEST_HEADING = 3
_QUOTED_CELL = re.compile(r'\s*"(?:[^"]|"")*"\s*')


def read_tabular(path: Path) -> list[Segment]:
    rows = _numbered_rows(path)
    header: Row = []
    for at, (_, row) in enumerate(rows[: MAX_TITLE_ROWS + 1]):
        if len(_SIDES.intersection(map(_holds, row))) > 1:
            # Files that were joined end to end repeat the header.
            header, rows = row, [(n, other) for n, other in rows[at + 1 :] if other != row]
            break
    if not rows:
        return []
    headings = list(map(_holds, header))
    columns = list(zip(*(row for _, row in rows), strict=True))
    if len(columns) < 2:
        raise InputError(
            f"{path} has one column; give a bitext, or an English and a Chinese document"
        )
    english, chinese = (_column(language, headings, columns, path) for language in _LANGUAGES)
    ids = headings.index("id") if "id" in headings else None
    return [
        Segment((ids is not None and row[ids]) or str(number), row[english], row[chinese])
        for number, row in rows
    ]


def _holds(cell: str) -> str:
    """A language may be qualified, as in "Simplified Chinese" and "English (UK)"."""
    key = heading_key(cell)
    words = key.split() if key.count(" ") < _LONGEST_HEADING else []
    languages = {"english", "chinese"}.intersection(map(HEADINGS.get, words))
    return HEADINGS.get(key) or (languages.pop() if len(languages) == 1 else "")


def _column(
    language: Language, headings: Sequence[str], columns: Sequence[Sequence[str]], path: Path
) -> int:
    """The one headed so, or else the only one that holds sentences in the language."""
    found = [n for n, heading in enumerate(headings) if heading == language.lower()]
    if not found:
        sizes = {
            n: sum(len(cell.split() if language == "English" else cell) for cell in column)
            for n, column in enumerate(columns)
            if headings[n : n + 1] != ["id"] and language_of(column) == language
        }
        found = [n for n, size in sizes.items() if 2 * size > max(sizes.values())]
    if not found:
        raise InputError(f"{path} has no column in {language}")
    if len(found) > 1:
        raise InputError(
            f"{path}: columns {found[0] + 1} and {found[1] + 1} could both be the {language};"
            f" head only one of them “{language.lower()}”"
        )
    return found[0]


def _numbered_rows(path: Path) -> list[tuple[int, Row]]:
    """The rows that are not blank. A TSV file's are numbered by line, others' in turn."""
    if path.suffix.lower() in WORKBOOK_SUFFIXES:
        return list(enumerate(read_table(path), 1))
    text = read_text(path)
    lines = [line for line in text.split("\n") if line.strip()]
    if 2 * sum("\t" in line for line in lines) <= len(lines):
        return list(enumerate(parse_table(text, path), 1))
    rows = [(n, [" ".join(cell.split()) for cell in row]) for n, row in _tab_separated(text)]
    width = max(len(row) for _, row in rows)
    return [(n, row + [""] * (width - len(row))) for n, row in rows if any(row)]


def _tab_separated(text: str) -> list[tuple[int, Row]]:
    """Sentences often open a quotation that a later row closes, which is not a quoted cell."""
    plain = [(n, line.split("\t")) for n, line in enumerate(text.split("\n"), 1)]
    filled = [row for _, row in plain if any(row)]
    opened = [cell for row in filled for cell in row if cell.startswith('"')]
    rectangular = len(set(map(len, filled))) == 1
    if not opened or (rectangular and not all(map(_QUOTED_CELL.fullmatch, opened))):
        return plain
    reader = csv.reader(io.StringIO(text), delimiter="\t", strict=True)
    try:
        ends = [(reader.line_num, row) for row in reader]
    except csv.Error:
        return plain
    if any("\t" in cell and "\n" in cell for _, row in ends for cell in row):
        return plain
    return [(end - sum(cell.count("\n") for cell in row), row) for end, row in ends]
