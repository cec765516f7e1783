"""The formats in which translation tools exchange text: TMX, XLIFF and PO."""

from collections.abc import Iterator
from pathlib import Path

import polib

from termmine.errors import InputError
from termmine.formats.reading import read_text
from termmine.formats.segments import Segment, language_of
from termmine.formats.xml import XML_LANG, Element, read_xml

#: Inline elements that hold the original file's markup, not text.
_CODES = frozenset({"bpt", "ept", "it", "ph", "ut", "x", "bx", "ex", "sc", "ec"})
#: Those that stand alone, as a line break does, and so may part two words.
_PLACEHOLDERS = frozenset({"ph", "x"})
_CHINESE_CODES = ("zh", "zho", "chi", "cmn")


def read_exchange_xml(path: Path) -> list[Segment]:
    """TMX 1.1 to 1.4, or XLIFF 1.2 or 2."""
    root = read_xml(path)
    if root.tag == "tmx":
        return list(_tmx(root, path))
    if root.tag != "xliff":
        raise InputError(f"{path} is neither TMX nor XLIFF: its root element is <{root.tag}>")
    labelled = next(root.iter("file"), root).get("source-language") or root.get("srcLang") or ""
    segments = list(_xliff(root))
    return _turned(segments) if _primary(labelled) in _CHINESE_CODES else segments


def read_po(path: Path) -> list[Segment]:
    """Fuzzy and obsolete entries are left out, since nobody vouches for them."""
    try:
        # polib opens its argument if that names a file, which text that ends so does not.
        catalogue = polib.pofile(f"{read_text(path)}\n")
    except OSError as error:
        raise InputError(f"{path} is not a well-formed PO file: {error}") from error
    segments = [
        Segment(
            str(max(entry.linenum or 1, 1)),
            _one_line(entry.msgid),
            _one_line(entry.msgstr or entry.msgstr_plural.get(0, "")),
        )
        for entry in catalogue
        if not (entry.obsolete or entry.fuzzy)
    ]
    # A catalogue does not name its source language.
    from_chinese = language_of(segment.english for segment in segments) == "Chinese"
    into_chinese = _primary(catalogue.metadata.get("Language", "")) in _CHINESE_CODES
    return _turned(segments) if from_chinese and not into_chinese else segments


def _tmx(root: Element, path: Path) -> Iterator[Segment]:
    seen: set[str] = set()
    for number, unit in enumerate(root.iter("tu"), 1):
        variants = [
            (_primary(variant.get(XML_LANG) or variant.get("lang", "")), _text(variant.find("seg")))
            for variant in unit.iter("tuv")
        ]
        seen.update(language for language, _ in variants)
        english = next((text for language, text in variants if language in ("en", "eng")), "")
        chinese = next((text for language, text in variants if language in _CHINESE_CODES), "")
        yield Segment(unit.get("tuid") or str(number), english, chinese)
    if seen and (seen.isdisjoint(("en", "eng")) or seen.isdisjoint(_CHINESE_CODES)):
        raise InputError(f"{path} needs English and Chinese, but has {', '.join(sorted(seen))}")


def _xliff(root: Element) -> Iterator[Segment]:
    for number, unit in enumerate(root.iter("trans-unit", "unit"), 1):
        for part in unit.findall("segment") or [unit]:
            source, target = _text(part.find("source")), _text(part.find("target"))
            yield Segment(unit.get("id") or str(number), source, target)


def _primary(language_tag: str) -> str:
    return language_tag.lower().replace("_", "-").partition("-")[0]


def _turned(segments: list[Segment]) -> list[Segment]:
    return [Segment(segment.id, segment.chinese, segment.english) for segment in segments]


def _text(element: Element | None) -> str:
    return "" if element is None else _one_line("".join(_pieces(element)))


def _pieces(element: Element) -> Iterator[str]:
    yield element.text or ""
    for child in element:
        if child.tag in _PLACEHOLDERS:
            yield " "
        elif isinstance(child.tag, str) and child.tag not in _CODES:
            yield from _pieces(child)
        yield child.tail or ""


def _one_line(text: str) -> str:
    return " ".join(text.split())
