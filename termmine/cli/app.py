"""The `termmine` command. A subcommand's module is imported only when it is needed."""

import gc
import io
import logging
import os
import sys
from importlib import import_module
from typing import Annotated, Any

import typer
from typer.core import TyperGroup

from termmine.errors import InputError, TermMineError
from termmine.version import __version__

#: Each is a module of this package with a `typer.Typer` called `app`.
COMMANDS = (
    "find",
    "transliterate",
    "back",
    "verify",
    "harvest",
    "changes",
    "export",
    "apply",
    "serve",
    "mcp",
    "align",
    "check",
    "index",
    "crawl",
    "reference",
    "sources",
    "cache",
    "train",
    "evaluate",
)


class _LazyGroup(TyperGroup):
    def list_commands(self, ctx: Any) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: Any, cmd_name: str) -> Any:
        if cmd_name not in COMMANDS:
            return None
        command = typer.main.get_command(import_module(f"termmine.cli.{cmd_name}").app)
        command.name = cmd_name
        # Otherwise the list of commands cuts each summary short.
        command.short_help = (command.help or "").partition("\n\n")[0]
        return command


app = typer.Typer(
    cls=_LazyGroup,
    no_args_is_help=True,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)


def _print_version(asked: bool) -> None:
    if asked:
        print(f"termmine {__version__}")
        raise typer.Exit


@app.callback()
def termmine(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Show the version.")
    ] = False,
) -> None:
    """Find the Chinese form that people really use for a name, with evidence.

    \b
    Examples:
      termmine find Parthian
      termmine transliterate "Mary Shelley" --region tw
      termmine harvest novel.docx --lexicon names.db
    """


def main() -> None:
    # The models' matrices are small: BLAS threads cost more to start than they save.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Loading the models makes many objects and little garbage.
    gc.set_threshold(50_000)
    _prepare_streams()
    logging.basicConfig(format="termmine: %(message)s")
    try:
        app(prog_name="termmine")
    except Exception as error:
        status = _exit_status(error)
        if status is None:
            raise
        print(f"termmine: {_describe(error)}", file=sys.stderr)
        sys.exit(status)
    finally:
        # Or else they would all be searched for garbage once more, on the way out.
        gc.freeze()


def _prepare_streams() -> None:
    """Pipes and files get UTF-8 whatever the locale; a terminal gets what it can show."""
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:
            # Python gives None for a stream that was closed.
            setattr(sys, name, io.TextIOWrapper(io.FileIO(os.devnull, "w")))
        stream = getattr(sys, name)
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="replace")


def _exit_status(error: Exception) -> int | None:
    from termmine_adapters.protocol import SourceError

    if isinstance(error, InputError):
        return 2
    return 1 if isinstance(error, TermMineError | SourceError | OSError) else None


def _describe(error: Exception) -> str:
    if isinstance(error, OSError) and error.strerror:
        return f"{error.filename}: {error.strerror}" if error.filename else error.strerror
    return str(error)
