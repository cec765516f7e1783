"""Parameters in plain text, for what is needed without the cost of importing numpy."""

from bisect import bisect_left
from collections.abc import Iterable, Sequence
from functools import cache
from itertools import takewhile
from pathlib import Path

from termmine.errors import TermMineError
from termmine.parameters.folder import FORMAT_VERSION, check_version, chosen_folder, path_in

_HEADER = "# TermMine table, format "


def load_table(name: str) -> list[list[str]]:
    return read_parameter_table(path_in(chosen_folder(), f"{name}.tsv"))[0]


def rows_under(name: str, key: str) -> list[list[str]]:
    """The rows whose first cell is the key, without it. The table must be sorted by that cell."""
    lines, opening = _lines_of(path_in(chosen_folder(), f"{name}.tsv")), f"{key}\t"
    later = map(lines.__getitem__, range(bisect_left(lines, opening), len(lines)))
    return [
        line.split("\t")[1:] for line in takewhile(lambda each: each.startswith(opening), later)
    ]


@cache
def _lines_of(path: Path) -> list[str]:
    return _read(path)[0]


def read_parameter_table(path: Path) -> tuple[list[list[str]], str]:
    """The rows, and the stamp that follows the version."""
    lines, stamp = _read(path)
    return [line.split("\t") for line in lines], stamp


def _read(path: Path) -> tuple[list[str], str]:
    try:
        header, *lines = path.read_text("utf-8-sig").splitlines()
        version, _, stamp = header.removeprefix(_HEADER).partition("\t")
        check_version(path, int(version))
    except ValueError as error:
        raise TermMineError(f"{path} is damaged or is not a TermMine table") from error
    return list(filter(None, lines)), stamp


def write_parameter_table(path: Path, rows: Iterable[Sequence[str]], stamp: str) -> None:
    lines = [f"{_HEADER}{FORMAT_VERSION}\t{stamp}", *map("\t".join, rows)]
    path.write_text("\n".join(lines) + "\n", "utf-8", newline="\n")
