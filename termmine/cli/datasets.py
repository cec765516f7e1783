"""The data folder that `train` and `evaluate` read."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated

import typer

from termmine.cli.tables import warn
from termmine.errors import InputError, TermMineError
from termmine.evaluation.gold import WEB_PAGES

DataArgument = Annotated[
    Path, typer.Argument(metavar="DATA", help="The folder with names/, web/ and the rest.")
]
IndexOption = Annotated[
    Path | None,
    typer.Option("--index", metavar="DIR", help="An index of DATA/web/pages, to save making one."),
]

_TRAINING_PACKAGES = (
    "babel",
    "gruut_lang_en",
    "jieba",
    "scipy",
    "torch",
    "transformers",
    "wordfreq",
)


@contextmanager
def pages_index(data: Path, existing: Path | None, pattern: str = WEB_PAGES) -> Iterator[Path]:
    """`existing` stands in for the web's pages only."""
    from tempfile import TemporaryDirectory

    from termmine_adapters.corpus.files import find_files
    from termmine_adapters.index.build import build_index

    if existing and pattern == WEB_PAGES:
        yield existing
        return
    if not (pages := sorted(data.glob(pattern))):
        raise InputError(f"the pages {data / pattern} are missing")
    warn(f"indexing {data / pattern}")
    with TemporaryDirectory() as folder:
        files = find_files(pages).files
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
