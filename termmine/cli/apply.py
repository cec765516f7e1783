"""`termmine apply`: a lexicon's forms put into English text."""

from pathlib import Path
from typing import Annotated

import typer

from termmine.cli import lexicons
from termmine.cli.options import command_app

app = command_app()


@app.command()
def apply(
    lexicon_path: lexicons.LexiconOption,
    file: Annotated[
        Path, typer.Argument(metavar="FILE", help="English text; - is standard input.")
    ] = Path("-"),
    output: lexicons.OutputOption = None,
    region: lexicons.OnlyRegionOption = None,
    min_probability: lexicons.MinProbabilityOption = 0.0,
    decisions: lexicons.DecisionOption = None,
    guesses: lexicons.GuessesOption = False,
    encoding: lexicons.EncodingOption = None,
) -> None:
    """Put a lexicon's forms into English text, before machine translation.

    Text, Markdown, HTML and SRT keep their layout; docx and EPUB come out as plain text.

    \b
    Examples:
      termmine apply chapter1.txt --lexicon names.db --output chapter1.mixed.txt
      echo "Ann met Anna" | termmine apply --lexicon names.db
    """
    from termmine.formats.documents import read_editable
    from termmine.lexicon.selection import select_pairs
    from termmine.lexicon.store import Lexicon
    from termmine.lexicon.substitution import Substituter

    selection = lexicons.selection_from(region, min_probability, decisions, guesses)
    with Lexicon(lexicon_path) as lexicon:
        entries = select_pairs(lexicon, selection)
        substituter = Substituter((entry.name, entry.form) for entry in entries if entry.form)
    text = substituter.apply(read_editable(file, encoding))
    lexicons.write_output(text.encode(), output, lexicon_path, file)
