"""The page in an HTTP reply, whether it was just fetched or lay in a web archive."""

from email.message import Message

from termmine.formats.decoding import decode, decode_html
from termmine.formats.documents.markup import HtmlPage, parse_html


def parse_reply(body: bytes, content_type: str | None) -> HtmlPage | None:
    """None if the reply is neither HTML nor plain text."""
    header = Message()
    header["Content-Type"] = content_type or "text/html"
    kind, label = header.get_content_type(), header.get_content_charset()
    if kind in ("text/html", "application/xhtml+xml"):
        return parse_html(decode_html(body, label=label))
    if kind in ("text/plain", "text/markdown"):
        return HtmlPage("", decode(body, label=label))
    return None
