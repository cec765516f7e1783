"""What `align` and `check` share."""

from collections.abc import Sequence
from contextlib import AbstractContextManager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

if TYPE_CHECKING:
    from termmine.workers import Worker

TranslationArgument = Annotated[
    list[Path],
    typer.Argument(
        metavar="BITEXT | ENGLISH CHINESE",
        help="A file with both languages, or a document and its translation.",
    ),
]
#: A process takes about as long to start as to work through this much of a translation.
_BYTES_A_PROCESS = 100_000


def workers_for(
    files: Sequence[Path], wanted: int | None
) -> AbstractContextManager[list["Worker"]]:
    """Started before anything is read, so that they are ready when the text is."""
    from termmine.settings import load_settings
    from termmine.workers import cores_to_use, started

    size = sum(path.stat().st_size for path in files if path.is_file())
    processes = min(cores_to_use(load_settings(workers=wanted).workers), size // _BYTES_A_PROCESS)
    return started(processes - 1, "termmine.parallel.pairs.ranking:open_service")
