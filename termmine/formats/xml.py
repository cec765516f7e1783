"""XML from users: no entity is expanded, nothing is fetched, and size and depth are limited."""

from pathlib import Path

from lxml import etree

from termmine.errors import InputError
from termmine.formats.decoding import declared_in_xml, decode
from termmine.formats.reading import read_bytes, too_deep

Element = etree._Element

XML_LANG = "{http://www.w3.org/XML/1998/namespace}lang"

#: libxml2 holds the depth limit itself, and says this.
_TOO_DEEP = "Excessive depth"


def read_xml(path: Path) -> Element:
    return parse_xml(read_bytes(path), path)


def parse_xml(data: bytes, name: object) -> Element:
    """The root element, without comments. Tags have no namespace; attributes keep theirs."""
    text = decode(data, label=declared_in_xml(data)).strip("\ufeff\x1a \t\r\n")
    parser = etree.XMLParser(
        encoding="utf-8",
        resolve_entities=False,
        no_network=True,
        remove_comments=True,
        remove_pis=True,
    )
    if "<!ENTITY" in text and "<!DOCTYPE" in text:
        raise InputError(f"{name} declares XML entities, which are not expanded; write them out")
    try:
        root = etree.fromstring(text.encode(errors="replace"), parser)
    except etree.XMLSyntaxError as error:
        if _TOO_DEEP in error.msg:
            raise too_deep(name) from None
        raise InputError(f"{name} is not well-formed XML: {error.msg}") from error
    for element in root.iter("*"):
        element.tag = element.tag.rpartition("}")[2]
    return root


def check_html_depth(markup: str, name: object) -> None:
    parser = etree.HTMLParser(encoding="utf-8")
    etree.fromstring(f"<html>{markup}".encode(errors="replace"), parser)
    if _TOO_DEEP in str(parser.error_log):
        raise too_deep(name)


def text_of(element: Element) -> str:
    """All the text inside an element, on one line."""
    return " ".join("".join(map(str, element.itertext())).split())
