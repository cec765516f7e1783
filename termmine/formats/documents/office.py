"""Word, PowerPoint and OpenDocument files, as paragraphs and table rows."""

import posixpath
import re
from collections.abc import Callable, Iterator
from urllib.parse import unquote

from termmine.formats.documents.html_elements import NOTE_MARK
from termmine.formats.reading import ZipPackage
from termmine.formats.tables.rows import MAX_COLUMNS, Row
from termmine.formats.xml import Element, attribute, parse_xml

_PARAGRAPHS = ("p", "h")
_ROWS, _CELLS = ("tr", "table-row"), ("tc", "table-cell", "covered-table-cell")
_MARKS = {
    **dict.fromkeys(("tab", "s"), " "),
    **dict.fromkeys(("br", "cr", "line-break"), "\n"),
    "noBreakHyphen": "-",
}
#: Tracked deletions, the second copy of a text box, pronunciation guides, slide numbers, comments
#: and the marks of notes.
_UNSEEN = (
    *("del", "moveFrom", "tracked-changes", "Fallback", "rt", "ruby-text", "fld", "pPr"),
    *("annotation", "note-citation"),
)
#: In the names of the styles that Word, LibreOffice and pandoc give to code.
CODE_STYLE = re.compile("Code|Verbatim|Preformatted|Source(?:_20_|_)?Text")
_OFF = ("0", "false", "off")


def text_parts(package: ZipPackage, kind: str, *, margins_too: bool = False) -> list[str]:
    """The members that hold the text, in reading order. The margins are headers and footers."""
    if kind == "odf":
        return ["content.xml", *["styles.xml"] * bool(margins_too and package.find("styles.xml"))]
    usual = {"docx": "word/document.xml", "pptx": "ppt/presentation.xml", "xlsx": "xl/workbook.xml"}
    main = next(iter(_related(package, "", "officeDocument").values()), usual[kind])
    if kind == "xlsx":
        return list(_related(package, main, "sharedStrings", "worksheet").values())
    if kind == "docx":
        others = ("footnotes", "endnotes", *("header", "footer") * margins_too)
        return [main, *_related(package, main, *others).values()]
    slides = _related(package, main, "slide")
    listed = parse_xml(package.read(main), package.path).iter("sldId")
    ordered = [slides[key] for each in listed for key in each.values() if key in slides]
    return [
        part
        for slide in dict.fromkeys([*ordered, *slides.values()])
        for part in (slide, *_related(package, slide, "notesSlide").values())
    ]


def read_office(package: ZipPackage, kind: str) -> Iterator[Row]:
    for part in text_parts(package, kind):
        root = parse_xml(package.read(part), package.path)
        unseen = [
            *root.iter(*_UNSEEN),
            *filter(_is_hidden_or_a_mark, root.iter("r")),
            *_code_in(root),
        ]
        for element in unseen:
            tail = element.tail
            element.clear()
            element.tail = tail
        yield from _blocks(root, _open_text if kind == "odf" else _run_text)


def _related(package: ZipPackage, part: str, *kinds: str) -> dict[object, str]:
    """By id, the members that a part links to. The part "" is the package."""
    folder, name = posixpath.split(part)
    listing = package.find(posixpath.join(folder, "_rels", f"{name}.rels"))
    links = parse_xml(package.read(listing), package.path).iter("Relationship") if listing else ()
    targets = {
        link.get("Id"): posixpath.normpath(posixpath.join(folder, unquote(link.get("Target", ""))))
        for link in links
        if link.get("Type", "").rpartition("/")[2] in kinds
    }
    if not listing:
        targets = {kind: f"{folder}/{kind}.xml" for kind in kinds}
    return {key: member for key, target in targets.items() if (member := package.find(target))}


def _code_in(root: Element) -> Iterator[Element]:
    styles = (each for each in root.iter("style") if attribute(each, "parent-style-name"))
    parents = {attribute(each, "name"): attribute(each, "parent-style-name") for each in styles}
    for element in root.iter("p", "r", "span"):
        word_style = element.find(f"{element.tag}Pr/{element.tag}Style")
        name = (
            attribute(element, "style-name") if word_style is None else attribute(word_style, "val")
        )
        if CODE_STYLE.search(parents.get(name, name)):
            yield element


def _is_hidden_or_a_mark(run: Element) -> bool:
    style = run.find("rPr")
    if style is None:
        return False
    settings = {child.tag: attribute(child, "val") for child in style}
    if settings.get("vanish", "off") not in _OFF:
        return True
    is_raised = (
        settings.get("vertAlign") == "superscript"
        or settings.get("rStyle", "").endswith("noteReference")
        or style.get("baseline", "0")[:1] in "123456789"
    )
    return is_raised and NOTE_MARK.fullmatch("".join(_run_text(run))) is not None


def _blocks(element: Element, text_in: Callable[[Element], Iterator[str]]) -> Iterator[Row]:
    for child in element:
        if child.tag in _ROWS:
            yield [cell for each in child for cell in _cells(each, text_in)][:MAX_COLUMNS]
            continue
        if child.tag in _PARAGRAPHS:
            yield ["".join(text_in(child))]
        # The paragraphs of a text box or a note come after the one that holds them.
        yield from _blocks(child, text_in)


def _cells(element: Element, text_in: Callable[[Element], Iterator[str]]) -> list[str]:
    if element.tag not in _CELLS:
        return [cell for child in element for cell in _cells(child, text_in)]
    repeats = attribute(element, "number-columns-repeated")[:3]
    text = "\n\n".join("".join(text_in(each)) for each in element.iter(*_PARAGRAPHS))
    return [text] * (int(repeats) if repeats.isdecimal() else 1)


def _run_text(element: Element) -> Iterator[str]:
    for child in element:
        if child.tag == "t":
            yield child.text or ""
        elif child.tag not in _PARAGRAPHS:
            yield _MARKS.get(child.tag, "")
            yield from _run_text(child)


def _open_text(element: Element) -> Iterator[str]:
    yield element.text or ""
    for child in element:
        if child.tag not in (*_PARAGRAPHS, "note", "frame"):
            yield _MARKS.get(child.tag, "")
            yield from _open_text(child)
        yield child.tail or ""
