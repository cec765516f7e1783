"""`termmine export`: a lexicon as a glossary."""

import sys
from typing import Annotated

import typer

from termmine.cli import lexicons
from termmine.cli.options import command_app
from termmine.errors import InputError

app = command_app()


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
    """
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
    with Lexicon(lexicon_path) as lexicon:
        data = exports.export(lexicon, format_name, selection, language=language)
        if not any(select(lexicon, selection)):
            warn(f"none of the lexicon's {lexicon.count()} entries has a form that passes")
    lexicons.write_output(data, output, lexicon_path)
