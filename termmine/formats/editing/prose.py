"""The prose within marked-up text, and replacing stretches of it where they stand."""

import html
import re
from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate
from typing import NamedTuple


class Edit(NamedTuple):
    """A stretch of text, and what is to replace it."""

    start: int
    end: int
    text: str


#: Says what to replace in a stretch of plain prose, in order.
Editor = Callable[[str], Iterable[Edit]]
#: Left where a piece of a name was taken out, for `Syntax.tidy`.
EMPTIED = "\0"
_LINE_START = re.compile(r"(?:\A|\n)[ >]*\Z")


@dataclass(frozen=True, slots=True)
class Syntax:
    """How a format marks its text up."""

    #: Its groups say what a match is. `inline` is not seen, and may stand within a word. `entity`
    #: is a character, `space` a space and `line` a line break. Any other match ends the prose.
    markup: re.Pattern[str]
    escape: Callable[[str], str] = str
    tidy: Callable[[str], str] = str
    #: Whether an empty line would end a paragraph or a cue.
    minds_empty_lines: bool = False
    #: Where each block of code starts and ends, in order, if `markup` cannot tell.
    code: Sequence[int] = ()


class _Piece(NamedTuple):
    start: int
    end: int
    #: What it reads as, if that is not what it is written as.
    reading: str | None = None

    @property
    def size(self) -> int:
        return self.end - self.start if self.reading is None else len(self.reading)


def edited(source: str, syntax: Syntax, editor: Editor) -> str:
    chunks, copied = [], 0
    for pieces in _stretches(source, syntax):
        prose = "".join(piece.reading or source[piece.start : piece.end] for piece in pieces)
        starts = [0, *accumulate(piece.size for piece in pieces)]
        for edit in editor(prose):
            first, last = (bisect_right(starts, at) - 1 for at in (edit.start, edit.end - 1))
            covered = [_clipped(pieces[n], starts[n], edit) for n in range(first, last + 1)]
            if bisect_right(syntax.code, covered[0].start) % 2:
                continue
            opens_a_line = _LINE_START.search(prose, max(edit.start - 8, 0), edit.start)
            keeps_lines = not (syntax.minds_empty_lines and opens_a_line)
            for start, end, text in _replacements(covered, syntax.escape(edit.text), keeps_lines):
                chunks += [source[copied:start], text]
                copied = end
    if not chunks:
        return source
    return syntax.tidy("".join([*chunks, source[copied:]])).replace(EMPTIED, "")


def _stretches(source: str, syntax: Syntax) -> Iterator[list[_Piece]]:
    pieces, end = [], 0
    for found in syntax.markup.finditer(source):
        if found.start() > end:
            pieces.append(_Piece(end, found.start()))
        end = found.end()
        if found.lastgroup == "entity":
            pieces.append(_Piece(*found.span(), html.unescape(found[0]) or "\ufffd"))
        elif found.lastgroup == "line":
            pieces.append(_Piece(*found.span(), "\n"))
        elif found.lastgroup == "space":
            pieces.append(_Piece(*found.span(), " "))
        elif found.lastgroup != "inline" and pieces:
            yield pieces
            pieces = []
    yield [*pieces, _Piece(end, len(source))]


def _clipped(piece: _Piece, offset: int, edit: Edit) -> _Piece:
    if piece.reading is not None:
        return piece
    shift = piece.start - offset
    return _Piece(max(piece.start, edit.start + shift), min(piece.end, edit.end + shift))


def _replacements(covered: list[_Piece], text: str, keeps_lines: bool) -> Iterator[Edit]:
    """The text takes the style of the longest piece, not of a drop capital, after any break."""
    breaks = [n for n, piece in enumerate(covered) if keeps_lines and piece.reading == "\n"]
    after = range(breaks[-1] + 1 if breaks else 0, len(covered))
    home = max(after, key=lambda n: covered[n].size, default=0)
    for n, piece in enumerate(covered):
        if n == home or n not in breaks:
            yield Edit(piece.start, piece.end, text if n == home else EMPTIED)
