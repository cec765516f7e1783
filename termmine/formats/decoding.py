"""Bytes to text, in the encodings that Chinese and English files really come in."""

import codecs
import re
from functools import cache

# UTF-32's little-endian mark starts with UTF-16's, so it goes first.
_MARKS = (
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    ("\ufeff".encode("gb18030"), "gb18030"),
)
#: As browsers do, a label means the widest encoding of its family: `gb2312` pages hold 镕.
_FAMILIES = (
    (re.compile("(x-|cs)?gb.*|chinese|cp936|euc-?cn"), "gb18030"),
    (re.compile(".*big-?5.*|cp950"), "big5hkscs"),
    (re.compile("(us-)?ascii|latin-?1|iso-?8859-1|(windows-|cp)1252"), "cp1252"),
)
_OTHER_LABELS = re.compile(
    r"utf-?8|utf-?16-?[lb]e|iso-?8859-\d+|(windows-|cp)\d+|koi8-[ru]|shift.jis|euc-(jp|kr)"
)
#: Candidates for unlabelled bytes. The first wins a tie.
_GUESSES = ("gb18030", "big5hkscs", "cp1252", "utf-8", "utf-16-le", "utf-16-be")
_XML_DECLARATION = re.compile(rb"""\s*<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)""")
_META_CHARSET = re.compile(rb"""<meta[^<>]{1,300}charset\s*=\s*["']?([\w.-]+)""", re.IGNORECASE)
_SAMPLE_BYTES = 16_384
_NOT_ASCII_BYTE = re.compile(rb"[\x80-\xff]")
_NOT_ASCII = re.compile(r"[^\0-\x7f]")
# An accented letter, read as Chinese, is left in the middle or at the end of its word.
_OUTSIDE_WORD = re.compile(r"(?<![a-z])[^\0-\x7f](?![a-z])")
_WESTERN = re.compile(r"(?<![^\0-\x7f])[À-ÿŒœŠšŽž‘’“”–—…€£«»°\xa0]{1,2}(?![^\0-\x7f])")
_CHINESE_PUNCTUATION = "，。、：；？！（）《》「」『』【】“”‘’—…·•‧．／\u3000"


def decode(data: bytes, *, label: str | None = None) -> str:
    """The text of `data`, with U+FFFD for any bytes that its encoding does not allow."""
    return data.decode(detect_encoding(data, label=label), "replace").removeprefix("\ufeff")


def detect_encoding(data: bytes, *, label: str | None = None) -> str:
    """A codec's name, from the byte order mark, else a `label` that fits, else the bytes."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    declared = _codec(label)
    # Servers say Latin-1 by default, and any bytes fit it, so that label proves nothing.
    if declared and declared != "cp1252" and _fits(data, declared):
        return declared
    if wide := _utf16_by_zeros(data[:_SAMPLE_BYTES]):
        return wide
    first = _NOT_ASCII_BYTE.search(data)
    if first is None or _fits(data, "utf-8"):
        return "utf-8"
    start = first.start() - first.start() % 2
    sample = data[start : start + _SAMPLE_BYTES]
    guesses = (declared, *_GUESSES) if declared else _GUESSES
    return max(guesses, key=lambda encoding: _plausibility(sample, encoding))


def declared_in_xml(data: bytes) -> str | None:
    """A declaration that can be read as ASCII is not in UTF-16, whatever it says."""
    declared = _XML_DECLARATION.match(data)
    return declared[1].decode() if declared and b"16" not in declared[1] else None


def declared_in_html(data: bytes) -> str | None:
    declared = _META_CHARSET.search(data, 0, _SAMPLE_BYTES)
    own = declared[1].decode() if declared and b"16" not in declared[1] else None
    return declared_in_xml(data) or own


def decode_html(data: bytes, *, label: str | None = None) -> str:
    """Like `decode`, with the page's own `<meta charset>` when HTTP gave no useful `label`."""
    if label is None or label.lower() == "iso-8859-1":
        label = declared_in_html(data) or label
    return decode(data, label=label)


def _codec(label: str | None) -> str | None:
    label = (label or "").strip(" \"'").lower()
    for labels, encoding in _FAMILIES:
        if labels.fullmatch(label):
            return encoding
    # Python also has codecs such as `unicode_escape`, which a page must not be able to choose.
    try:
        return codecs.lookup(label).name if _OTHER_LABELS.fullmatch(label) else None
    except LookupError:
        return None


def _fits(data: bytes, encoding: str) -> bool:
    try:
        data.decode(encoding)
    except UnicodeDecodeError:
        return False
    return True


def _utf16_by_zeros(sample: bytes) -> str | None:
    """In UTF-16 every Latin letter, space and line end has a zero byte, always on one side."""
    even, odd = sample[::2].count(0), sample[1::2].count(0)
    if max(even, odd) <= max(len(sample) / 16, 2 * min(even, odd)):
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _plausibility(sample: bytes, encoding: str) -> float:
    """The share of the characters beyond ASCII that look as text in this encoding does."""
    text = sample.decode(encoding, "replace")
    total = len(_NOT_ASCII.findall(text))
    if encoding == "cp1252":
        # Western letters hardly ever pair up as valid UTF-8 does.
        paired = len(sample.decode(errors="ignore").encode()) - (len(sample) - total)
        good = sum(map(len, _WESTERN.findall(text))) - paired
    elif encoding in _GUESSES and encoding != "utf-8":
        good = sum(map(_is_common, _OUTSIDE_WORD.findall(text)))
    else:
        good = total - text.count("\ufffd")
    return good / max(total, 1)


@cache
def _is_common(character: str) -> bool:
    """Both national standards put their few thousand everyday characters in a first block."""
    return (
        character in _CHINESE_PUNCTUATION
        or b"\xb0\xa1" <= character.encode("gb2312", "ignore") <= b"\xd7\xf9"
        or b"\xa4\x40" <= character.encode("big5", "ignore") <= b"\xc6\x7e"
    )
