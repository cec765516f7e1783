"""What every corpus reader gives."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Page:
    """A document as plain text. Its URL is its identity in an index."""

    url: str
    title: str
    text: str
