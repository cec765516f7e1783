"""HTML and Markdown as plain text that keeps a name beside its translation.

Each paragraph, list item and table row is one line, a tab separates cells, and a ruby
annotation follows its text in brackets.
"""

import re
import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

from bs4 import BeautifulSoup, Tag, UnusualUsageWarning
from bs4.dammit import EncodingDetector
from bs4.element import NavigableString, PageElement, PreformattedString

from termmine.formats.decoding import decode
from termmine.lang.folding import WRAP_IN_CHINESE

_HIDDEN = re.compile("title|script|style|template|noscript|svg|iframe|select|nav|rp|rt")
_BLOCKS = re.compile(
    "address|article|aside|blockquote|br|caption|center|d[dlt]|details|div|fieldset|figcaption"
    "|figure|footer|form|h[1-6r]|header|li|main|[ou]l|p|pre|section|summary"
)
_NODES_IN_A_LINE = 30
_SPACES = re.compile(r"[ \t\r\n\f\xa0]+")
_FRONT_MATTER = re.compile(r"\A---\s+\w+:.*?[\r\n]---\s", re.DOTALL)


@dataclass(frozen=True, slots=True)
class Link:
    href: str
    text: str


@dataclass(frozen=True, slots=True)
class HtmlPage:
    title: str
    text: str
    #: Those not marked `nofollow`, as written: relative to `base`, and that to the page's URL.
    links: tuple[Link, ...] = ()
    base: str = ""
    #: The words of `<meta name="robots">`, such as `noindex`.
    robots: frozenset[str] = frozenset()


def decode_html(data: bytes, *, label: str | None = None) -> str:
    """Like `decode`, with the page's own `<meta charset>` when HTTP gave no useful `label`."""
    if label is None or label.lower() == "iso-8859-1":
        declared = EncodingDetector.find_declared_encoding(data, is_html=True)
        # A declaration that could be read as ASCII is not in UTF-16, whatever it says.
        label = declared if declared and "16" not in declared else label
    return decode(data, label=label)


def parse_html(html: str) -> HtmlPage:
    soup = _soup(html)
    titles: dict[str, str] = {}
    links, bases, robots = [], [], set()
    for tag in soup.find_all(("a", "title", "h1", "base", "meta")):
        href = tag.get("href")
        if tag.name in ("title", "h1"):
            titles[tag.name] = titles.get(tag.name) or _one_line(tag)
        elif tag.name == "meta":
            if str(tag.get("name")).lower() == "robots":
                robots.update(re.findall(r"\w+", str(tag.get("content")).lower()))
        elif tag.name == "base" and href:
            bases.append(str(href))
        elif href and "nofollow" not in tag.get_attribute_list("rel"):
            links.append(Link(str(href).strip(), _one_line(tag)))
    title = titles.get("title") or titles.get("h1", "")
    return HtmlPage(title, _text(soup), tuple(links), next(iter(bases), ""), frozenset(robots))


def html_to_text(html: str) -> str:
    """The text of a page, or of a fragment such as a search result's snippet."""
    return _text(_soup(html))


def markdown_to_html(markdown: str) -> str:
    from markdown_it import MarkdownIt

    renderer = MarkdownIt("commonmark").enable(["table", "strikethrough"])
    html: str = renderer.render(_FRONT_MATTER.sub("", markdown))
    # CommonMark leaves **玛丽（Mary）**说 unparsed, as Chinese puts no space after the stars.
    return html.replace("**", "")


def _soup(html: str) -> BeautifulSoup:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", UnusualUsageWarning)
        return BeautifulSoup(html.encode(errors="replace"), "lxml", from_encoding="utf-8")


def _one_line(tag: Tag) -> str:
    """The text of a title, link or note. One left unclosed holds the rest of the page."""
    nodes = islice(tag.descendants, _NODES_IN_A_LINE)
    return " ".join("".join(node for node in nodes if isinstance(node, str)).split())


def _text(soup: BeautifulSoup) -> str:
    lines = (
        "\t".join(_SPACES.sub(" ", cell).strip() for cell in line.split("\t")).strip()
        for line in "".join(_pieces(soup)).split("\n")
    )
    return "\n".join(filter(None, lines))


def _pieces(soup: BeautifulSoup) -> Iterator[str]:
    """Walks with a stack of its own, since tags left unclosed nest deeper than Python recurses."""
    stack: list[tuple[PageElement | str, str]] = [(soup, "")]
    while stack:
        node, inside = stack.pop()
        if isinstance(node, Tag):
            if not _HIDDEN.fullmatch(node.name):
                before, after = _surround(node, inside)
                yield before
                stack.append((after, ""))
                inside = node.name if node.name in ("td", "th", "pre") else inside
                stack.extend((child, inside) for child in reversed(node.contents))
        elif not isinstance(node, NavigableString) or inside == "pre":
            yield str(node)
        elif not isinstance(node, PreformattedString):
            yield _SPACES.sub(" ", WRAP_IN_CHINESE.sub("", node) if "\n" in node else node)


def _surround(tag: Tag, inside: str) -> tuple[str, str]:
    """What the text gets before and after an element's content."""
    if tag.name in ("tr", "table"):
        return "\n", "\n"
    if tag.name in ("td", "th"):
        return "", "\t"
    if tag.name == "ruby":
        # One bracket for the whole, or a note on each character would split the name.
        notes = " ".join(map(_one_line, tag.find_all("rt", recursive=False)))
        return "", f"（{notes}）" if notes.strip() else ""
    if _BLOCKS.fullmatch(tag.name):
        return (" ", " ") if inside in ("td", "th") else ("\n", "\n")
    return "", ""
