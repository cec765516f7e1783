"""Reading an existing glossary, and importing it as decisions."""

import json
import re
from collections.abc import Callable, Iterable, Iterator
from itertools import accumulate
from pathlib import Path
from typing import NamedTuple

from termmine.answers import Region
from termmine.errors import InputError
from termmine.files.columns import Layout, Table, split_header
from termmine.files.lists import lines_of
from termmine.files.reading import MAX_DEPTH, check_decoded, read_text, too_deep
from termmine.files.tables import TABLE_SUFFIXES, read_table, restored
from termmine.lexicon.store import Lexicon
from termmine.lexicon.tbx import read_tbx
from termmine.text.chinese import form_key, has_han
from termmine.text.names import name_key

_REGIONS: dict[str, Region] = {"cn": "cn", "tw": "tw", "hk": "hk"}
_JSON_STRING_OR_BRACKET = re.compile(r'"(?:[^"\\]|\\.)*+"?|([][{}])')


class Row(NamedTuple):
    name: str
    form: str
    #: A region or a language code, as the file has it.
    language: str = ""
    decision: str = ""


def import_glossary(
    lexicon: Lexicon, rows: Iterable[Row], region: Region | None, warn: Callable[[str], None]
) -> int:
    """Stores each pair as accepted, and returns how many. An earlier decision always stands."""
    imported = 0
    with lexicon.writing():
        for row in rows:
            try:
                imported += _import_row(lexicon, row, region)
            except InputError as error:
                warn(f"not imported: {error}")
    return imported


def _import_row(lexicon: Lexicon, row: Row, region: Region | None) -> bool:
    check_decoded(f"{row.name} {row.form}")
    code = name_key(row.language).split() or ["zh"]
    if code[0] not in ("zh", "auto", *_REGIONS):
        raise InputError(f"“{row.name}” is for “{row.language}”, not for Chinese")
    region = _REGIONS.get(code[-1], region)
    is_rejected = row.decision.lower() == "rejected"
    entry = lexicon.entry(row.name, region)
    if entry is None or entry.decision == "undecided":
        if is_rejected:
            lexicon.reject(row.name, region)
        else:
            lexicon.accept(row.name, region, row.form)
        return True
    standing = form_key(entry.form or "") if entry.approved else None
    if standing != (None if is_rejected else form_key(row.form)):
        state = f"settled as {entry.form}" if entry.approved else "rejected"
        raise InputError(f"“{row.name}” as {row.form}, because it is already {state}")
    return False


def read_glossary(path: Path, layout: Layout) -> list[Row]:
    """The pairs of a table, a TBX or JSON file, or an OmegaT or calibre glossary."""
    suffix = path.suffix.lower()
    if suffix in (".tbx", ".xml"):
        rows = [Row(*term) for term in read_tbx(path)]
    elif suffix == ".json":
        rows = _from_table(_json_table(path, layout), layout)
    elif suffix in TABLE_SUFFIXES:
        cells = read_table(path, sheet=layout.sheet, encoding=layout.encoding)
        rows = _from_table(split_header(path, cells, layout), layout)
    else:
        rows = list(_from_text(read_text(path, layout.encoding)))
    rows = [row for row in rows if row.name and row.form]
    if not any(has_han(row.form) for row in rows):
        raise InputError(f"{path} has no pairs of an English name and a Chinese form")
    return rows


def _from_table(table: Table, layout: Layout) -> list[Row]:
    if not table.rows:
        return []
    columns = (
        [table.name_column(layout.column)],
        [table.form_column(layout.chinese_column)],
        table.headed({"region", "tgt lng"}),
        table.headed({"decision"}),
    )
    return [Row(*(row[found[0]] if found else "" for found in columns)) for row in table.rows]


def _json_table(path: Path, layout: Layout) -> Table:
    text = read_text(path, layout.encoding)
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


def _from_text(text: str) -> Iterator[Row]:
    """OmegaT's lines with tabs, or calibre's pairs of lines."""
    if "\t" in text:
        lines = (line for line in text.split("\n") if not line.startswith("#"))
        groups = [[restored(cell.strip()) for cell in line.split("\t")] for line in lines]
    else:
        groups = [lines_of(block) for block in re.split(r"\n\s*\n", text)]
    return (Row(*group[:2]) for group in groups if len(group) > 1)
