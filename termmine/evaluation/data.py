"""Reading the data files that training and evaluation use."""

import atexit
import shutil
import tempfile
from pathlib import Path

from termmine.errors import InputError
from termmine.formats.decoding import decode

REFERENCE = "reference/*.tsv.gz"


def read_rows(path: Path, *columns: str) -> list[dict[str, str]]:
    """The rows of a TSV file with a header and no quoting, which must have `columns`."""
    if not path.is_file():
        raise InputError(f"the data file {path} is missing")
    lines = decode(path.read_bytes()).replace("\r", "\n").split("\n")
    table = [[cell.strip() for cell in line.split("\t")] for line in lines if line.strip()]
    header = table[0] if table else []
    if missing := [column for column in columns if column not in header]:
        raise InputError(f"{path} has no column “{missing[0]}”")
    padding = [""] * len(header)
    return [dict(zip(header, cells + padding, strict=False)) for cells in table[1:]]


def lasting_folder() -> Path:
    """A temporary one, which lasts until the process ends."""
    folder = Path(tempfile.mkdtemp())
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return folder


def reference_store(data: Path) -> Path | None:
    """A store of the reference lists, if there are any."""
    from termmine_adapters.reference.build import BuildPlan, build_reference

    if not any(data.glob(REFERENCE)):
        return None
    folder = lasting_folder()
    build_reference(BuildPlan(sorted(map(str, data.glob(REFERENCE)))), folder)
    return folder
