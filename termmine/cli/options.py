"""Options that several commands share."""

from pathlib import Path
from typing import Annotated, Literal

import typer

from termmine.answers import Kind
from termmine.lang.regions import Region

Format = Literal["table", "json", "jsonl", "tsv"]

#: Exit status: the work was done in part, because a source failed.
PARTLY_DONE = 3
#: Exit status: the user pressed Ctrl-C.
INTERRUPTED = 130

NamesArgument = Annotated[list[str] | None, typer.Argument(metavar="NAME...", show_default=False)]
FormatOption = Annotated[Format, typer.Option("--format", help="How to print the results.")]
WorkersOption = Annotated[
    int | None,
    typer.Option(metavar="N", help="How many processes share a long run. [default: one a core]"),
]
InputOption = Annotated[
    Path | None,
    typer.Option("--input", metavar="FILE", help="Read them from FILE; - is standard input."),
]
ColumnOption = Annotated[
    str | None,
    typer.Option("--column", metavar="C", help="The column to read, by heading or number."),
]
ChineseColumnOption = Annotated[
    str | None, typer.Option("--chinese-column", metavar="C", help="The Chinese column, likewise.")
]
SheetOption = Annotated[
    str | None, typer.Option("--sheet", metavar="NAME", help="The sheet of a workbook.")
]
EncodingOption = Annotated[
    str | None,
    typer.Option("--encoding", metavar="NAME", help="The text's encoding, if detection errs."),
]
RegionOption = Annotated[
    Region | None, typer.Option("--region", help="Prefer the forms that this region uses.")
]
KindOption = Annotated[Kind | None, typer.Option("--kind", help="Say what the names are names of.")]
TopOption = Annotated[
    int, typer.Option("--top", min=1, metavar="K", help="Show at most K candidates each.")
]
ModelOption = Annotated[
    str, typer.Option("--model", metavar="M", help="neural, unit, phonetic, syllable or affix.")
]
SourceOption = Annotated[
    list[str] | None,
    typer.Option(
        "--source", metavar="S", help="Search S; may be repeated. See `termmine sources`."
    ),
]
OfflineOption = Annotated[bool, typer.Option("--offline", help="Open no connection.")]
MaxQueriesOption = Annotated[
    int | None,
    typer.Option("--max-queries", min=1, metavar="N", help="Send at most N queries a name."),
]
ReadPagesOption = Annotated[
    bool, typer.Option("--read-pages", help="Fetch a page when its snippet is cut off or thin.")
]
RecordOption = Annotated[
    Path | None, typer.Option("--record", metavar="DIR", help="Save every web reply in DIR.")
]
ReplayOption = Annotated[
    Path | None,
    typer.Option("--replay", metavar="DIR", help="Use the replies saved in DIR, not the network."),
]


def command_app() -> typer.Typer:
    """The `app` of a command's module. Help is plain text, which starts faster than Rich's."""
    return typer.Typer(add_completion=False, rich_markup_mode=None)
