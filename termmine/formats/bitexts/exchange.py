"""The formats in which translation tools exchange text: TMX, XLIFF and PO."""

import html
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import polib

from termmine.errors import InputError
from termmine.formats.bitexts.segments import Segment, language_of
from termmine.formats.documents.html_elements import BLOCKS
from termmine.formats.files import UserFile
from termmine.formats.reading import report
from termmine.formats.xml import XML_LANG, Element, attribute, parse_xml
from termmine.lang.chinese import script_of
from termmine.lang.folding import HAN
from termmine.lang.language_tags import LanguageTag
from termmine.lang.regions import Region

#: Inline elements that hold the original file's markup, not text.
CODES = ("bpt", "ept", "it", "ph", "ut", "x", "bx", "ex", "sc", "ec", "cp")
#: Those that stand alone, as a line break does, and so may part two words.
_PLACEHOLDERS = ("ph", "x", "cp")
#: Codes within the text: escaped HTML, OmegaT's <f0>, Phrase's {1> <1}, and a program's variables.
_CODE = re.compile(
    r"</?(?P<tag>[A-Za-z][\w:-]*+)(?:\s[^<>]*+)?/?>|\{\w{1,3}>|<\w{1,3}\}"
    r"|(?P<gap>\$?\{\{?[\w.]*\}\}?|%(?:\(\w+\)|\d\$)?[sd]\b|[\x00-\x1f\x7f])"
)
_GAP_IN_CHINESE = re.compile(f"(?<=[{HAN}·])\0+(?=[{HAN}·])")


class Unit(NamedTuple):
    """An English text with its translations. Either may be missing."""

    id: str
    english: str
    chinese: Sequence[tuple[LanguageTag, str]]


def read_exchange(file: UserFile, region: Region | None = None) -> list[Segment]:
    """Each unit with the translation that suits the region best, which may be empty."""

    def distance(variant: tuple[LanguageTag, str]) -> int:
        tag, text = variant
        shown = tag if tag.script else LanguageTag("zh", None, script_of(text[:100]))
        return shown.distance_from(region or "cn")

    segments = []
    for unit in read_units(file):
        translations = [each for each in unit.chinese if each[1]]
        _, chinese = min(translations, key=distance) if translations else (None, "")
        segments.append(Segment(unit.id, unit.english, chinese))
    return segments


def read_units(file: UserFile) -> list[Unit]:
    """TMX 1.1 to 1.4, XLIFF 1.2 or 2, or PO."""
    if file.format == "po":
        return _po(file)
    root = parse_xml(file.data, file.path)
    if root.tag not in ("tmx", "xliff"):
        raise InputError(f"{file.path} is neither TMX nor XLIFF: its root element is <{root.tag}>")
    sides = list(_tmx(root) if root.tag == "tmx" else _xliff(root))
    codes = {code for _, variants in sides for code, _ in variants}
    tags = {code: LanguageTag.parse(code) for code in codes}
    if codes and "en" not in {tag.language for tag in tags.values()}:
        raise InputError(f"{file.path} needs English, but has {', '.join(sorted(codes))}")
    return [
        Unit(
            number,
            next((text for code, text in variants if tags[code].language == "en"), ""),
            [(tags[code], text) for code, text in variants if tags[code].language == "zh"],
        )
        for number, variants in sides
    ]


def without_codes(text: str) -> str:
    """On one line. A code parts two English words, but not two Chinese characters."""

    def gap(code: re.Match[str]) -> str:
        return "\0" if code["gap"] or (code["tag"] or "").lower() in {*BLOCKS, "td"} else ""

    text = _GAP_IN_CHINESE.sub("", _CODE.sub(gap, text)).replace("\0", " ")
    return " ".join(re.sub(r"&#?\w+;", lambda entity: html.unescape(entity[0]), text).split())


def _po(file: UserFile) -> list[Unit]:
    """A fuzzy translation is left out, since nobody vouches for it."""
    try:
        # polib opens its argument if that names a file, which text that ends so does not.
        catalogue = polib.pofile(f"{file.text}\n")
    except (OSError, ValueError, LookupError) as error:
        raise InputError(f"{file.path} is not a well-formed PO file: {error}") from error
    entries = [entry for entry in catalogue if not entry.obsolete]
    report(file.path, "skipped fuzzy translations", [e.msgid for e in entries if e.fuzzy])
    tag = LanguageTag.parse(catalogue.metadata.get("Language", ""))
    # A catalogue does not name its source language.
    is_turned = tag.language != "zh" and language_of(e.msgid for e in entries) == "Chinese"
    units = []
    for entry in entries:
        translation = "" if entry.fuzzy else entry.msgstr or entry.msgstr_plural.get(0, "")
        sides = [without_codes(entry.msgid), without_codes(translation)]
        english, chinese = reversed(sides) if is_turned else sides
        units.append(Unit(str(max(entry.linenum or 1, 1)), english, [(tag, chinese)]))
    return units


def _tmx(root: Element) -> Iterator[tuple[str, list[tuple[str, str]]]]:
    for number, unit in enumerate(root.iter("tu"), 1):
        variants = [
            (variant.get(XML_LANG) or variant.get("lang", ""), _text(variant.find("seg")))
            for variant in unit.iter("tuv")
        ]
        yield unit.get("tuid") or str(number), variants


def _xliff(root: Element) -> Iterator[tuple[str, list[tuple[str, str]]]]:
    for number, unit in enumerate(root.iter("trans-unit", "unit"), 1):
        file = next(unit.iterancestors("file"), root)
        source = file.get("source-language") or root.get("srcLang") or "en"
        other = "en" if LanguageTag.parse(source).language == "zh" else "zh"
        target = file.get("target-language") or root.get("trgLang") or other
        for part in unit.findall("segment") or [unit]:
            if unit.get("translate") != "no":
                variants = [(source, part.find("source")), (target, part.find("target"))]
                yield unit.get("id") or str(number), [(c, _text(side)) for c, side in variants]


def _text(element: Element | None) -> str:
    return "" if element is None else without_codes("".join(_pieces(element)))


def _pieces(element: Element) -> Iterator[str]:
    yield element.text or ""
    for child in element:
        if child.tag in _PLACEHOLDERS:
            yield "\0"
        elif isinstance(child.tag, str) and child.tag not in CODES and not _is_deleted(child):
            yield from _pieces(child)
        yield child.tail or ""


def _is_deleted(element: Element) -> bool:
    """A tracked deletion, as Trados, memoQ and others mark one."""
    kinds = (attribute(element, name) for name in ("mtype", "tctype", "type"))
    return element.tag == "del" or any(re.search(r"\bdel(eted?|etion)?$", each) for each in kinds)
