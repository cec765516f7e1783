"""Printing rows as an aligned table, TSV or JSON."""

import json
import re
import sys
import unicodedata
from collections.abc import Iterable, Mapping, Sequence

from termmine.cli.options import Format
from termmine.formats.tables.rows import defused

_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]+")


def one_line(value: object) -> str:
    """Text from the web must not move the cursor or break a row."""
    return "" if value is None else _CONTROL.sub(" ", str(value))


def display_width(text: str) -> int:
    return sum(
        0 if unicodedata.combining(c) else 2 if unicodedata.east_asian_width(c) in "WF" else 1
        for c in text
    )


def aligned(rows: Iterable[Sequence[object]]) -> list[str]:
    """Lines whose columns line up, Chinese characters counting as two cells."""
    cells = [[one_line(value) for value in row] for row in rows]
    widths = [max(map(display_width, column)) for column in zip(*cells, strict=True)]
    return [
        "  ".join(
            cell + " " * (width - display_width(cell))
            for cell, width in zip(row, widths, strict=True)
        ).rstrip()
        for row in cells
    ]


def tsv_line(values: Iterable[object]) -> str:
    """One TSV row, with no cell that a spreadsheet would run as a formula."""
    return "\t".join(
        defused(one_line(value)) if isinstance(value, str) else one_line(value) for value in values
    )


def print_records(
    records: Iterable[Mapping[str, object]], columns: Sequence[str], output_format: Format
) -> None:
    """JSON gets each record whole; a table or TSV gets its `columns`."""
    if output_format == "json":
        print(json.dumps(list(records), ensure_ascii=False, indent=2))
    elif output_format == "jsonl":
        for record in records:
            print(json.dumps(record, ensure_ascii=False), flush=True)
    elif output_format == "tsv":
        print(tsv_line(columns))
        for record in records:
            print(tsv_line(record[column] for column in columns), flush=True)
    else:
        rows = ([record[column] for column in columns] for record in records)
        print("\n".join(aligned([columns, *rows])))


def warn(message: object) -> None:
    print(f"termmine: {one_line(message)}", file=sys.stderr)
