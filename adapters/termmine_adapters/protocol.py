"""What the engine asks of a source, and what a source gives back."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Literal, Protocol, runtime_checkable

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
    #: A `link` joins two titles of a wiki. A `standard` prescribes its forms. A `reference` is a
    #: row of some list, and an `alias` one that gives only another name for the thing.
    kind: Literal["dictionary", "link", "standard", "reference", "alias"] = "dictionary"
    #: This sense's place among those of the Chinese, from 0, and how many there are. A list counts
    #: the forms that it has for the English instead.
    sense: int = 0
    senses: int = 1
    #: Which of the source's works has it, if there are several.
    work: str = ""
    #: What the English names, if the work says: person, place, organisation, work or term.
    names_a: str = ""
    #: The name that was asked for, if the work redirects that to `english`.
    redirected_from: str = ""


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


@runtime_checkable
class LinkSource(Protocol):
    """A source that looks names up in bulk, for far less than searching its text would cost."""

    def expect(self, names: Iterable[str]) -> None:
        """These will be asked for soon, in this order."""

    async def links(self, name: str) -> Results | None:
        """The entries for what the name chiefly means; None if this source has no links at all."""

    async def namesakes(self, name: str) -> Results:
        """The entries for all else that bears it, each with a note that tells which."""


@runtime_checkable
class SoundSource(Protocol):
    """A source that can list the spelt names in its text by how they sound."""

    async def names_like(self, forms: Iterable[str]) -> Mapping[str, int] | None:
        """Folded runs of text with a part that begins to sound as one of the forms does.

        Each has a count of its passages. None if the source must be rebuilt to know them.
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
