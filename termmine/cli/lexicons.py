"""What the commands that use a lexicon share."""

import math
import sys
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, get_args

import typer

from termmine.errors import InputError
from termmine.lang.regions import Region

if TYPE_CHECKING:
    from termmine.lexicon.selection import Selection


class DecisionChoice(StrEnum):
    """The values of `--decision`."""

    UNDECIDED = "undecided"
    ACCEPTED = "accepted"
    CORRECTED = "corrected"
    REJECTED = "rejected"


LexiconOption = Annotated[Path, typer.Option("--lexicon", metavar="FILE", help="The lexicon.")]
OnlyRegionOption = Annotated[
    Region | None, typer.Option("--region", help="Use this region's forms only.")
]
MinProbabilityOption = Annotated[
    float,
    typer.Option(
        "--min-probability",
        min=0,
        max=1,
        metavar="P",
        show_default=False,
        help="Leave out undecided forms that are less likely than P.",
    ),
]
DecisionOption = Annotated[
    list[DecisionChoice] | None,
    typer.Option(
        "--decision",
        metavar="D",
        help="Use undecided, accepted, corrected or rejected entries; may be repeated."
        " [default: all but rejected]",
    ),
]
GuessesOption = Annotated[
    bool, typer.Option("--guesses", help="Also use a model's guess where no source had a form.")
]
OutputOption = Annotated[
    Path | None,
    typer.Option("--output", metavar="FILE", help="Write to FILE instead of standard output."),
]


def selection_from(
    region: Region | None,
    min_probability: float,
    decisions: list[DecisionChoice] | None,
    guesses: bool,
) -> "Selection":
    from termmine.lexicon.entries import Decision
    from termmine.lexicon.selection import NOT_REJECTED, Selection
    from termmine.settings import load_settings

    if math.isnan(min_probability):
        raise InputError("--min-probability must be a number from 0 to 1")
    chosen = tuple(decision for decision in get_args(Decision) if decision in (decisions or ()))
    region = load_settings(region=region).region
    return Selection(region, min_probability, chosen or NOT_REJECTED, guesses)


def write_output(data: bytes, output: Path | None, *inputs: Path) -> None:
    """A file is replaced whole or not at all, and never if it is one of the `inputs`."""
    if output is None or str(output) == "-":
        if sys.stdout.isatty():
            sys.stdout.write(data.decode("utf-8-sig"))
        else:
            sys.stdout.buffer.write(data)
        sys.stdout.flush()
    elif output.exists() and any(path.exists() and output.samefile(path) for path in inputs):
        raise InputError(f"writing would overwrite {output}, which is an input")
    else:
        from termmine.formats.writing import replace_file

        replace_file(output, data)
