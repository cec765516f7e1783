"""Turning `wikipedia` or `index:DIR` into a source. Only the sources in use are imported."""

from collections.abc import AsyncIterator, Callable, Iterable
from contextlib import asynccontextmanager
from dataclasses import dataclass
from functools import cached_property
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Protocol, runtime_checkable

from termmine_adapters.config import SourceConfig
from termmine_adapters.protocol import SetupError, Snippet, Source

if TYPE_CHECKING:
    from termmine_adapters.http.network import Network
    from termmine_adapters.web.pages import Pages

ENTRY_POINTS = "termmine.sources"


class Run:
    """What the sources that are opened together share."""

    def __init__(self, config: SourceConfig) -> None:
        self.config = config

    @cached_property
    def network(self) -> "Network":
        from termmine_adapters.http.network import Network

        return Network(self.config)

    @cached_property
    def pages(self) -> "Pages":
        from termmine_adapters.web.pages import Pages

        return Pages(self.network)

    async def close(self) -> None:
        if "network" in vars(self):
            await self.network.close()


@dataclass(frozen=True, slots=True)
class SourceKind:
    """A kind of source. A package adds one by naming it in an entry point."""

    summary: str
    #: Makes the source from what follows the colon. It may raise `SetupError`.
    open: Callable[[str, Run], Source]
    #: What must follow the colon, such as URL, if anything.
    argument: str = ""
    needs_key: bool = False

    def usage(self, name: str) -> str:
        return f"{name}:{self.argument}" if self.argument else name


@runtime_checkable
class PageReader(Protocol):
    """A source that can fetch the page behind a snippet."""

    async def read(self, snippet: Snippet, phrase: str) -> tuple[Snippet, ...]:
        """The page's passages around `phrase`: none if the page is gone or closed to robots."""


def _dictionary(_argument: str, _run: Run) -> Source:
    from termmine_adapters.dictionary import DictionarySource

    return DictionarySource()


def _index(folder: str, _run: Run) -> Source:
    from termmine_adapters.index.source import IndexSource

    return IndexSource(Path(folder).expanduser())


def _reference(folder: str, _run: Run) -> Source:
    from termmine_adapters.reference.source import ReferenceSource

    return ReferenceSource(Path(folder).expanduser())


def _web(class_name: str) -> Callable[[str, Run], Source]:
    def open_source(argument: str, run: Run) -> Source:
        module = import_module(f"termmine_adapters.web.{class_name.lower()}")
        source: Source = getattr(module, class_name)(argument, run)
        return source

    return open_source


BUILT_IN = {
    "dictionary": SourceKind("CC-CEDICT and CLDR, which come with TermMine", _dictionary),
    "wikipedia": SourceKind("Wikipedia's links and text, and Wikidata's labels", _web("Wikipedia")),
    "index": SourceKind("Your pages, from `termmine index build` or `crawl`", _index, "DIR"),
    "reference": SourceKind("Your lists, from `termmine reference build`", _reference, "DIR"),
    "mediawiki": SourceKind("Any MediaWiki, by its api.php", _web("MediaWiki"), "URL"),
    "searxng": SourceKind("A SearXNG server with JSON turned on", _web("SearXNG"), "URL"),
    "elasticsearch": SourceKind(
        "An Elasticsearch or OpenSearch index", _web("Elasticsearch"), "URL"
    ),
    "brave": SourceKind("The Brave Search API", _web("Brave"), needs_key=True),
    "serper": SourceKind("Google's results through Serper", _web("Serper"), needs_key=True),
}


def source_names() -> list[str]:
    """The built-in kinds, then those that installed packages add."""
    from importlib.metadata import entry_points

    return [*BUILT_IN, *sorted(entry_points(group=ENTRY_POINTS).names - BUILT_IN.keys())]


def source_kind(name: str) -> SourceKind:
    if name in BUILT_IN:
        return BUILT_IN[name]
    from importlib.metadata import entry_points

    for entry in entry_points(group=ENTRY_POINTS, name=name):
        try:
            kind = entry.load()
        except Exception as error:  # Another package's code can fail in any way.
            raise SetupError(f"the source {name} cannot be loaded: {error!r}") from error
        if not isinstance(kind, SourceKind):
            raise SetupError(f"the source {name} cannot be loaded: {entry.value} is no SourceKind")
        return kind
    raise SetupError(f"unknown source “{name}”; the sources are {', '.join(source_names())}")


def is_local(spec: str) -> bool:
    """Whether it is built in and only reads files, so that any process may open it."""
    return spec.strip().partition(":")[0] in ("dictionary", "index", "reference")


def key_variable(name: str) -> str:
    return f"TERMMINE_{name.upper()}_KEY"


@asynccontextmanager
async def open_sources(
    specs: Iterable[str], config: SourceConfig
) -> AsyncIterator[tuple[Source, ...]]:
    """The sources, in order and each once. Raises `SetupError`; opens no connection."""
    if config.record and config.replay:
        raise SetupError("a run can record or replay, but not both")
    if config.replay and not config.replay.is_dir():
        raise SetupError(f"there is no recording at {config.replay}")
    if config.record:
        config.record.mkdir(parents=True, exist_ok=True)
    run = Run(config)
    try:
        yield tuple(_open(spec, run) for spec in dict.fromkeys(specs))
    finally:
        await run.close()


def _open(spec: str, run: Run) -> Source:
    name, _, argument = spec.strip().partition(":")
    kind = source_kind(name)
    if bool(argument) != bool(kind.argument):
        raise SetupError(f"the source {name} is written as {kind.usage(name)}")
    config = run.config
    if kind.needs_key and not (config.keys.get(name) or config.replay or config.offline):
        raise SetupError(f"the source {name} needs a key: set {key_variable(name)}")
    return kind.open(argument, run)
