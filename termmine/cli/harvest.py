"""`termmine harvest`: keep a lexicon up to date."""

import re
import sys
import time
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from termmine.cli import options
from termmine.cli.lexicons import LexiconOption
from termmine.errors import InputError, TermMineError

if TYPE_CHECKING:
    from termmine.jobs.harvest import HarvestJob
    from termmine.jobs.searching import Summary

_SECONDS = {"s": 1, "m": 60, "h": 3600, "d": 86400, "w": 604800}

app = options.command_app()


@app.command()
def harvest(
    lexicon: LexiconOption,
    files: Annotated[
        list[Path] | None,
        typer.Argument(metavar="FILE", help="Lists or documents; - is standard input."),
    ] = None,
    sources: options.SourceOption = None,
    region: options.RegionOption = None,
    glossaries: Annotated[
        list[Path] | None,
        typer.Option("--import", metavar="GLOSSARY", help="Accept its pairs; may be repeated."),
    ] = None,
    discover: Annotated[
        bool, typer.Option("--discover", help="Collect every pair that the index glosses.")
    ] = False,
    max_age: Annotated[
        str, typer.Option("--max-age", metavar="TIME", help="Search again for names this old.")
    ] = "90d",
    budget: Annotated[
        int | None,
        typer.Option("--budget", min=1, metavar="N", help="Send at most N queries a run."),
    ] = None,
    max_queries: options.MaxQueriesOption = None,
    every: Annotated[
        str | None,
        typer.Option("--every", metavar="TIME", help="Stay up, and run this often: 30m, 6h, 1d."),
    ] = None,
    scheduler: Annotated[
        str | None,
        typer.Option("--scheduler", metavar="ADDRESS", help="Search on this Dask cluster."),
    ] = None,
    reading: Annotated[
        Literal["list", "document"] | None,
        typer.Option("--read-as", help="What the files are, if that is unclear."),
    ] = None,
    column: options.ColumnOption = None,
    chinese_column: options.ChineseColumnOption = None,
    sheet: options.SheetOption = None,
    encoding: options.EncodingOption = None,
    read_pages: options.ReadPagesOption = False,
    offline: options.OfflineOption = False,
    output_format: options.FormatOption = "table",
) -> None:
    """Look up the names in lists or documents, and keep them in a lexicon.

    A run searches only for names that are new, stale or failed last time, and never changes a
    person's decision. It reads text, tables, office documents, EPUB, PDF, subtitles and XLIFF.

    \b
    Examples:
      termmine harvest novel.docx --lexicon names.db
      termmine harvest names.xlsx --lexicon names.db --budget 2000 --every 1d
      termmine harvest --import glossary.csv --lexicon names.db
      termmine harvest --discover --source index:pages --lexicon names.db
    """
    from termmine.formats.reading import is_stdin
    from termmine.formats.tables.columns import ReadOptions
    from termmine.jobs.harvest import HarvestJob
    from termmine.settings import load_settings

    job = HarvestJob(
        lexicon,
        load_settings(sources=sources, region=region, max_queries=max_queries, offline=offline),
        max_age=_seconds(max_age, "--max-age"),
        files=files or (),
        glossaries=glossaries or (),
        options=ReadOptions(column, chinese_column, sheet, encoding),
        reading=reading,
        discover=discover,
        read_pages=read_pages,
        budget=budget,
        scheduler=scheduler,
    )
    if every is None:
        raise typer.Exit(options.PARTLY_DONE if _run(job, output_format).counts["failed"] else 0)
    if any(map(is_stdin, (*job.files, *job.glossaries))):
        raise InputError("--every reads its files again for each run, so - cannot be one")
    _repeat(job, output_format, max(_seconds(every, "--every"), 1))


def _seconds(text: str, option: str) -> float:
    if text == "0":
        return 0
    if match := re.fullmatch(r"(\d{1,4}(?:\.\d+)?) ?([smhdw])", text.strip().lower()):
        return float(match[1]) * _SECONDS[match[2]]
    raise InputError(f"{option} takes a time such as 45s, 30m, 6h, 1d or 2w, not “{text}”")


def _repeat(job: "HarvestJob", output_format: options.Format, interval: float) -> None:
    """A mistake ends the first run at once. Later, it may be a file that is being saved."""
    from termmine.cli.tables import warn

    started = time.monotonic()
    _run(job, output_format)
    while True:
        time.sleep(interval - (time.monotonic() - started) % interval)
        try:
            _run(job, output_format)
        except TermMineError as error:
            warn(error)


def _run(job: "HarvestJob", output_format: options.Format) -> "Summary":
    from termmine.cli.status import watched_job
    from termmine.cli.tables import aligned, print_records, warn
    from termmine.jobs.harvest import run_harvest

    with watched_job() as progress:
        summary = run_harvest(job, progress)
    for cause, count in summary.failures.most_common():
        warn(f"{count} failed, to be tried again by the next run: {cause}")
    if output_format == "table":
        rows = [
            ("changed", name, f"{after} (was {before})") if before else ("new", name, after)
            for name, before, after in summary.changes
        ]
        print(*aligned(sorted(rows)), summary.sentence(), sep="\n")
    else:
        print_records([summary.record()], summary.COUNTS, output_format)
    sys.stdout.flush()
    if progress.is_cancelled:
        raise typer.Exit(options.INTERRUPTED)
    return summary
