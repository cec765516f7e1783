"""Bitexts kept as tables: TSV, CSV and xlsx."""

import csv
import io
import re
from collections.abc import Sequence
from pathlib import Path

from termmine.errors import InputError
from termmine.formats.bitexts.exchange import without_codes
from termmine.formats.bitexts.segments import Language, Segment, language_of
from termmine.formats.files import UserFile
from termmine.formats.tables.columns import MAX_TITLE_ROWS, ReadOptions, Table, heading_key, holds
from termmine.formats.tables.rows import Row, parse_table, read_table, tidied
from termmine.lang.language_tags import LanguageTag
from termmine.lang.regions import Region

NumberedRows = list[tuple[int, Row]]

_SIDES = {"english", "chinese", "original", "translation", "source", "id"}
_OPTIONS = {"English": "--column", "Chinese": "--chinese-column"}
_LONGEST_HEADING = 3
_QUOTED_CELL = re.compile(r'\s*"(?:[^"]|"")*+"\s*')


def segments_of(
    rows: NumberedRows, path: Path, options: ReadOptions, region: Region | None
) -> list[Segment]:
    header: Row = []
    choices = (options.column, options.chinese_column)
    named = {heading_key(each) for each in choices if each and not each.isdecimal()}
    for at, (_, row) in enumerate(rows[: MAX_TITLE_ROWS + 1]):
        if len(_SIDES.intersection(map(_holds, row))) > 1 or named & set(map(heading_key, row)):
            # Files that were joined end to end repeat the header.
            header, rows = row, [(n, other) for n, other in rows[at + 1 :] if other != row]
            break
    if not rows:
        return []
    table = Table(path, header, [row for _, row in rows])
    english = _column(table, "English", options.column, region)
    chinese = _column(table, "Chinese", options.chinese_column, region)
    ids = next(iter(table.headed("id")), None)
    return [
        Segment(
            (ids is not None and row[ids]) or str(number),
            without_codes(row[english]),
            without_codes(row[chinese]),
        )
        for number, row in rows
    ]


def _holds(cell: str) -> str:
    """A language may be qualified, as in "Simplified Chinese" and "English text"."""
    words = cell.split(maxsplit=_LONGEST_HEADING)
    named = map(holds, words) if len(words) <= _LONGEST_HEADING else ()
    languages = {"english", "chinese"}.intersection(named)
    return holds(cell) or (languages.pop() if len(languages) == 1 else "")


def _column(table: Table, language: Language, choice: str | None, region: Region | None) -> int:
    """The one headed so, or else the only one that holds sentences in the language."""
    if choice is not None:
        return table.chosen(choice)
    found = [n for n, top in enumerate(table.header) if _holds(top) == language.lower()]
    distances = {n: LanguageTag.parse(table.header[n]).distance_from(region or "cn") for n in found}
    found = [n for n in found if distances[n] == min(distances.values())]
    if not found:
        sizes = {
            n: _size(column, language)
            for n, column in enumerate(zip(*table.rows, strict=True))
            if n not in table.headed("id") and language_of(column) == language
        }
        found = [n for n, size in sizes.items() if 2 * size > max(sizes.values())]
    if not found:
        raise InputError(f"{table.path} has no column in {language}")
    if len(found) > 1:
        raise InputError(
            f"{table.path}: columns {found[0] + 1} and {found[1] + 1} could both be the {language};"
            f" choose with {_OPTIONS[language]}"
        )
    return found[0]


def _size(column: Sequence[str], language: Language) -> int:
    return sum(len(cell.split() if language == "English" else cell) for cell in column)


def numbered_rows(file: UserFile, sheet: str | None) -> NumberedRows:
    """The rows that are not blank. A TSV file's are numbered by line, others' in turn."""
    if file.format == "xlsx":
        return list(enumerate(read_table(file, sheet), 1))
    lines = [line for line in file.text.split("\n") if line.strip()]
    if 2 * sum("\t" in line for line in lines) <= len(lines):
        return list(enumerate(parse_table(file.text, file.path), 1))
    filled = [(n, row) for n, row in _tab_separated(file.text) if any(map(str.strip, row))]
    rows = tidied((row for _, row in filled), file.path)
    return [(n, row) for (n, _), row in zip(filled, rows, strict=True)]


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
