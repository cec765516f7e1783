"""`termmine train`: refit the shipped parameters from data files."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from termmine.cli.datasets import DataArgument, IndexOption, naming_the_train_extra, pages_index
from termmine.cli.options import command_app
from termmine.cli.tables import warn

app = command_app()


class Part(StrEnum):
    """In the order of training: each may depend on those before it."""

    NAMES = "names"
    NEURAL = "neural"
    WORDS = "words"
    SPELLINGS = "spellings"
    TAGGER = "tagger"
    RANKER = "ranker"
    PARALLEL = "parallel"
    UNGLOSSED = "unglossed"
    ENTRIES = "entries"
    CHOOSER = "chooser"


@app.command()
def train(
    data: DataArgument,
    to: Annotated[Path, typer.Option(metavar="DIR", help="Where to write the parameters.")],
    only: Annotated[
        list[Part] | None, typer.Option(help="Refit just this part; may be repeated.")
    ] = None,
    index: IndexOption = None,
    seed: Annotated[int, typer.Option(min=0, help="The same seed gives the same result.")] = 0,
) -> None:
    """Refit the models from data files.

    It needs the `train` extra. The neural model takes about an hour, and the rest as long again.
    To use the result, set TERMMINE_MODEL_DIR to DIR.

    \b
    Examples:
      termmine train data --to my-models
      termmine train data --to my-models --only words --only ranker
    """
    from contextlib import ExitStack

    from termmine.errors import InputError

    if not data.is_dir():
        raise InputError(f"the data folder {data} is missing")
    to.mkdir(parents=True, exist_ok=True)
    with naming_the_train_extra(), ExitStack() as stack:
        from termmine.training import stages
        from termmine.training.stamps import stale_files
        from termmine.training.training_data import TrainingData

        def open_index(pattern: str) -> Path:
            return stack.enter_context(pages_index(data, index, pattern))

        run = TrainingData(data, open_index, seed, warn)
        for path in stages.train(run, only or list(Part), to):
            print(path, flush=True)
    for sentence in stale_files(to):
        warn(f"{sentence}; refit it too")
