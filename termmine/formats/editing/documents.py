"""A whole file with its prose edited, in its own format or as plain text."""

import codecs
import re

from termmine.errors import InputError
from termmine.formats.decoding import decode_html
from termmine.formats.documents.epub import chapters_of, pages_of
from termmine.formats.documents.office import text_parts
from termmine.formats.documents.paragraphs import check_markdown_size, paragraphs_in
from termmine.formats.editing.prose import Editor, edited
from termmine.formats.editing.syntaxes import syntax_of
from termmine.formats.files import PACKAGES, Format, UserFile
from termmine.formats.reading import check_lengths

_DECLARED_ENCODING = re.compile(
    r"""(\A\s*<\?xml[^>]*encoding\s*=\s*["']|<meta[^<>]{1,300}charset\s*=\s*["']?)(?!utf-8)[\w.-]+""",
    re.IGNORECASE,
)
_MARKS = (codecs.BOM_UTF8, codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)


def edited_text(file: UserFile, editor: Editor) -> str:
    """The file with its markup if it is text of any kind, or else its paragraphs."""
    if file.format in (*PACKAGES, "pdf"):
        return _edited("\n\n".join(paragraphs_in(file)) + "\n", "text", editor)
    return re.sub("\r\n?", "\n", _edited_source(file, editor))


def edited_file(file: UserFile, editor: Editor) -> bytes:
    """All that is not edited stays as it was, but that text is written in UTF-8."""
    if file.format == "pdf":
        raise InputError(f"{file.path}: a PDF cannot be edited; give --output a .txt file")
    if file.format not in PACKAGES:
        encoding = "utf-8-sig" if file.data.startswith(_MARKS) else "utf-8"
        return _edited_source(file, editor).encode(encoding, "replace")
    package = file.package()
    members: dict[str, Format]
    if file.format == "epub":
        contents = [name for name in package.names() if name.endswith(".ncx")]
        members = dict.fromkeys([*chapters_of(package), *pages_of(package), *contents], "html")
    else:
        members = dict.fromkeys(text_parts(package, file.format, margins_too=True), file.format)
    changed = {}
    for member, kind in members.items():
        source = decode_html(package.read(member))
        if (text := _edited(source, kind, editor)) != source:
            changed[member] = text.encode()
    return file.package().with_members(changed)


def _edited_source(file: UserFile, editor: Editor) -> str:
    if file.format == "markdown":
        check_markdown_size(file)
    source = file.as_written()
    if file.format == "text":
        check_lengths(source.splitlines(), file.path)
    return _edited(source, file.format, editor)


def _edited(source: str, kind: Format, editor: Editor) -> str:
    text = edited(source, syntax_of(kind, source), editor)
    is_markup = text.lstrip()[:1] == "<" and kind != "text"
    return _DECLARED_ENCODING.sub(r"\1utf-8", text) if is_markup else text
