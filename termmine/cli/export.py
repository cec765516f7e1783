"""`termmine export`: a lexicon as a glossary."""

import sys
from dataclasses import replace
from enum import StrEnum
from typing import Annotated, Literal, get_args

import typer

from termmine.cli import lexicons
from termmine.cli.options import command_app
from termmine.errors import InputError

app = command_app()


class KindChoice(StrEnum):
    """The values of `--kind`."""

    PERSON = "person"
    PLACE = "place"
    ORGANISATION = "organisation"
    WORK = "work"
    TERM = "term"
    OTHER = "other"


@app.command()
def export(
    lexicon_path: lexicons.LexiconOption,
    format_name: Annotated[
        str | None,
        typer.Option(
            "--format", metavar="F", help="One of those above. [default: by --output, or tsv]"
        ),
    ] = None,
    output: lexicons.OutputOption = None,
    region: lexicons.OnlyRegionOption = None,
    min_probability: lexicons.MinProbabilityOption = 0.0,
    decisions: lexicons.DecisionOption = None,
    guesses: lexicons.GuessesOption = False,
    language: Annotated[
        str,
        typer.Option(
            "--language", metavar="CODE", help="The code that the tool expects for Chinese."
        ),
    ] = "",
    min_count: Annotated[
        int,
        typer.Option(
            "--min-count",
            min=0,
            metavar="N",
            show_default=False,
            help="Leave out names that the documents use fewer than N times.",
        ),
    ] = 0,
    kinds: Annotated[
        list[KindChoice] | None,
        typer.Option("--kind", metavar="K", help=f"Only {', '.join(KindChoice)}; may be repeated."),
    ] = None,
    order: Annotated[
        Literal["name", "count"], typer.Option("--order", help="count puts the most used first.")
    ] = "name",
) -> None:
    """Write a lexicon as a spreadsheet, or as a translation tool's glossary.

    \b
    Formats:
      csv, tsv, xlsx, json, tbx
      omegat, weblate, deepl, google, babeldoc, immersive, linguagacha, ainiee, calibre

    \b
    Examples:
      termmine export --lexicon names.db --output names.xlsx
      termmine export --lexicon names.db --format deepl --region tw --min-probability 0.9
      termmine export --lexicon novel.db --format linguagacha --guesses --min-count 3
    """
    from termmine.answers import EntryKind
    from termmine.cli.tables import warn
    from termmine.lexicon import exports
    from termmine.lexicon.selection import select
    from termmine.lexicon.store import Lexicon

    if format_name is None:
        format_name = output.suffix.lower().removeprefix(".") if output else "tsv"
        if format_name not in exports.FORMATS:
            raise InputError(f"the name {output} does not tell the format; give --format")
    if format_name == "xlsx" and str(output or "-") == "-" and sys.stdout.isatty():
        raise InputError("a terminal cannot show xlsx; give --output")
    selection = lexicons.selection_from(region, min_probability, decisions, guesses)
    wanted = tuple(kind for kind in get_args(EntryKind) if kind in (kinds or ()))
    selection = replace(selection, min_count=min_count, kinds=wanted)
    with Lexicon(lexicon_path) as lexicon:
        data = exports.export(lexicon, format_name, selection, language=language, order=order)
        if not any(select(lexicon, selection)):
            warn(f"none of the lexicon's {lexicon.count()} entries has a form that passes")
        if notice := exports.left_out_notice(lexicon, selection):
            warn(f"{notice}. Add --guesses to include them, or accept them in `termmine serve`")
    if caution := exports.FORMATS[format_name].caution:
        warn(caution)
    lexicons.write_output(data, output, lexicon_path)
