"""`termmine serve`: the review page."""

from pathlib import Path
from typing import Annotated

import typer

from termmine.cli import options

app = options.command_app()


@app.command()
def serve(
    lexicon: Annotated[
        Path | None, typer.Option("--lexicon", metavar="FILE", help="The lexicon to review.")
    ] = None,
    host: Annotated[
        str,
        typer.Option(
            "--host", metavar="ADDRESS", help="Any but loopback gets a link with a token."
        ),
    ] = "127.0.0.1",
    port: Annotated[
        int, typer.Option("--port", min=0, max=65535, metavar="N", help="0 takes any free port.")
    ] = 8737,
    sources: options.SourceOption = None,
    region: options.RegionOption = None,
    max_queries: options.MaxQueriesOption = None,
    read_pages: options.ReadPagesOption = False,
    offline: options.OfflineOption = False,
) -> None:
    """Look names up and review a lexicon in the browser.

    It prints the link to open. Each decision is saved at once, even while a harvest runs.

    \b
    Examples:
      termmine serve
      termmine serve --lexicon names.db --source index:pages
    """
    import asyncio
    from contextlib import suppress

    from termmine.api import Finder
    from termmine.cli.tables import warn
    from termmine.review.server import serving
    from termmine.review.workspace import Workspace
    from termmine.settings import load_settings

    finder = Finder(
        sources, region=region, max_queries=max_queries, read_pages=read_pages, offline=offline
    )
    workspace = Workspace(finder, lexicon, load_settings(region=region).region)

    async def run() -> None:
        async with finder, serving(workspace, host, port) as link:
            print(link, flush=True)
            if "token=" in link:
                warn("whoever has this link can use the page, and the connection is not encrypted")
            warn("open the link in a browser; Ctrl-C stops the server")
            await asyncio.Event().wait()

    with suppress(KeyboardInterrupt):
        asyncio.run(run())
