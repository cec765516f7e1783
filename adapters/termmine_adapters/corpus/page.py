"""What every corpus reader gives."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Page:
    """A document as plain text. Its URL is its identity in an index."""

    url: str
    title: str
    text: str


@dataclass(frozen=True, slots=True)
class Problem:
    """A file, or a part of one, that could not be read."""

    reason: str


class BadFileError(Exception):
    """Nothing more can be read from a file."""
