"""`termmine changes`: the forms that stronger evidence has replaced."""

from datetime import datetime
from typing import Annotated

import typer

from termmine.cli import lexicons
from termmine.cli.options import FormatOption, command_app
from termmine.errors import InputError

app = command_app()

_COLUMNS = ("name", "region", "before", "after", "time")


@app.command()
def changes(
    lexicon_path: lexicons.LexiconOption,
    undo: Annotated[
        list[str] | None,
        typer.Option(
            "--undo", metavar="NAME", help="Go back to its earlier form; may be repeated."
        ),
    ] = None,
    region: lexicons.OnlyRegionOption = None,
    output_format: FormatOption = "table",
) -> None:
    """List the forms that later evidence changed, or undo a change.

    A change that you undo is not made again.

    \b
    Examples:
      termmine changes --lexicon names.db
      termmine changes --lexicon names.db --undo Butler
    """
    from termmine.cli.tables import print_records, warn
    from termmine.lang.names import name_key
    from termmine.lexicon.store import Lexicon

    with Lexicon(lexicon_path) as lexicon:
        listed = [change for change in lexicon.changes() if region in (None, change.region)]
        if undo:
            with lexicon.writing():
                for name in dict.fromkeys(undo):
                    own = [change for change in listed if name_key(change.name) == name_key(name)]
                    if not own:
                        raise InputError(f"“{name}” has no change to undo; nothing was undone")
                    listed.remove(own[0])
                    entry = lexicon.undo(own[0].name, own[0].region)
                    warn(f"{entry.name} is {entry.form} again")
            return
    rows = (
        (c.name, c.region, c.before, c.after, f"{datetime.fromtimestamp(c.time):%Y-%m-%d %H:%M}")
        for c in listed
    )
    print_records((dict(zip(_COLUMNS, row, strict=True)) for row in rows), _COLUMNS, output_format)
