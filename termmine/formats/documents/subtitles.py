"""SRT, SBV, WebVTT, ASS and SSA."""

import html
import re
from collections.abc import Iterator

import pysubs2

from termmine.errors import InputError
from termmine.formats.files import UserFile

#: Only the words are wanted, so timings that a strict reader would miss are put in order.
_TIMING = re.compile(r"^ *[\d:]+[.,:]\d+(?: *-->|,\d+:\d\d:).*", re.MULTILINE)
_PLAIN_TIMING = "00:00:01.000 --> 00:00:02.000"
#: WebVTT's comments and style sheets, and the line that names a cue.
VTT_NOT_SPOKEN = (
    r"(?:\A|(?<=\n\n)|(?<=\n\r\n))(?:(?:WEBVTT|NOTE|STYLE|REGION)\b(?:(?![^\n]*-->)[^\r\n]+\r?\n?)*+"
    r"|[^\n]+\n(?=[^\n]*-->))"
)
_VTT_TAG = re.compile(r"<rt>[^<]*|</?[\w:.]+(?: [^<>]*)?>")


def read_cues(file: UserFile) -> Iterator[str]:
    """Each cue's lines. Those that ASS shows at the same time are one cue."""
    text = file.text
    if file.format == "vtt":
        text = _VTT_TAG.sub("", re.sub(VTT_NOT_SPOKEN, "", text))
    elif file.format == "ass":
        text = _with_standard_fields(text)
    try:
        cues = pysubs2.SSAFile.from_string(_TIMING.sub(_PLAIN_TIMING, text), file.format)
    except (pysubs2.Pysubs2Error, LookupError, ValueError) as error:
        raise InputError(f"{file.path} cannot be read as subtitles: {error}") from error
    if not cues:
        raise InputError(f"{file.path} has no subtitles: no line is like {_PLAIN_TIMING}")
    together: dict[object, list[str]] = {}
    for number, cue in enumerate(cues):
        if cue.is_text:
            time = (cue.start, cue.end) if file.format == "ass" else number
            together.setdefault(time, []).append(html.unescape(cue.plaintext))
    return map("\n\n".join, together.values())


def fields_before_text(ass: str) -> int:
    """A file may declare fewer than the usual nine."""
    declared = re.search(r"^Format:(.*),\s*Text\s*$", ass, re.MULTILINE | re.IGNORECASE)
    return declared[1].count(",") + 1 if declared else 9


def _with_standard_fields(ass: str) -> str:
    """The dialogue alone, since pysubs2 heeds no `Format` line and is strict about styles."""
    count = fields_before_text(ass)
    lines = ["[Events]"]
    for event in re.findall(r"^Dialogue:(.*)", ass, re.MULTILINE):
        *fields, text = event.split(",", count)
        times = [*re.findall(r"\d+:\d\d:\d\d\.\d+", ",".join(fields)), "0:00:00.00", "0:00:00.00"]
        lines.append(f"Dialogue: 0,{times[0]},{times[1]},Default,,0,0,0,,{text}")
    return "\n".join(lines)
