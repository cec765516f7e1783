"""`termmine mcp`: TermMine as a set of tools for an assistant."""

from pathlib import Path
from typing import Annotated

import typer

from termmine.cli import options
from termmine.errors import InputError

app = options.command_app()


@app.command()
def mcp(
    lexicon: Annotated[
        Path | None, typer.Option(metavar="FILE", help="The lexicon to consult. It is only read.")
    ] = None,
    sources: options.SourceOption = None,
    region: options.RegionOption = None,
    max_queries: options.MaxQueriesOption = None,
    offline: options.OfflineOption = False,
) -> None:
    """Serve find, verify, back and a passage's glossary to an assistant.

    It speaks the Model Context Protocol on standard input and output, and needs the mcp extra.

    \b
    Examples:
      termmine mcp --lexicon names.db
    """
    import asyncio
    from importlib.util import find_spec

    if find_spec("mcp") is None:
        raise InputError("this needs the mcp extra: pip install 'termmine[mcp]'")

    from termmine.api import Finder
    from termmine.assistant import Tools, server_for
    from termmine.lexicon.store import Lexicon
    from termmine.settings import load_settings

    if lexicon:
        Lexicon(lexicon).close()

    async def run() -> None:
        async with Finder(sources, region=region, max_queries=max_queries, offline=offline) as own:
            tools = Tools(own, lexicon, load_settings(region=region).region)
            await server_for(tools).run_stdio_async()

    asyncio.run(run())
