"""What the engine asks of a source, and what a source gives back."""

from dataclasses import dataclass
from typing import Literal, Protocol

from termmine.errors import InputError

SnippetKind = Literal["text", "dictionary", "link"]


@dataclass(frozen=True, slots=True)
class Query:
    """Pages that hold `phrase` and each string of `also`. All of it is text, never operators."""

    phrase: str
    also: tuple[str, ...] = ()

    def __str__(self) -> str:
        return " ".join((self.phrase, *self.also))


@dataclass(frozen=True, slots=True)
class Snippet:
    """A piece of a page as plain text, in the script that the page uses.

    One of the kind `dictionary` or `link` that is written as `帕提亚人（Parthian）` is read as a
    `SourceEntry`, with its title as the note. `region` is set only when the source knows it, as a
    wiki does for a variant. `cut` says that the page may continue a word or sentence that the
    snippet breaks off.
    """

    url: str
    text: str
    title: str = ""
    kind: SnippetKind = "text"
    region: str | None = None
    cut: bool = False


@dataclass(frozen=True, slots=True)
class SourceEntry:
    """A pair that somebody asserts, whole: a dictionary's sense, or two linked titles."""

    english: str
    chinese: str
    url: str
    #: What the work says of the pair, such as "(slang)" or "capital of Peru".
    note: str = ""
    region: str | None = None
    #: The form in Traditional characters, if `chinese` is Simplified and the work gives both.
    traditional: str = ""
    #: A `link` joins two titles of a wiki. A `standard` prescribes its forms.
    kind: Literal["dictionary", "link", "standard"] = "dictionary"
    #: This sense's place among those of the Chinese, from 0, and how many there are.
    sense: int = 0
    senses: int = 1


@dataclass(frozen=True, slots=True)
class Results:
    """One page of results, best first. `total` counts all hits, where the source reports that."""

    snippets: tuple[Snippet, ...]
    total: int | None = None
    more: bool = False
    entries: tuple[SourceEntry, ...] = ()


@dataclass(frozen=True, slots=True)
class Capabilities:
    """What a source can do, which the engine plans from."""

    page_size: int = 10
    hit_counts: bool = False
    #: How many documents the hit counts are out of, if that is known.
    documents: int | None = None
    #: Whether a query's `also` narrows the results. If not, one query sees all there is.
    anchors: bool = True
    requests_per_second: float | None = None
    #: Whether the service's terms let its replies be kept on disk.
    storable: bool = True
    remote: bool = True


class Source(Protocol):
    """Somewhere to search for Chinese text."""

    @property
    def name(self) -> str:
        """How the source is shown to the user. It never holds a key or a password."""

    @property
    def capabilities(self) -> Capabilities: ...

    async def search(self, query: Query, *, page: int = 0, limit: int | None = None) -> Results:
        """Page number `page` of the results, with `limit` hits a page (at most `page_size`).

        `limit=0` asks for the hit count alone. A failure raises `SourceError`; it is never
        returned as an empty result.
        """


class SourceError(Exception):
    """A source could not answer."""

    def __init__(self, source: str, reason: str) -> None:
        super().__init__(source, reason)
        self.source = source
        self.reason = reason

    def __str__(self) -> str:
        return f"{self.source}: {self.reason}"


class SourceUnreachableError(SourceError):
    """No connection to the source could be made, or none may be opened."""


class SetupError(InputError):
    """What the user asked for cannot be set up: an unknown source, a missing key or index."""
