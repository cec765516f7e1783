"""Parameters in plain text, for what is needed without the cost of importing numpy."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from termmine.errors import TermMineError
from termmine.parameters.folder import FORMAT_VERSION, check_version, chosen_folder, path_in

_HEADER = "# TermMine table, format "


def load_table(name: str) -> list[list[str]]:
    return read_parameter_table(path_in(chosen_folder(), f"{name}.tsv"))[0]


def read_parameter_table(path: Path) -> tuple[list[list[str]], str]:
    """The rows, and the stamp that follows the version."""
    try:
        header, *lines = path.read_text("utf-8-sig").splitlines()
        version, _, stamp = header.removeprefix(_HEADER).partition("\t")
        check_version(path, int(version))
    except ValueError as error:
        raise TermMineError(f"{path} is damaged or is not a TermMine table") from error
    return [line.split("\t") for line in lines if line], stamp


def write_parameter_table(path: Path, rows: Iterable[Sequence[str]], stamp: str) -> None:
    lines = [f"{_HEADER}{FORMAT_VERSION}\t{stamp}", *map("\t".join, rows)]
    path.write_text("\n".join(lines) + "\n", "utf-8", newline="\n")
