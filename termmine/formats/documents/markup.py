"""HTML and Markdown as plain text that keeps a name beside its translation.

Each paragraph, list item and table row is one line, a tab separates cells, and a ruby
annotation follows its text in brackets. No tree is built, so a page takes little memory.
"""

import io
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

from lxml import etree

from termmine.formats.documents.html_elements import (
    BLOCKS,
    CODE,
    NOTE_MARK,
    holds_the_content,
    is_boilerplate,
    is_unseen,
)
from termmine.formats.reading import MAX_DEPTH, too_deep
from termmine.lang.folding import WRAP_IN_CHINESE

if TYPE_CHECKING:
    from markdown_it import MarkdownIt

FRONT_MATTER = re.compile(r"\A---\s+\w+:.*?[\r\n]---\s", re.DOTALL)

_PIECES_IN_A_LINE = 30
_ODD_SPACE = re.compile(r"[ \t\r\n\f\xa0]{2,}|[\t\r\n\f\xa0]")
#: XHTML may close these at once. To an HTML parser they would hold the rest of the page.
_CLOSED_AT_ONCE = re.compile(r"<(title|script|style|textarea|iframe)\b[^<>]*/>")


@dataclass(frozen=True, slots=True)
class Link:
    """A hyperlink's address and text."""

    href: str
    text: str


@dataclass(frozen=True, slots=True)
class HtmlPage:
    """A web page's title, text and links, and what it tells crawlers."""

    title: str
    text: str
    #: Those not marked `nofollow`, as written: relative to `base`, and that to the page's URL.
    links: tuple[Link, ...] = ()
    base: str = ""
    #: The words of `<meta name="robots">`, such as `noindex`.
    robots: frozenset[str] = frozenset()
    #: The RSS and Atom feeds that it names, likewise as written.
    feeds: tuple[str, ...] = ()


def parse_html(html: str) -> HtmlPage:
    """A web page, whose text leaves out what the site puts on every page."""
    return _Reader(is_boilerplate).read(html)


def html_to_text(html: str, name: object = None) -> str:
    """A document's prose, without its code. One with a `name` is held to the limit on depth."""
    return _Reader(lambda tag, *_: tag in CODE, name).read(html).text


def markdown_parser() -> "MarkdownIt":
    from markdown_it import MarkdownIt

    return MarkdownIt("commonmark").enable(["table", "strikethrough"])


def markdown_to_html(markdown: str) -> str:
    html: str = markdown_parser().render(FRONT_MATTER.sub("", markdown))
    # CommonMark leaves **玛丽（Mary）**说 unparsed, as Chinese puts no space after the stars.
    return html.replace("**", "")


@dataclass(frozen=True, slots=True)
class _Place:
    """What holds for the text inside an element."""

    unseen: bool = False
    left_out: bool = False
    in_content: bool = False
    #: "cell", "pre" or neither.
    layout: str = ""


@dataclass
class _Reader:
    """lxml calls `start`, `end`, `data` and `close` as it parses."""

    leaves_out: Callable[[str, Mapping[str, str], bool], bool]
    #: Of a user's file, which is held to the limit on depth.
    name: object = None
    _places: list[_Place] = field(default_factory=lambda: [_Place()])
    _text: io.StringIO = field(default_factory=io.StringIO)
    _unwritten: list[str] = field(default_factory=list)
    #: By tag: the text so far of an open title, link or note, and where it began in `_text`.
    _captures: dict[str, tuple[list[str], int]] = field(default_factory=dict)
    _href: str = ""
    _ruby: list[str] = field(default_factory=list)
    _titles: dict[str, str] = field(default_factory=dict)
    _links: list[Link] = field(default_factory=list)
    _page: HtmlPage = field(default_factory=lambda: HtmlPage("", ""))

    def read(self, html: str) -> HtmlPage:
        target: Any = self
        parser = etree.HTMLParser(target=target, encoding="utf-8")
        parser.feed(_CLOSED_AT_ONCE.sub("", html).encode(errors="replace") or b" ")
        parser.close()
        lines = (
            "\t".join(_ODD_SPACE.sub(" ", cell).strip() for cell in line.split("\t")).strip()
            for line in self._text.getvalue().split("\n")
        )
        title = self._titles.get("title") or self._titles.get("h1", "")
        text = "\n".join(filter(None, lines))
        return replace(self._page, title=title, text=text, links=tuple(self._links))

    def start(self, tag: str, attributes: Mapping[str, str]) -> None:
        self._flush()
        if self.name and len(self._places) > MAX_DEPTH:
            raise too_deep(self.name)
        self._write(self._edge(tag, ""))
        self._places.append(self._place_in(tag, attributes))
        if tag in ("a", "title", "h1", "rt", "sup"):
            self._finish(tag)
            self._captures[tag] = [], self._text.tell()
        if tag == "a":
            is_followed = "nofollow" not in attributes.get("rel", "").lower().split()
            self._href = attributes.get("href", "").strip() if is_followed else ""
        elif tag in ("meta", "base", "link"):
            self._note(tag, attributes)

    def end(self, tag: str) -> None:
        self._flush()
        self._finish(tag)
        if len(self._places) > 1:
            self._places.pop()
        if tag == "ruby":
            # One bracket for the whole, or a note on each character would split the name.
            notes, self._ruby = " ".join(self._ruby).strip(), []
            self._write(notes and f"（{notes}）")
        self._write(self._edge(tag, "\t"))

    def data(self, text: str) -> None:
        self._unwritten.append(text)

    def close(self) -> None:
        self._flush()
        for tag in list(self._captures):
            self._finish(tag)

    def _place_in(self, tag: str, attributes: Mapping[str, str]) -> _Place:
        outer = self._places[-1]
        # A header that was left unclosed holds the article too.
        is_content = holds_the_content(tag, attributes)
        stays_out = outer.left_out and not (is_content and tag != "article")
        return _Place(
            outer.unseen or is_unseen(tag, attributes),
            stays_out or self.leaves_out(tag, attributes, outer.in_content),
            outer.in_content or is_content,
            {"td": "cell", "th": "cell", "pre": "pre"}.get(tag, outer.layout),
        )

    def _edge(self, tag: str, of_a_cell: str) -> str:
        if tag in ("td", "th"):
            return of_a_cell
        if tag in BLOCKS:
            is_inline = self._places[-1].layout == "cell" and tag not in ("tr", "table")
            return " " if is_inline else "\n"
        return ""

    def _write(self, text: str) -> None:
        if not (self._places[-1].unseen or self._places[-1].left_out):
            self._text.write(text)

    def _flush(self) -> None:
        if not self._unwritten:
            return
        text, self._unwritten = "".join(self._unwritten), []
        for pieces, _ in self._captures.values():
            # One that was left unclosed holds the rest of the page.
            if len(pieces) < _PIECES_IN_A_LINE:
                pieces.append(text[:1000])
        if self._places[-1].layout != "pre":
            text = _ODD_SPACE.sub(" ", WRAP_IN_CHINESE.sub("", text) if "\n" in text else text)
        self._write(text)

    def _finish(self, tag: str) -> None:
        if tag not in self._captures:
            return
        pieces, start = self._captures.pop(tag)
        text = " ".join("".join(pieces).split())
        if tag == "a":
            self._links += [Link(self._href, text)] if self._href else []
        elif tag == "rt":
            self._ruby.append(text)
        elif tag != "sup":
            self._titles[tag] = self._titles.get(tag) or text
        elif NOTE_MARK.fullmatch(text):
            self._text.truncate(self._text.seek(min(start, self._text.tell())))

    def _note(self, tag: str, attributes: Mapping[str, str]) -> None:
        page, href = self._page, attributes.get("href", "")
        if tag == "base":
            self._page = replace(page, base=page.base or href)
        elif tag == "meta" and attributes.get("name", "").lower() == "robots":
            words = re.findall(r"\w+", attributes.get("content", "").lower())
            self._page = replace(page, robots=page.robots.union(words))
        elif attributes.get("type", "").lower().endswith(("rss+xml", "atom+xml")) and href:
            self._page = replace(page, feeds=(*page.feeds, href)[:_PIECES_IN_A_LINE])
