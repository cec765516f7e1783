"""Where fitted parameters are kept, and which version of their format this is."""

import os
from pathlib import Path

from termmine.errors import TermMineError

FORMAT_VERSION = 3
SHIPPED = Path(__file__).parent.parent / "data"
#: What format 1 called a file.
_FORMER_NAMES = {"translations.npz": "glossary.npz"}


def chosen_folder() -> Path:
    """The folder that TERMMINE_MODEL_DIR names, or else the shipped one."""
    folder = Path(os.environ.get("TERMMINE_MODEL_DIR") or SHIPPED)
    if not folder.is_dir():
        raise TermMineError(f"TERMMINE_MODEL_DIR names {folder}, which is not a folder")
    return folder


def path_in(folder: Path, file_name: str) -> Path:
    """The folder's own file if it has one, or else the shipped one."""
    former_name = _FORMER_NAMES.get(file_name, file_name)
    for path in (folder / file_name, folder / former_name, SHIPPED / file_name):
        if path.exists():
            return path
    raise TermMineError(f"{path} is missing; `termmine train` makes it")


def check_version(path: Path, version: int) -> None:
    if version > FORMAT_VERSION:
        raise TermMineError(
            f"{path} has model format {version}, but this TermMine reads {FORMAT_VERSION}; upgrade"
        )
