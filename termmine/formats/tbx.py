"""TBX, the XML that terminology tools exchange."""

from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from lxml import etree

from termmine.errors import InputError
from termmine.formats.xml import XML_LANG, Element, read_xml, text_of

_UNWANTED = ("deprecated", "superseded", "forbidden")


class Term(NamedTuple):
    english: str
    chinese: str
    note: str


def write_tbx(terms: Iterable[Term], language: str) -> bytes:
    """The 2008 edition, which more tools read than the later one."""
    root = etree.Element("martif", {"type": "TBX", XML_LANG: "en"})
    _nest(root, "martifHeader", "fileDesc", "sourceDesc", "p").text = "TermMine"
    body = _nest(root, "text", "body")
    for number, term in enumerate(terms, 1):
        entry = etree.SubElement(body, "termEntry", id=f"t{number}")
        etree.SubElement(entry, "note", {"from": "translator"}).text = term.note
        for code, text in (("en", term.english), (language, term.chinese)):
            _nest(etree.SubElement(entry, "langSet", {XML_LANG: code}), "tig", "term").text = text
    return etree.tostring(root, encoding="UTF-8", xml_declaration=True, pretty_print=True)


def _nest(element: Element, *tags: str) -> Element:
    for tag in tags:
        element = etree.SubElement(element, tag)
    return element


def read_tbx(path: Path) -> Iterator[tuple[str, str, str]]:
    """Each English term, with the first term of each kind of Chinese and its language code."""
    root = read_xml(path)
    if root.tag not in ("martif", "tbx"):
        raise InputError(f"{path} is not TBX: its root element is <{root.tag}>")
    for entry in root.iter("termEntry", "conceptEntry"):
        languages = [
            (language.get(XML_LANG, "").lower(), _terms(language))
            for language in entry.iter("langSet", "langSec")
        ]
        names = [name for code, terms in languages if code.startswith("en") for name in terms]
        for code, terms in languages:
            if code.startswith("zh") and terms:
                yield from ((name, terms[0], code) for name in names)


def _terms(language: Element) -> list[str]:
    return [
        text_of(term)
        for group in language.iter("tig", "ntig", "termSec")
        if not any(text_of(note).startswith(_UNWANTED) for note in group.iter("termNote"))
        for term in group.iter("term")
    ]
