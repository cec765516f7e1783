"""`termmine train`: refit the shipped parameters from data files."""

import os
from collections.abc import Iterator, Sequence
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
    RANKER = "ranker"
    PARALLEL = "parallel"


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

    It needs the `train` extra. The neural model takes about an hour, and the rest some minutes.
    To use the result, set TERMMINE_MODEL_DIR to DIR.

    \b
    Examples:
      termmine train data --to my-models
      termmine train data --to my-models --only words --only ranker
    """
    from termmine.errors import InputError

    if not data.is_dir():
        raise InputError(f"the data folder {data} is missing")
    to.mkdir(parents=True, exist_ok=True)
    # Later parts are fitted on top of the earlier ones that were just written.
    os.environ["TERMMINE_MODEL_DIR"] = str(to)
    with naming_the_train_extra():
        for path in _train(only or list(Part), data, index, to, seed):
            print(path, flush=True)


def _train(
    parts: Sequence[Part], data: Path, index: Path | None, to: Path, seed: int
) -> Iterator[Path]:
    from termmine.training.name_models import TRAINERS

    for name, trainer in TRAINERS.items():
        if (Part.NEURAL if name == "neural" else Part.NAMES) in parts:
            yield from trainer(data, to, seed, warn)
    if Part.WORDS in parts or Part.RANKER in parts:
        from termmine.training.ranker import train_rankers, train_words
        from termmine_adapters.index.source import IndexSource

        with pages_index(data, index) as folder:
            if Part.WORDS in parts:
                yield from train_words(data, IndexSource(folder), to)
            if Part.RANKER in parts:
                yield from train_rankers(data, IndexSource(folder), to, seed, warn)
    if Part.PARALLEL in parts:
        from termmine.training.parallel import train_parallel

        yield train_parallel(data, to, seed=seed)
