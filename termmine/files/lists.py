"""Lists with one name a line."""

from pathlib import Path

from termmine.files.reading import read_text


def read_lines(path: Path, encoding: str | None = None) -> list[str]:
    """The lines that are not blank, trimmed, in order. `-` is standard input."""
    return lines_of(read_text(path, encoding))


def lines_of(text: str) -> list[str]:
    return [line for line in map(str.strip, text.splitlines()) if line]
