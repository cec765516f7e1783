"""TBX, the XML that terminology tools exchange."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from operator import itemgetter
from typing import NamedTuple

from lxml import etree

from termmine.errors import InputError
from termmine.formats.files import UserFile
from termmine.formats.glossaries.rows import GlossaryRow, status_of
from termmine.formats.reading import report
from termmine.formats.xml import XML_LANG, Element, parse_xml, text_of
from termmine.lang.language_tags import LanguageTag

_UNWANTED = 2


class Term(NamedTuple):
    """One pair to be written to a TBX file."""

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


def read_tbx(file: UserFile) -> list[GlossaryRow]:
    """Each English term, with the best term of each kind of Chinese."""
    root = parse_xml(file.data, file.path)
    if root.tag not in ("martif", "tbx"):
        raise InputError(f"{file.path} is not TBX: its root element is <{root.tag}>")
    rows, skipped = [], []
    for entry in root.iter("termEntry", "conceptEntry"):
        terms: dict[LanguageTag, list[tuple[int, str]]] = defaultdict(list)
        for language in entry.iter("langSet", "langSec"):
            terms[LanguageTag.parse(language.get(XML_LANG, ""))] += _ranked_terms(language)
        best = {
            tag: [term for rank, term in sorted(own, key=itemgetter(0)) if rank != _UNWANTED]
            for tag, own in terms.items()
        }
        own_rows = [
            GlossaryRow(
                name,
                forms[0],
                tag,
                alternatives=tuple(forms[1:]),
                forbidden=tuple(term for rank, term in terms[tag] if rank == _UNWANTED),
                is_exact=True,
            )
            for english, names in best.items()
            for tag, forms in best.items()
            if (english.language, tag.language) == ("en", "zh") and forms
            for name in names
        ]
        rows += own_rows
        skipped += [] if own_rows else [text_of(next(entry.iter("term"), entry))]
    report(file.path, "skipped entries with no usable English and Chinese term", skipped)
    return rows


def _ranked_terms(language: Element) -> Iterator[tuple[int, str]]:
    """Preferred terms rank first, then those with no status. Unwanted ones come last."""
    for group in language.iter("tig", "ntig", "termSec"):
        notes = group.iter("termNote", "administrativeStatus", "normativeAuthorization", "descrip")
        marks = {status_of(text_of(note)) for note in notes if _is_a_status(note)}
        rank = _UNWANTED if "unwanted" in marks else ("admitted" in marks) - ("preferred" in marks)
        yield from ((rank, text) for term in group.iter("term") if (text := text_of(term)))


def _is_a_status(note: Element) -> bool:
    return note.tag != "descrip" or "status" in note.get("type", "").lower()
