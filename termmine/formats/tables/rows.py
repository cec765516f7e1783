"""CSV, TSV and xlsx files as rows of text, and cells that cannot run as formulas."""

import csv
import io
import re
import warnings
from collections import Counter
from collections.abc import Iterable
from pathlib import Path

from termmine.errors import InputError
from termmine.formats.files import UserFile
from termmine.formats.reading import ZipPackage

Row = list[str]

MAX_COLUMNS = 256

_DELIMITERS = "\t,;|，"
_SAMPLE_CHARACTERS = 20_000
_NOTES_SHEET = re.compile("read ?me|instructions|about|说明|說明", re.IGNORECASE)
_EXCEL_HINT = re.compile(r'"?sep=(.)"?\n', re.IGNORECASE)
# A spreadsheet drops the quotation marks around a TSV cell before it looks for a formula.
_FORMULA = re.compile(r"""['"\s]*[=+\-@]""")


def defused(cell: str) -> str:
    """The cell with an apostrophe in front if a spreadsheet might run it."""
    return f"'{cell}" if _FORMULA.match(cell) else cell


def restored(cell: str) -> str:
    """The inverse of `defused`."""
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell


def read_table(file: UserFile, sheet: str | None = None) -> list[Row]:
    """The rows that are not blank, all of one width."""
    if file.format == "xlsx":
        return _read_workbook(file, sheet)
    return parse_table(file.text, file.path)


def parse_table(text: str, path: Path) -> list[Row]:
    # Machine translation's corpora part their two sides so.
    text = text.replace(" ||| ", "\t")
    if hint := _EXCEL_HINT.match(text):
        text, delimiter = text[hint.end() :], hint[1]
    else:
        delimiter = _delimiter(text[:_SAMPLE_CHARACTERS])
    # Spaces after a closing quotation mark are harmless, but the strict reader refuses them.
    trimmed = re.sub(f'" +(?={re.escape(delimiter)}|$)', '"', text, flags=re.MULTILINE)
    reader = csv.reader(
        io.StringIO(trimmed), delimiter=delimiter, skipinitialspace=True, strict=True
    )
    try:
        rows = list(reader)
    except csv.Error as error:
        if delimiter != "\t":
            message = f"{path}, line {reader.line_num}: {error}; check the quotation marks"
            raise InputError(message) from error
        rows = []
    if delimiter == "\t" and (not rows or any("\t" in cell for row in rows for cell in row)):
        # Most programs write TSV with no quoting, and then quotation marks are part of the text.
        unquoted = [line.split("\t") for line in text.split("\n") if line]
        if not rows or _widths(unquoted) <= _widths(rows):
            rows = unquoted
    return tidied(rows, path)


def _widths(rows: list[Row]) -> int:
    return len({len(row) for row in rows if row})


def _delimiter(sample: str) -> str:
    """The one that splits most rows alike. Where none does, a tab leaves one column."""

    def rows_alike(delimiter: str) -> int:
        rows = csv.reader(io.StringIO(sample), delimiter=delimiter, skipinitialspace=True)
        widths = Counter(len(row) for row in rows if "".join(row).strip())
        unsplit = widths.pop(1, 0)
        # Up to two unsplit rows may be a title; more mean that the commas belong to the names.
        split = widths.total() >= (unsplit if unsplit <= 2 else 2 * unsplit)
        return max(widths.values()) if widths and (split or delimiter == "\t") else 0

    return max(_DELIMITERS, key=rows_alike)


def tidied(rows: Iterable[Iterable[object]], path: Path) -> list[Row]:
    table = []
    for row in rows:
        cells = ["" if cell is None else restored(" ".join(str(cell).split())) for cell in row]
        while cells and not cells[-1]:
            cells.pop()
        if len(cells) > MAX_COLUMNS:
            raise InputError(f"{path} has more than the limit of {MAX_COLUMNS} columns")
        if cells:
            table.append(cells)
    width = max(map(len, table), default=0)
    return [row + [""] * (width - len(row)) for row in table]


def _read_workbook(file: UserFile, sheet: str | None) -> list[Row]:
    path, sheets = file.path, _read_sheets(file.package())
    if sheet is not None:
        if sheet not in sheets:
            raise InputError(f"{path} has no sheet “{sheet}”; it has {', '.join(sheets)}")
        return sheets[sheet]
    filled = [title for title, rows in sheets.items() if rows]
    filled = [title for title in filled if not _NOTES_SHEET.fullmatch(title)] or filled
    if len(filled) > 1:
        raise InputError(f"{path} has the sheets {', '.join(filled)}; choose one with --sheet")
    return sheets[filled[0]] if filled else []


def _read_sheets(archive: ZipPackage) -> dict[str, list[Row]]:
    import openpyxl

    from termmine.formats.xml import parse_xml

    path = archive.path
    # openpyxl has no limits of its own, so every part passes ours first.
    for member in archive.names():
        if member.endswith((".xml", ".rels")):
            parse_xml(archive.read(member), path)
    sheets = {}
    try:
        with warnings.catch_warnings(action="ignore"):
            workbook = openpyxl.load_workbook(archive.file, read_only=True, data_only=True)
            for sheet in workbook.worksheets:
                if sheet.sheet_state == "visible":
                    # The size that a sheet declares is often wrong.
                    sheet.reset_dimensions()
                    sheets[sheet.title] = tidied(sheet.iter_rows(values_only=True), path)
    except InputError:
        raise
    except (
        KeyError,
        IndexError,
        ValueError,
        TypeError,
        OSError,
        AttributeError,
        SyntaxError,
    ) as error:
        raise archive.damaged(error) from error
    return sheets
