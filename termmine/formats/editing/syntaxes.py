"""What is markup and what is prose, in each format that can be edited."""

import re
from collections.abc import Iterable
from functools import partial
from html import escape

from termmine.formats.bitexts.exchange import CODES
from termmine.formats.documents.html_elements import CODE, INLINE, NOT_TEXT
from termmine.formats.documents.markup import FRONT_MATTER, markdown_parser
from termmine.formats.documents.office import CODE_STYLE
from termmine.formats.documents.subtitles import VTT_NOT_SPOKEN, fields_before_text
from termmine.formats.editing.prose import EMPTIED, Syntax
from termmine.formats.files import Format

#: The rest of a tag, after its name.
_REST = r"""(?=[\s/>])(?:"[^"]*+"|'[^']*+'|[^'"<>]++){0,200}+>"""
_TAG = rf"</?[A-Za-z][\w:.-]*+{_REST}|<!--.*?(?:-->|\Z)|<[!?][^<>]*+>"
_ENTITY = r"(?P<entity>&#?\w{1,32};)"
_PARAGRAPH_END = r"\r?\n\s*\n|\r\s*\r(?=[^\n])|\t"
_NEWLINE = r"\r?\n|\r"
_escape_xml = partial(escape, quote=False)


def syntax_of(kind: Format, source: str) -> Syntax:
    if kind == "markdown":
        return _markdown(source)
    if kind == "ass":
        return _ass(source)
    if kind == "odf":
        return _open_document(source)
    return _SYNTAXES.get(kind, _SYNTAXES["text"])


def _any(*patterns: str) -> re.Pattern[str]:
    return re.compile("|".join(patterns), re.DOTALL | re.MULTILINE)


def _tags(names: Iterable[str]) -> str:
    return rf"</?(?i:{'|'.join(sorted(names))}){_REST}"


def _whole(names: Iterable[str]) -> str:
    """Elements with all that they hold."""
    return "|".join(rf"(?i:<{name}{_REST}(?<!/>).*?(?:</{name}\s*>|\Z))" for name in sorted(names))


_HTML_CODE = "|".join(
    (
        _whole({*CODE, *NOT_TEXT, "pre", "math"}),
        r"""<(?P<kept>\w++)(?=[^<>]{0,500}(?:translate=["']?no\b|notranslate))"""
        rf"{_REST}(?<!/>).*?(?:</(?P=kept)\s*>|\Z)",
    )
)
_NOTE_LINK = r"<a\s[^<>]{0,500}noteref[^<>]*+>"


def _markdown(source: str) -> Syntax:
    """Only its parser can tell indented code from the inside of a list."""
    environment: dict[str, dict[str, object]] = {}
    tokens = markdown_parser().disable("inline").parse(source, environment)
    starts = [0, *(end.end() for end in re.finditer(_NEWLINE, source)), len(source)]
    spans = (token.map for token in tokens if token.type in ("fence", "code_block") and token.map)
    labels = [label for label in environment.get("references", {}) if label[0] != "^"]
    return Syntax(
        _any(
            FRONT_MATTER.pattern,
            r"^[ \t>]*+(?:```|~~~)[^`\n]*+`*+$",
            r"(?P<ticks>`++)(?:(?!\n\s*\n).){1,1000}?(?<!`)(?P=ticks)(?!`)",
            r"^ {0,3}\[[^\]\n^]++\]:[^\n]*+|\[\^[^\]\s]++\]",
            # A link such as [Dublin] is found by its own words.
            *(rf"(?i:\[{re.escape(label)}\])(?!\(|\[[^\]])" for label in labels),
            r"\]\((?:[^()\n]++|\([^()\n]*+\))*+\)|\]\[[^\]\n]*+\]|\[\[[^\]|\n]++",
            _HTML_CODE,
            rf"(?P<inline>{_tags(INLINE)}|(?<=\S)[*~]++|[*~]++(?=\S)|(?<!\w)_++|_++(?!\w))",
            _TAG,
            _ENTITY,
            _PARAGRAPH_END,
            rf"(?P<line>(?:{_NEWLINE})[ >]*+)",
        ),
        escape=partial(re.compile(r"[\\`*_\[\]<|]").sub, r"\\\g<0>"),
        tidy=partial(re.compile(rf"([*_~]{{1,3}}){EMPTIED}+\1").sub, ""),
        minds_empty_lines=True,
        code=[starts[line] for span in spans for line in span],
    )


def _ass(source: str) -> Syntax:
    """Only the last field of a `Dialogue` line is spoken."""
    before = rf"^Dialogue:(?:[^,\n]*+,){{{fields_before_text(source)}}}"
    return Syntax(
        _any(
            before,
            r"^[^\n]++",
            r"(?P<inline>\{[^{}\n]*+\})",
            r"(?P<line>\\[Nn])",
            r"(?P<space>\\h)",
            r"[\r\n]",
        ),
        escape=lambda form: form.translate(str.maketrans("{}\\", "｛｝＼")),
        minds_empty_lines=True,
    )


def _open_document(source: str) -> Syntax:
    derived = re.findall(r'style:name="(\w+)"[^<>]{0,200}parent-style-name="([^"]*)"', source)
    code = "|".join(
        [CODE_STYLE.pattern, *(f'(?<="){n}"' for n, of in derived if CODE_STYLE.search(of))]
    )
    return Syntax(
        _any(
            _whole(("text:tracked-changes", "office:annotation", "office:binary-data")),
            rf'<(?P<code>text:p|text:span) text:style-name="\w*?(?:{code})[^<>]*+(?<!/)>'
            r".*?(?:</(?P=code)>|\Z)",
            r"(?P<space><text:s(?:\s[^<>]*+)?/>)",
            r"(?P<line><text:line-break/>)",
            r"(?P<inline></?text:(?:span|a|bookmark[\w-]*|soft-page-break|change[\w-]*)\b[^<>]*+>)",
            _TAG,
            _ENTITY,
        ),
        _escape_xml,
    )


_CUES = (
    r"^[^\n]*-->[^\n]*+",
    r"(?P<inline></?[\w:.]++(?: [^<>\n]*+)?>|\{\\[^{}\n]*+\})",
    _ENTITY,
    _PARAGRAPH_END,
    rf"(?P<line>{_NEWLINE})",
)
_XML = Syntax(
    _any(
        _whole((*CODES, "header", "note", "prop", "internal-file", "target", "alt-trans")),
        r"<!\[CDATA\[.*?(?:\]\]>|\Z)|&lt;/?[A-Za-z].{0,500}?(?:&gt;|>)",
        rf"(?P<inline>{_tags(('g', 'pc', 'hi', 'mrk'))})",
        _TAG,
        _ENTITY,
    ),
    _escape_xml,
)
_CODE_STYLE = rf'w:val="[^"]*(?:{CODE_STYLE.pattern})[^"]*"'
#: All of its text is in <t> elements, so whatever lies between two tags elsewhere is not seen.
_OFFICE = Syntax(
    _any(
        rf"<w:rStyle {_CODE_STYLE}.*?(?:</w:r>|\Z)|<w:pStyle {_CODE_STYLE}.*?(?:</w:p>|\Z)",
        r"</?(?:\w+:)?(?:p|si|is|tab|ruby|\w+noteReference)(?=[\s/>])[^<>]*+>[^<]*+",
        r'<w:vertAlign w:val="superscript"[^<>]*+>[^<]*+',
        r"(?P<line><\w+:(?:br|cr)\b[^<>]*+>)",
        r"(?P<inline><(?:\w+:)?t(?:\s[^<>]*+)?(?<!/)>|<[^<>]*+>[^<]*+)",
        _ENTITY,
    ),
    _escape_xml,
    # Word drops the spaces at the ends of a run unless it is told not to.
    partial(
        re.compile(rf"<(w:t|t)>(?={EMPTIED}+\s|[^<]*\s{EMPTIED}+<)").sub,
        r'<\1 xml:space="preserve">',
    ),
)
_SYNTAXES: dict[Format, Syntax] = {
    "text": Syntax(
        _any(
            r"</?[A-Za-z][^<>\n]{0,1000}+>|&#?\w{1,32};|(?<=\])\([^()\s]*+\)|`[^`'\n]{1,200}`",
            _PARAGRAPH_END,
            rf"(?P<line>{_NEWLINE})",
        )
    ),
    "html": Syntax(
        _any(
            _HTML_CODE,
            _NOTE_LINK,
            rf"(?P<line>{_tags(['br'])})",
            rf"(?P<inline>{_tags(INLINE)})",
            _TAG,
            _ENTITY,
        ),
        _escape_xml,
    ),
    "srt": Syntax(_any(*_CUES), minds_empty_lines=True),
    "vtt": Syntax(_any(VTT_NOT_SPOKEN, *_CUES), _escape_xml, minds_empty_lines=True),
    "po": Syntax(
        _any(
            r'^(?:#|msgctxt|msgstr)[^\n]*+(?:\n"[^\n]*+)*+', r'(?P<inline>"\r?\n")', r"\\.|\n", _TAG
        ),
        lambda form: form.replace("\\", "\\\\").replace('"', '\\"'),
    ),
    "docx": _OFFICE,
    "pptx": _OFFICE,
    "xlsx": _OFFICE,
    "xml": _XML,
    "tmx": _XML,
    "xliff": _XML,
    "tbx": _XML,
}
