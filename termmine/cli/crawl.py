"""`termmine crawl`."""

import math
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from termmine.cli.options import PARTLY_DONE, RecordOption, ReplayOption, command_app

if TYPE_CHECKING:
    from termmine_adapters.crawler.crawl import CrawlProgress

app = command_app()


@app.command()
def crawl(
    urls: Annotated[list[str], typer.Argument(metavar="URL...", help="Where to start.")],
    to: Annotated[Path, typer.Option(metavar="DIR", help="The index to create or add to.")],
    max_pages: Annotated[
        int, typer.Option(min=1, metavar="N", help="Fetch at most N pages for each URL.")
    ] = 1000,
    delay: Annotated[
        float,
        typer.Option(
            min=0, max=3600, metavar="SECONDS", help="Least time between requests to one site."
        ),
    ] = 1.0,
    allow_private: Annotated[
        bool, typer.Option("--allow-private", help="Follow redirects to private addresses.")
    ] = False,
    record: RecordOption = None,
    replay: ReplayOption = None,
) -> None:
    """Fill an index from sites that you trust.

    A crawl stays in each URL's folder and obeys robots.txt. Run it again to go on where it
    stopped or, once it has finished, to fetch what has changed.

    \b
    Examples:
      termmine crawl https://example.org/news/ --to my-index
      termmine find Parthian --source index:my-index
    """
    import asyncio

    from termmine.cli.status import StatusLine, counted
    from termmine.errors import InputError, TermMineError
    from termmine.settings import load_settings
    from termmine_adapters.crawler.crawl import CrawlPlan
    from termmine_adapters.crawler.crawl import crawl as run_crawl

    if math.isnan(delay):
        raise InputError("--delay must be a number of seconds")
    if record and replay:
        raise InputError("give --record or --replay, not both")
    config = load_settings(record=record, replay=replay).config
    with StatusLine() as status:
        done = asyncio.run(
            run_crawl(
                CrawlPlan(urls, max_pages, delay, allow_private),
                to,
                config,
                on_progress=lambda progress: status.show(f"crawling: {_describe(progress)}"),
                on_problem=status.warn,
            )
        )
    if done.fates["failed"] == done.fates.total():
        raise TermMineError("no page could be fetched")
    print(f"Crawled {counted(done.fates.total(), 'page')} into {to}: {_describe(done)}")
    if done.waiting:
        print(f"{counted(done.waiting, 'page')} still to fetch; run it again to go on")
    if done.fates["failed"]:
        raise typer.Exit(PARTLY_DONE)


def _describe(progress: "CrawlProgress") -> str:
    return ", ".join(f"{count:,} {fate}" for fate, count in progress.fates.most_common())
