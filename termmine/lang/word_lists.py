"""The word lists in `resources/`, one for each concept.

A list is TSV with a header, and lines that start with # are comments. A cell may hold several
items with commas between them. Those of the first column share the rest of their row.
"""

from functools import cache
from pathlib import Path

_RESOURCES = Path(__file__).with_name("resources")


@cache
def read_list(name: str, folder: Path = _RESOURCES) -> list[dict[str, str]]:
    """A row for each item of the first column."""
    lines = (folder / f"{name}.tsv").read_text("utf-8-sig").splitlines()
    header, *rows = (line.split("\t") for line in lines if line.strip() and line[0] != "#")
    return [
        dict(zip(header, [item, *map(str.strip, rest), *[""] * len(header)], strict=False))
        for first, *rest in rows
        for item in items_of(first) or [""]
    ]


def items_of(cell: str) -> list[str]:
    return [item.strip() for item in cell.split(",") if item.strip()]


def listed(name: str, column: str = "english", /, **wanted: str) -> frozenset[str]:
    """A column's items, from the rows that have the wanted values."""
    rows = (row for row in read_list(name) if wanted.items() <= row.items())
    return frozenset(item for row in rows for item in items_of(row[column]))


def paired(name: str, column: str, **wanted: str) -> dict[str, str]:
    """From each item of the first column to its cell in another, where that is filled."""
    rows = (row for row in read_list(name) if wanted.items() <= row.items())
    return {next(iter(row.values())): row[column] for row in rows if row[column]}
