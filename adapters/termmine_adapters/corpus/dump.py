"""MediaWiki XML dumps, read a page at a time."""

import io
from collections.abc import Iterator
from urllib.parse import quote, urlsplit
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import iterparse

from termmine.formats.decoding import declared_in_xml, detect_encoding
from termmine_adapters.corpus.page import BadFileError, Page
from termmine_adapters.corpus.streams import sample
from termmine_adapters.corpus.wikitext import wikitext_to_text


def read_dump(stream: io.BufferedReader, file_url: str) -> Iterator[Page]:
    """The last revision of each article. Redirects and other namespaces are left out."""
    start = sample(stream)
    encoding = detect_encoding(start, label=declared_in_xml(start))
    try:
        yield from _articles(io.TextIOWrapper(stream, encoding, "replace"), f"{file_url}#")
    except ParseError as error:
        raise BadFileError(f"damaged or cut XML ({error})") from error
    except DefusedXmlException as error:
        raise BadFileError("XML that defines entities is not read") from error


def _articles(xml: io.TextIOWrapper, prefix: str) -> Iterator[Page]:
    events = iterparse(xml, ("start", "end"))
    _, root = next(events)
    if _name(root) != "mediawiki":
        raise BadFileError(f"not a MediaWiki dump: it starts with <{_name(root)}>")
    wikitext = ""
    for event, element in events:
        name = _name(element) if event == "end" else None
        if name == "base" and element.text:
            prefix = _article_prefix(element.text)
        elif name == "revision":
            wikitext = element.findtext("{*}text", "")
            element.clear()
        elif name == "page":
            if element.findtext("{*}ns", "0") == "0" and element.find("{*}redirect") is None:
                title = element.findtext("{*}title", "")
                url = prefix + quote(title.replace(" ", "_"), safe="/:(),")
                yield Page(url, title, wikitext_to_text(wikitext))
            wikitext = ""
            root.clear()


def _name(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def _article_prefix(main_page: str) -> str:
    """A dump gives only the main page's address: `…/wiki/Main` or `…/index.php?title=Main`."""
    separator = "=" if urlsplit(main_page).query else "/"
    return main_page.rpartition(separator)[0] + separator
