"""XML from users: no entity is expanded, nothing is fetched, and size and depth are limited."""

import re

from lxml import etree

from termmine.errors import InputError
from termmine.formats.decoding import declared_in_xml, decode
from termmine.formats.reading import report, too_deep

Element = etree._Element

XML_LANG = "{http://www.w3.org/XML/1998/namespace}lang"

#: libxml2 holds the depth limit itself, and says this.
_TOO_DEEP = "Excessive depth"
_CONTROL = re.compile(
    "[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]"
    "|&#(?:[xX]0*(?i:[0-8bcef]|1[0-9a-f]|fff[ef])|0*(?:[0-8]|1[124-9]|2[0-9]|3[01]));"
)


def parse_xml(data: bytes, name: object, *, lenient: bool = False) -> Element:
    """The root element, without comments. Tags have no namespace; attributes keep theirs."""
    text = decode(data, label=declared_in_xml(data)).strip("\ufeff\x1a \t\r\n")
    # Translation tools write these, though XML forbids them. They stand for breaks.
    report(name, "read control characters as spaces", list(map(ascii, _CONTROL.findall(text))))
    text = _CONTROL.sub(" ", text)
    parser = etree.XMLParser(
        recover=lenient,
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
    if root is None:
        raise InputError(f"{name} is not well-formed XML")
    for element in root.iter("*"):
        element.tag = element.tag.rpartition("}")[2].rpartition(":")[2] or "_"
    return root


def attribute(element: Element, name: str) -> str:
    """In whichever namespace."""
    own = (value for key, value in element.items() if str(key).rpartition("}")[2] == name)
    return str(next(own, ""))


def text_of(element: Element) -> str:
    """All the text inside an element, on one line."""
    return " ".join("".join(map(str, element.itertext())).split())
