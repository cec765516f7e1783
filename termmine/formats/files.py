"""A user's file, read once, with the format that its content or else its suffix shows."""

import re
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Literal, Self

from termmine.formats.decoding import declared_in_html, decode
from termmine.formats.reading import ZipPackage, check_lengths, decode_text, read_bytes

Format = Literal[
    "text", "table", "json", "markdown", "html", "xml", "srt", "vtt", "ass",
    "tmx", "xliff", "po", "tbx", "docx", "pptx", "xlsx", "odf", "epub", "pdf",
]  # fmt: skip

PACKAGES: tuple[Format, ...] = ("docx", "pptx", "xlsx", "odf", "epub")
SUBTITLES: tuple[Format, ...] = ("srt", "vtt", "ass")
EXCHANGES: tuple[Format, ...] = ("tmx", "xliff", "po")

SUFFIXES: dict[Format, str] = {
    "table": "csv tsv tab",
    "json": "json jsonl",
    "markdown": "md markdown",
    "html": "html htm xhtml",
    "xml": "xml",
    "srt": "srt sbv",
    "vtt": "vtt",
    "ass": "ass ssa",
    "tmx": "tmx",
    "xliff": "xlf xliff sdlxliff mqxliff mxliff",
    "po": "po pot",
    "tbx": "tbx",
    "docx": "docx docm",
    "pptx": "pptx",
    "xlsx": "xlsx xlsm",
    "odf": "odt ods odp",
    "epub": "epub",
    "pdf": "pdf",
}
_BY_SUFFIX = {f".{each}": kind for kind, own in SUFFIXES.items() for each in own.split()}

_HEAD_BYTES = 8192
_PROLOG = r"\A(?:\s++|<\?[^>]*+>|<!--.*?-->|<!DOCTYPE[^>]*+>)*+"
#: What no file of another format starts with, whatever its suffix says.
_SURE_SIGNS: dict[Format, str] = {
    "vtt": r"\A\s*WEBVTT\b",
    "ass": r"\A\s*(?:;[^\n]*\s*)*\[(?:Script Info|Events)\]",
    "srt": r"\A\s*(?:\d+\s+)?[\d:]+[.,:]\d+(?: *--> *\d|,\d+:\d\d:)",
    "tmx": rf"{_PROLOG}<tmx\b",
    "xliff": rf"{_PROLOG}<(?:\w+:)?xliff\b",
    "tbx": rf"{_PROLOG}<(?:martif|tbx)\b",
    "html": rf"\A\s*<!doctype html|{_PROLOG}<(?:html|head|body)\b",
    "po": r'\A(?:\s++|#[^\n]*+)*+msg(?:id|ctxt) +"',
}
#: What settles it when the suffix says nothing.
_SIGNS: dict[Format, str] = {
    "html": rf"{_PROLOG}<(?:p|div|h[1-6]|table|[ou]l|section|article|meta|title)[\s>]",
    "xml": r"\A\s*<\?xml\b",
    "json": r'\A\s*(?:\{\s*"[^"\n]*"\s*:|\[\s*(?:\{\s*"|\[\s*"|"[^"\n]*"\s*[,\]]))',
    "markdown": r"^```|\]\((?:https?://|[\w/.-]+\.\w+)[^\s()]*\)|^\|? *:?-{3,}:? *\|",
}
_FOLDERS: dict[str, Format] = {"word": "docx", "ppt": "pptx", "xl": "xlsx"}


@dataclass(frozen=True)
class UserFile:
    """The bytes of a file that the user gave, from which its format and text follow."""

    path: Path
    data: bytes
    #: As the user gave it.
    encoding: str | None = None

    @classmethod
    def read(cls, path: Path, encoding: str | None = None) -> Self:
        """`-` is standard input."""
        return cls(path, read_bytes(path), encoding)

    @cached_property
    def format(self) -> Format:
        if self.data.startswith(b"PK\x03\x04"):
            return format_of_package(self.package().names()) or format_by_suffix(self.path)
        return format_of(self.data[:_HEAD_BYTES], self.path)

    def package(self) -> ZipPackage:
        return ZipPackage(self.path, self.data)

    def as_written(self) -> str:
        """The text with its own line ends."""
        label = declared_in_html(self.data) if self.format in ("html", "tmx", "xliff") else None
        return decode_text(self.data, self.path, self.encoding, label)

    @cached_property
    def text(self) -> str:
        """With plain newlines."""
        text = self.as_written().replace("\r\n", "\n").replace("\r", "\n")
        if self.format in ("text", "table"):
            check_lengths(text.split("\n"), self.path)
        return text


def format_by_suffix(path: Path) -> Format:
    return _BY_SUFFIX.get(path.suffix.lower(), "text")


def format_of(head: bytes, path: Path) -> Format:
    """For a file that is no zip archive, from its first bytes."""
    if head.lstrip().startswith(b"%PDF-"):
        return "pdf"
    text, named = decode(head), format_by_suffix(path)
    for signs in (_SURE_SIGNS, _SIGNS if named == "text" else {}):
        for kind, sign in signs.items():
            # Markdown may open with HTML.
            is_own = (named, kind) == ("markdown", "html")
            if not is_own and re.search(sign, text, re.IGNORECASE | re.DOTALL | re.MULTILINE):
                return kind
    return named


def format_of_package(members: list[str]) -> Format | None:
    names = [name.lower().replace("\\", "/") for name in members]
    if any(name.endswith(("meta-inf/container.xml", ".opf")) for name in names):
        return "epub"
    if "content.xml" in names:
        return "odf"
    folders = (name.partition("/")[0] for name in names if name.endswith(".xml"))
    return next(filter(None, map(_FOLDERS.get, folders)), None)
