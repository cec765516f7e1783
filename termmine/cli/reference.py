"""`termmine reference build`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from termmine.cli import options
from termmine.lang.regions import Region

if TYPE_CHECKING:
    from termmine_adapters.reference.build import ListReport

app = options.command_app()


@app.callback(no_args_is_help=True)
def reference() -> None:
    """Make lists of names searchable, as the source reference:DIR."""


@app.command()
def build(
    lists: Annotated[list[str], typer.Argument(metavar="FILE_OR_URL...")],
    to: Annotated[Path, typer.Option(metavar="DIR", help="The store to create or add to.")],
    region: Annotated[
        Region | None, typer.Option(help="Whose forms they are, where a list does not say.")
    ] = None,
    column: options.ColumnOption = None,
    chinese_column: options.ChineseColumnOption = None,
    sheet: options.SheetOption = None,
    encoding: options.EncodingOption = None,
) -> None:
    """Store glossaries, GeoNames' alternate names, Wikidata's JSON dump and NAER's term lists.

    They may be compressed or zipped. Run it again to go on after a kill, or to take in lists that
    have changed. A bad list is reported and skipped, with exit status 3.

    \b
    Examples:
      termmine reference build alternateNamesV2.zip house-style.xlsx --to lists
      termmine find Vadodara --source dictionary --source reference:lists
    """
    from termmine.cli.status import StatusLine, counted
    from termmine.errors import InputError
    from termmine.formats.tables.columns import ReadOptions
    from termmine.settings import load_settings
    from termmine_adapters.reference.build import BuildPlan, build_reference

    plan = BuildPlan(lists, ReadOptions(column, chinese_column, sheet, encoding), region or "")
    with StatusLine() as status:
        reports = build_reference(
            plan, to, load_settings().config, lambda report: status.show(_progress(report))
        )
        for report in reports:
            if report.problem:
                status.warn(f"skipped {report.problem}")
    stored = [report for report in reports if not report.problem]
    if not stored:
        raise InputError("no list could be stored")
    for report in stored:
        skipped = f", and {counted(report.skipped, 'row')} with none" if report.skipped else ""
        added = "unchanged" if report.is_unchanged else counted(report.pairs, "pair") + skipped
        print(f"{report.name}: {added}")
    print(f"Stored {counted(len(stored), 'list')} in {to}")
    raise typer.Exit(options.PARTLY_DONE if len(stored) < len(reports) else 0)


def _progress(report: "ListReport") -> str:
    share = f"{report.share_read:.0%} read, " if report.share_read else ""
    return f"{report.name}: {share}{report.pairs:,} pairs"
