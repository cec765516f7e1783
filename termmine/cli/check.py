"""`termmine check`: names and terms that are rendered in two ways, or against the lexicon."""

from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from termmine.cli import lexicons, options
from termmine.cli.translations import TranslationArgument, workers_for
from termmine.lang.regions import Region

if TYPE_CHECKING:
    from termmine.parallel.checks.findings import Finding

app = options.command_app()

_COLUMNS = ("name", "problem", "form", "accepted", "count", "places", "how")
_PLACES_IN_A_TABLE = 6


@app.command()
def check(
    invocation: typer.Context,
    files: TranslationArgument,
    lexicon: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Hold the translation to the decisions in it."),
    ] = None,
    region: Annotated[
        Region | None, typer.Option(help="Use this region's translation and forms.")
    ] = None,
    column: options.ColumnOption = None,
    chinese_column: options.ChineseColumnOption = None,
    sheet: options.SheetOption = None,
    encoding: options.EncodingOption = None,
    workers: options.WorkersOption = None,
    output_format: Annotated[
        Literal[options.Format, "html"], typer.Option("--format", help="How to print the results.")
    ] = "table",
    report: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Also write them to FILE, as a web page.")
    ] = None,
) -> None:
    """Report names and terms that a translation renders in two ways, or against the lexicon.

    It exits with 1 if there are any.

    \b
    Examples:
      termmine check chapter9.xliff
      termmine check book2.en.epub book2.zh.epub --lexicon names.db --report check.html
    """
    helpers = invocation.with_resource(workers_for(files, workers))

    from termmine.cli.status import watched_job
    from termmine.cli.tables import print_records, warn
    from termmine.formats.tables.columns import ReadOptions
    from termmine.jobs.check import CheckJob, run_check
    from termmine.parallel.checks.page import report_page

    read_as = ReadOptions(column, chinese_column, sheet, encoding)
    job = CheckJob(files, lexicon=lexicon, region=region, options=read_as)
    with watched_job() as progress:
        checked = run_check(job, progress, helpers)
    findings, title = checked.findings, ", ".join(path.name for path in files)
    if output_format == "html":
        lexicons.write_output(report_page(checked, title), None)
    elif output_format in ("json", "jsonl"):
        print_records(map(_record, findings), (), output_format)
    elif findings or output_format == "tsv":
        shown = _PLACES_IN_A_TABLE if output_format == "table" else None
        rows = (row for finding in findings for row in _rows(finding, shown))
        print_records(rows, _COLUMNS, output_format)
    if report:
        lexicons.write_output(report_page(checked, title), report, *files, *filter(None, [lexicon]))
    warn(f"mentions checked: {checked.mentions}; names reported: {len(findings)}")
    raise typer.Exit(1 if findings else 0)


def _record(finding: "Finding") -> dict[str, object]:
    from dataclasses import asdict

    forms = [
        {"text": usage.form, "how": usage.how, "places": [asdict(p.segment) for p in usage.places]}
        for usage in finding.usages
    ]
    return {
        "name": finding.name,
        "problem": finding.problem,
        "accepted": finding.accepted,
        "forms": forms,
    }


def _rows(finding: "Finding", shown: int | None) -> Iterator[dict[str, object]]:
    for usage in finding.usages:
        ids = [place.segment.id for place in usage.places]
        places = ", ".join(ids[:shown]) + (", …" if shown and len(ids) > shown else "")
        accepted = ", ".join(finding.accepted)
        values = (finding.name, finding.problem, usage.form, accepted, len(ids), places, usage.how)
        yield dict(zip(_COLUMNS, values, strict=True))
