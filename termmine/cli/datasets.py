"""The data folder that `train` and `evaluate` read."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated

import typer

from termmine.cli.tables import warn
from termmine.errors import InputError, TermMineError

DataArgument = Annotated[
    Path, typer.Argument(metavar="DATA", help="The folder with names/, web/ and parallel/.")
]
IndexOption = Annotated[
    Path | None,
    typer.Option("--index", metavar="DIR", help="An index of DATA/web/pages, to save making one."),
]

_TRAINING_PACKAGES = ("jieba", "scipy", "torch")


@contextmanager
def pages_index(data: Path, existing: Path | None) -> Iterator[Path]:
    from tempfile import TemporaryDirectory

    from termmine_adapters.corpus.files import find_files
    from termmine_adapters.index.build import build_index

    if existing:
        yield existing
        return
    pages = data / "web" / "pages"
    if not pages.is_dir():
        raise InputError(f"the folder {pages} is missing")
    warn(f"indexing {pages}")
    with TemporaryDirectory() as folder:
        files = find_files([pages]).files
        build_index(files, Path(folder), on_progress=lambda _: None, on_problem=warn)
        yield Path(folder)


@contextmanager
def naming_the_train_extra() -> Iterator[None]:
    try:
        yield
    except ModuleNotFoundError as error:
        if error.name not in _TRAINING_PACKAGES:
            raise
        message = f"this needs {error.name}; install TermMine with the `train` extra"
        raise TermMineError(message) from error
