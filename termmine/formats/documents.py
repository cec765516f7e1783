"""English and Chinese documents as paragraphs of plain text."""

import html
import posixpath
import re
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from urllib.parse import unquote

from termmine.errors import InputError
from termmine.formats.reading import ZipPackage, decode_text, read_bytes, read_text
from termmine.formats.xml import Element, check_html_depth, parse_xml
from termmine.lang.folding import WRAP_IN_CHINESE

_SENTENCE_END = re.compile(r"""[.!?…:。！？：]["'”’」』)）]*\Z""")
#: Text is taken to be wrapped if nearly all its lines fit this many columns.
_WRAP_COLUMNS = 110
#: Only the words are wanted, so timings that a strict reader would miss are put in order.
_TIMING = re.compile(r"^ *[\d:]+[.,:]\d+ *-->.*", re.MULTILINE)
_PLAIN_TIMING = "00:00:01.000 --> 00:00:02.000"
_DOCX_MARKS = {"tab": " ", "br": " ", "cr": " ", "noBreakHyphen": "-"}
#: Tracked deletions, the second copy of a text box, and pronunciation guides.
_DOCX_UNSEEN = ("del", "moveFrom", "Fallback", "rt")


def read_document(path: Path, encoding: str | None = None) -> list[str]:
    """The paragraphs in reading order, each on one line. An unknown suffix means plain text."""
    read = _READERS.get(path.suffix.lower(), _plain)
    return [line for paragraph in read(path, encoding) if (line := _one_line(paragraph))]


def read_editable(path: Path, encoding: str | None = None) -> str:
    """The file as it stands if it is text of any kind, or else its paragraphs."""
    if path.suffix.lower() in (".docx", ".epub"):
        return "\n\n".join(read_document(path)) + "\n"
    return read_text(path, encoding)


def is_plain_text(path: Path) -> bool:
    return path.suffix.lower() not in _READERS


def _one_line(paragraph: str) -> str:
    return " ".join(WRAP_IN_CHINESE.sub("", paragraph).replace("\u00ad", "").split())


def _plain(path: Path, encoding: str | None) -> list[str]:
    return paragraphs_of(read_text(path, encoding))


def paragraphs_of(text: str) -> list[str]:
    """A paragraph a line, unless the lines were wrapped at a margin."""
    lines = [line.rstrip() for line in text.splitlines()]
    widths = sorted(_width(line) for line in lines if line)
    margin = widths[len(widths) * 9 // 10] if widths else 0
    full = [line for line in lines if _width(line) > 0.7 * margin]
    # A margin cuts sentences anywhere, and a writer seldom does.
    is_wrapped = margin <= _WRAP_COLUMNS and 2 * sum(map(_ends_sentence, full)) <= len(full)
    paragraphs: list[list[str]] = [[]]
    for line, following in zip(lines, [*lines[1:], ""], strict=False):
        paragraphs[-1].append(line.strip())
        reaches_margin = is_wrapped and _width(line) > 0.7 * margin
        runs_on = reaches_margin and not following.startswith(("\u3000", "\t"))
        if not (line and following and (runs_on or _continues(line, following))):
            paragraphs.append([])
    return [_one_line("\n".join(lines)) for lines in paragraphs if any(lines)]


def _width(line: str) -> int:
    """In columns, nearly: a Chinese character takes two, and three bytes."""
    return (len(line) + len(line.encode(errors="replace"))) // 2


def _ends_sentence(line: str) -> bool:
    return _SENTENCE_END.search(line[-8:]) is not None


def _continues(line: str, following: str) -> bool:
    return following.lstrip()[0].islower() and not _ends_sentence(line)


def _html(path: Path, encoding: str | None) -> list[str]:
    from termmine.formats.markup import decode_html

    data = read_bytes(path)
    markup = decode_text(data, path, encoding) if encoding else decode_html(data)
    return _html_paragraphs(markup, path)


def _markdown(path: Path, encoding: str | None) -> list[str]:
    from termmine.formats.markup import markdown_to_html

    return _html_paragraphs(markdown_to_html(read_text(path, encoding)), path)


def _html_paragraphs(markup: str, path: Path) -> list[str]:
    from termmine.formats.markup import html_to_text

    check_html_depth(markup, path)
    return re.split("[\n\t]", html_to_text(markup))


def _subtitles(path: Path, encoding: str | None) -> Iterator[str]:
    """A paragraph a cue."""
    import pysubs2

    text, kind = read_text(path, encoding), path.suffix.lower()[1:]
    try:
        cues = pysubs2.SSAFile.from_string(_TIMING.sub(_PLAIN_TIMING, text), kind)
    except (pysubs2.Pysubs2Error, LookupError, ValueError) as error:
        raise InputError(f"{path} cannot be read as subtitles: {error}") from error
    if not cues:
        raise InputError(f"{path} has no subtitles: no line is like {_PLAIN_TIMING}")
    return (html.unescape(cue.plaintext) for cue in cues if cue.is_text)


def _docx(path: Path, encoding: str | None) -> Iterator[str]:
    archive = ZipPackage(path)
    notes = [part for part in archive.names() if re.fullmatch(r"word/(foot|end)notes\.xml", part)]
    for part in ("word/document.xml", *notes):
        root = parse_xml(archive.read(part), path)
        for unseen in list(root.iter(*_DOCX_UNSEEN)):
            unseen.clear()
        for paragraph in root.iter("p"):
            yield "".join(_docx_text(paragraph))


def _docx_text(element: Element) -> Iterator[str]:
    for child in element:
        if child.tag == "t":
            yield child.text or ""
        elif child.tag != "p":  # A text box's paragraphs come in their own turn.
            yield _DOCX_MARKS.get(child.tag, "")
            yield from _docx_text(child)


def _epub(path: Path, encoding: str | None) -> Iterator[str]:
    from termmine.formats.markup import decode_html

    archive = ZipPackage(path)
    for chapter in _epub_chapters(archive):
        yield from _html_paragraphs(decode_html(archive.read(chapter)), path)


def _epub_chapters(archive: ZipPackage) -> list[str]:
    def parsed(member: str) -> Element:
        return parse_xml(archive.read(member), archive.path)

    rootfile = parsed("META-INF/container.xml").find(".//rootfile")
    if rootfile is None:
        raise archive.damaged("it names no package")
    location = rootfile.get("full-path", "")
    package = parsed(location)
    files = {item.get("id"): unquote(item.get("href", "")) for item in package.iter("item")}
    chapters = [
        posixpath.normpath(posixpath.join(posixpath.dirname(location), files[reference]))
        for item in package.iter("itemref")
        if (reference := item.get("idref")) in files
    ]
    if "META-INF/encryption.xml" in archive.names():
        locked = parsed("META-INF/encryption.xml").iter("CipherReference")
        if any(unquote(item.get("URI", "")) in chapters for item in locked):
            raise archive.damaged("its chapters are encrypted")
    return chapters


_READERS: dict[str, Callable[[Path, str | None], Iterable[str]]] = {
    **dict.fromkeys((".html", ".htm", ".xhtml"), _html),
    **dict.fromkeys((".md", ".markdown"), _markdown),
    **dict.fromkeys((".srt", ".vtt", ".ass", ".ssa"), _subtitles),
    ".docx": _docx,
    ".epub": _epub,
}
