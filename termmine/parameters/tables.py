"""Finding the trained data files, and the plain-text tables among them."""

import os
from collections.abc import Iterable, Sequence
from pathlib import Path

from termmine.errors import TermMineError

FORMAT_VERSION = 1
SHIPPED = Path(__file__).parent.parent / "data"
_HEADER = "# TermMine table, format "


def data_path(file_name: str) -> Path:
    """The file in the folder TERMMINE_MODEL_DIR if it is there, else the shipped one."""
    folder = Path(os.environ.get("TERMMINE_MODEL_DIR") or SHIPPED)
    if not folder.is_dir():
        raise TermMineError(f"TERMMINE_MODEL_DIR names {folder}, which is not a folder")
    path = folder / file_name if (folder / file_name).exists() else SHIPPED / file_name
    if not path.exists():
        raise TermMineError(f"{path} is missing; `termmine train` makes it")
    return path


def check_version(path: Path, version: int) -> None:
    if version > FORMAT_VERSION:
        raise TermMineError(
            f"{path} has model format {version}, but this TermMine reads {FORMAT_VERSION}; upgrade"
        )


def read_parameter_table(path: Path) -> list[list[str]]:
    try:
        header, *lines = path.read_text("utf-8-sig").splitlines()
        check_version(path, int(header.removeprefix(_HEADER)))
    except ValueError as error:
        raise TermMineError(f"{path} is damaged or is not a TermMine table") from error
    return [line.split("\t") for line in lines if line]


def write_parameter_table(path: Path, rows: Iterable[Sequence[str]]) -> Path:
    lines = [f"{_HEADER}{FORMAT_VERSION}", *map("\t".join, rows)]
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text("\n".join(lines) + "\n", "utf-8", newline="\n")
    return path
