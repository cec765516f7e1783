"""Text on its way to a search service, and on its way back."""

import html
import re
from contextlib import suppress
from typing import Any

from termmine.lang.folding import DOTS
from termmine_adapters.http.errors import check_status
from termmine_adapters.protocol import Query, Snippet
from termmine_cache.messages import Reply

# Some engines obey *, ?, ! and : even inside quotes, and all ignore punctuation when they match.
_NOT_IN_A_NAME = re.compile(rf"[^\w\u0300-\u036f'’.,&+#/{DOTS}-]+")
_HIGHLIGHT = re.compile(r"</?(?:span|strong|em|b)\b[^<>]*>")
_BROKEN_CHARACTERS = re.compile("[\ud800-\udfff\ufffd]+")
_LONGEST_DETAIL = 300


def plain_words(text: str) -> str:
    """The text without any character that a search engine could take for an operator."""
    return _NOT_IN_A_NAME.sub(" ", text).strip()


def quoted(query: Query) -> str:
    """`"phrase" "anchor"`: the one syntax that every engine reads alike."""
    terms = filter(None, map(plain_words, (query.phrase, *query.also)))
    return " ".join(f'"{term}"' for term in terms)


def without_highlights(markup: str) -> str:
    return html.unescape(_HIGHLIGHT.sub("", markup))


def hit(url: str, title: str | None, *fragments: str | None) -> Snippet:
    """One search hit. A service shows fragments of a page, so the snippet counts as cut."""
    title = _mended(title or "")
    text = _mended("\n".join(filter(None, fragments)))
    return Snippet(_mended(url), text or title, title, cut=True)


def json_body(reply: Reply) -> Any:
    """The body of a successful reply. Any other status raises the `FetchError` it calls for."""
    if reply.status >= 300:
        check_status(reply, error_detail(reply))
    return reply.json()


def error_detail(reply: Reply) -> str:
    """The service's own words for what went wrong, in any of the usual shapes."""
    with suppress(ValueError, AttributeError, TypeError, RecursionError):
        body = reply.json()
        error = body.get("error") or body
        if isinstance(error, dict):
            # Behind "all shards failed" is the reason why.
            error = next(iter(error.get("root_cause") or ()), error)
            names = ("code", "type", "info", "detail", "reason", "message")
            error = ": ".join(str(error[name]) for name in names if error.get(name))
        return "".join(filter(str.isprintable, str(error)))[:_LONGEST_DETAIL]
    return ""


def _mended(text: str) -> str:
    """Services cut snippets by bytes, sometimes in the middle of a character."""
    return _BROKEN_CHARACTERS.sub("…", text).strip()
