"""Reading a glossary that another tool or a person wrote."""

import json
import re
from collections.abc import Iterator
from itertools import accumulate
from pathlib import Path
from typing import NamedTuple

from termmine.errors import InputError
from termmine.formats.columns import ReadOptions, Table, split_header
from termmine.formats.lists import lines_of
from termmine.formats.reading import MAX_DEPTH, read_text, too_deep
from termmine.formats.tables import TABLE_SUFFIXES, read_table, restored
from termmine.formats.tbx import read_tbx
from termmine.lang.chinese import has_han

_JSON_STRING_OR_BRACKET = re.compile(r'"(?:[^"\\]|\\.)*+"?|([][{}])')


class GlossaryRow(NamedTuple):
    name: str
    form: str
    #: A region or a language code, as the file has it.
    language: str = ""
    decision: str = ""


def read_glossary(path: Path, options: ReadOptions) -> list[GlossaryRow]:
    """The pairs of a table, a TBX or JSON file, or an OmegaT or calibre glossary."""
    suffix = path.suffix.lower()
    if suffix in (".tbx", ".xml"):
        rows = [GlossaryRow(*term) for term in read_tbx(path)]
    elif suffix == ".json":
        rows = _from_table(_json_table(path, options), options)
    elif suffix in TABLE_SUFFIXES:
        cells = read_table(path, sheet=options.sheet, encoding=options.encoding)
        rows = _from_table(split_header(path, cells, options), options)
    else:
        rows = list(_from_text(read_text(path, options.encoding)))
    rows = [row for row in rows if row.name and row.form]
    if not any(has_han(row.form) for row in rows):
        raise InputError(f"{path} has no pairs of an English name and a Chinese form")
    return rows


def _from_table(table: Table, options: ReadOptions) -> list[GlossaryRow]:
    if not table.rows:
        return []
    columns = (
        [table.name_column(options.column)],
        [table.form_column(options.chinese_column)],
        table.headed("region"),
        table.headed("decision"),
    )
    return [
        GlossaryRow(*(row[found[0]] if found else "" for found in columns)) for row in table.rows
    ]


def _json_table(path: Path, options: ReadOptions) -> Table:
    text = read_text(path, options.encoding)
    brackets = filter(None, (match[1] for match in _JSON_STRING_OR_BRACKET.finditer(text)))
    if any(depth > MAX_DEPTH for depth in accumulate(1 if b in "[{" else -1 for b in brackets)):
        raise too_deep(path)
    try:
        data = json.loads(text)
    except ValueError as error:
        raise InputError(f"{path} is not valid JSON: {error}") from error
    if isinstance(data, dict):
        data = [{"english": name, "chinese": form} for name, form in data.items()]
    if not isinstance(data, list) or not all(isinstance(record, dict) for record in data):
        raise InputError(f"{path} is neither a list of objects nor an object of names and forms")
    header = list(dict.fromkeys(key for record in data for key in record))
    rows = [[_string(record.get(key)) for key in header] for record in data]
    return Table(path, header, rows)


def _string(value: object) -> str:
    return value.strip() if isinstance(value, str) else ""


def _from_text(text: str) -> Iterator[GlossaryRow]:
    """OmegaT's lines with tabs, or calibre's pairs of lines."""
    if "\t" in text:
        lines = (line for line in text.split("\n") if not line.startswith("#"))
        groups = [[restored(cell.strip()) for cell in line.split("\t")] for line in lines]
    else:
        groups = [lines_of(block) for block in re.split(r"\n\s*\n", text)]
    return (GlossaryRow(*group[:2]) for group in groups if len(group) > 1)
