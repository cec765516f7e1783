"""`termmine apply`: a lexicon's forms put into English text."""

from pathlib import Path
from typing import Annotated

import typer

from termmine.cli import lexicons
from termmine.cli.options import EncodingOption, command_app
from termmine.errors import InputError

app = command_app()


@app.command()
def apply(
    lexicon_path: lexicons.LexiconOption,
    file: Annotated[
        Path, typer.Argument(metavar="FILE", help="An English document; - is standard input.")
    ] = Path("-"),
    output: lexicons.OutputOption = None,
    region: lexicons.OnlyRegionOption = None,
    min_probability: lexicons.MinProbabilityOption = 0.0,
    decisions: lexicons.DecisionOption = None,
    guesses: lexicons.GuessesOption = False,
    encoding: EncodingOption = None,
) -> None:
    """Put a lexicon's forms into English text, before machine translation.

    With --output, a document keeps its format, unless the output is a .txt file. Code, addresses
    and parts of longer names are left alone.

    \b
    Examples:
      termmine apply novel.docx --lexicon names.db --output novel.mixed.docx
      echo "Ann met Anna" | termmine apply --lexicon names.db
    """
    from termmine.formats.editing.documents import edited_file, edited_text
    from termmine.formats.files import PACKAGES, UserFile, format_by_suffix
    from termmine.formats.reading import report
    from termmine.lexicon.selection import select_pairs
    from termmine.lexicon.store import Lexicon
    from termmine.manuscript.longer_names import longer_name
    from termmine.manuscript.substitution import Substituter

    selection = lexicons.selection_from(region, min_probability, decisions, guesses)
    with Lexicon(lexicon_path) as lexicon:
        entries = select_pairs(lexicon, selection)
        substituter = Substituter(((e.name, e.form) for e in entries if e.form), longer_name)
    document = UserFile.read(file, encoding)
    is_binary = document.format in (*PACKAGES, "pdf")
    wanted = format_by_suffix(output or Path())
    if is_binary and wanted in PACKAGES and wanted != document.format:
        raise InputError(f"{file} cannot be written as {output}; keep its format, or write .txt")
    if str(output or "-") == "-" or (is_binary and wanted not in (*PACKAGES, "pdf")):
        data = edited_text(document, substituter.edits).encode(errors="replace")
    else:
        data = edited_file(document, substituter.edits)
    lexicons.write_output(data, output, lexicon_path, file)
    report(file, "left longer names alone, for want of an entry", list(substituter.left_alone))
