"""`termmine cache`."""

from contextlib import closing
from typing import TYPE_CHECKING

import typer

from termmine.cli.options import FormatOption, command_app

if TYPE_CHECKING:
    from termmine_cache.store import ReplyCache

app = command_app()


@app.callback(invoke_without_command=True)
def cache(context: typer.Context) -> None:
    """Show or clear the cache of replies from the web.

    \b
    Examples:
      termmine cache info
      termmine cache clear
    """
    if context.invoked_subcommand is None:
        info()


@app.command()
def info(output_format: FormatOption = "table") -> None:
    """Show where the cache is, how full it is, and its limits."""
    from termmine.cli.tables import print_records

    with closing(_reply_cache()) as replies:
        usage = replies.usage()
    record = {
        "folder": str(replies.folder),
        "replies": usage.replies,
        "megabytes": round(usage.size / 1e6, 1),
        "max_megabytes": replies.megabytes,
        "days_kept": replies.days,
    }
    print_records([record], list(record), output_format)


@app.command()
def clear() -> None:
    """Remove every cached reply. Recordings are not touched."""
    replies = _reply_cache()
    replies.clear()
    print(f"Cleared {replies.folder}")


def _reply_cache() -> "ReplyCache":
    from termmine.settings import load_settings
    from termmine_cache.store import ReplyCache

    config = load_settings().config
    assert config.cache_dir, "the settings always name a folder"
    return ReplyCache(config.cache_dir, megabytes=config.cache_megabytes, days=config.cache_days)
