"""What HTML's elements mean for the text in them."""

import re
from collections.abc import Mapping

#: Each starts a new line.
BLOCKS = frozenset(
    {
        *("address", "article", "aside", "blockquote", "br", "caption", "center", "dd", "details"),
        *("div", "dl", "dt", "fieldset", "figcaption", "figure", "footer", "form", "header", "hr"),
        *("h1", "h2", "h3", "h4", "h5", "h6", "li", "main", "nav", "ol", "p", "pre", "section"),
        *("summary", "table", "tr", "ul"),
    }
)
#: Each may begin or end in the middle of a word.
INLINE = frozenset(
    {
        *("a", "abbr", "b", "bdi", "bdo", "big", "cite", "dfn", "em", "font", "i", "ins", "mark"),
        *("nobr", "s", "small", "span", "strong", "u", "wbr"),
    }
)
CODE = frozenset({"code", "kbd", "samp", "tt", "var"})
NOT_TEXT = frozenset({"script", "style", "template", "svg", "iframe", "textarea"})
#: What stands raised for a footnote: 1, [12], *, a.
NOTE_MARK = re.compile(r"[\[(（〔]?(?:注 ?)?(?:[\d*†‡,– -]{1,12}|[a-z])[\])）〕]?")

#: A tag that was pasted into plain text.
STRAY_TAG = re.compile(rf"</?(?:{'|'.join(sorted(INLINE | BLOCKS))})(?:\s[^<>]{{0,500}}+)?/?>")

_UNSEEN = NOT_TEXT | {"title", "noscript", "select", "nav", "rp", "rt", "del"}
_HIDING_STYLE = re.compile(r"display\s*:\s*none|visibility\s*:\s*hidden", re.IGNORECASE)
_APPARATUS = re.compile("noteref|pagebreak|backlink|footnote-?(?:ref|link|anchor)|fnanchor|pagenum")
_AROUND_THE_CONTENT = frozenset({"footer", "aside", "dialog", "menu", "button"})
_BOILERPLATE_ROLES = frozenset(
    {"navigation", "banner", "contentinfo", "complementary", "search", "menu", "menubar", "dialog"}
)
#: Classes and ids that sites give to the same parts, and to text that only a screen reader gets.
_BOILERPLATE_NAMES = re.compile(
    "(?:(?:site|page|top|main)[-_]?)?(?:footer|nav(?:bar|igation)?|menu|sidebar)|site[-_]?header"
    "|breadcrumbs?|cookie[-_](?:banner|notice)|sr-only|visually-?hidden|screen-reader-text"
)


def is_unseen(tag: str, attributes: Mapping[str, str]) -> bool:
    """Whether a reader does not take it for part of the text: hidden, or a note's mark."""
    if tag in _UNSEEN:
        return True
    # Scripts reveal a page that starts out hidden as a whole.
    if not attributes or tag in ("html", "body"):
        return False
    if attributes.get("hidden", "until-found") != "until-found":
        return True
    kinds = " ".join(attributes.get(name, "") for name in ("epub:type", "role", "class"))
    is_apparatus = tag in ("a", "span", "sup") and _APPARATUS.search(kinds.lower())
    return bool(is_apparatus or _HIDING_STYLE.search(attributes.get("style", "")))


def holds_the_content(tag: str, attributes: Mapping[str, str]) -> bool:
    return tag in ("main", "article") or (bool(attributes) and attributes.get("role") == "main")


def is_boilerplate(tag: str, attributes: Mapping[str, str], in_content: bool) -> bool:
    """Whether a site puts it around every page. An article's own header holds its title."""
    if tag in _AROUND_THE_CONTENT or (tag == "header" and not in_content):
        return True
    if not attributes or tag in ("html", "body") or holds_the_content(tag, attributes):
        return False
    if attributes.get("aria-hidden") == "true" or attributes.get("role") in _BOILERPLATE_ROLES:
        return True
    if attributes.get("id") == "header" and not in_content:
        return True
    names = f"{attributes.get('class', '')} {attributes.get('id', '')}".lower().split()
    return any(map(_BOILERPLATE_NAMES.fullmatch, names))
