"""How pages set a Latin name beside its Chinese form, and which Chinese text may hold the form."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from enum import IntEnum

from termmine.lang.folding import DOTS, HAN, HAN_CHARACTER, LATIN
from termmine.lang.names import SHORT_SUFFIXES

OPENERS = "（(【[［〔〈｛"
CLOSERS = "）)】]］〕〉｝"
OPENING_QUOTES = "“‘「『《\"'"
CLOSING_QUOTES = "”’」』》\"'"
QUOTES = OPENING_QUOTES + CLOSING_QUOTES
HYPHENS = "-－‐–"
#: What a wiki adds to tell titles apart: Mercury (planet).
QUALIFIER = re.compile(r" ?[(（][^()（）]*[)）]$")
#: The most characters that are read on one side of a name, and so the longest form.
REACH = 26
_REACH_WITHOUT_BRACKETS = 14
_LONGEST_BRACKET = 100
#: Strokes that Unicode counts as Han characters, and that writers use for | and 、.
_BAR, _COMMA = "丨", "丶"


class Layout(IntEnum):
    """From the closest tie between the two languages to the loosest."""

    BRACKET = 0  # 柯比（John Kirby）, 柯比（英语：John Kirby）, John Kirby【柯比】
    ASIDE = 1  # 柯比（1963年生，John Kirby）
    SEPARATED = 2  # 柯比 / John Kirby, or two cells of a table
    NEIGHBOUR = 3  # 柯比 John Kirby
    APART = 4  # 柯比，John Kirby; 柯比（John Kirby 等人）


@dataclass(frozen=True, slots=True)
class Window:
    """A clause beside a name, as offsets into the text."""

    start: int
    end: int
    layout: Layout
    #: Whether the Chinese comes after the name.
    follows: bool
    #: Whether the window is exactly a quotation.
    quoted: bool = False


def _any_of(characters: str) -> str:
    return f"[{re.escape(characters)}]"


_LETTER = f"[{LATIN}0-9\u0300-\u036f]"
LATIN_WORD = re.compile(f"{_LETTER}+[+#]*")
_SUFFIX = "|".join(sorted(map(str.title, SHORT_SUFFIXES)))
_JOINER = rf"(?:[ \u00a0]{{1,2}}|[-‐–'’&·]|\. ?| & |, ?(?=(?:{_SUFFIX})\b))"
#: Latin words that belong together: a full name, a title, a term.
LATIN_RUN = re.compile(rf"{_LETTER}+[+#]*(?:{_JOINER}{_LETTER}+[+#]*)*\.?")
_ABBREVIATED = re.compile(rf"\b(?:[A-Z]|{_SUFFIX})\.$")
_SPACE = "[ \u00a0\u3000*_]"
OPENER, CLOSER, _QUOTE = _any_of(OPENERS), _any_of(CLOSERS), _any_of(QUOTES)
_NO_BRACKET = f"[^{re.escape(OPENERS + CLOSERS)}\n]"
_SEPARATOR = rf"(?:[/／|｜│┃︱{_BAR}\t=＝:：→]|[—―]+|(?<= )[-–](?= )){_SPACE}*"
_LABEL = re.compile(
    rf"\s*(?:\w{{0,6}}\s*[:：]|(?:英[文语語]名?|原[名文]|全[称稱名]|[简簡][称稱]|即|音?[译譯]名?)[为為作]?)?"
    rf"\s*{_QUOTE}?\s*"
)
_CLAUSE = re.compile(
    rf"(?:(?![{_BAR}{_COMMA}])[{HAN}{LATIN}0-9〇.+#&{DOTS}{re.escape(QUOTES + HYPHENS)} ])*"
)
_PADDING = re.compile(f"{_SPACE}*")
_GAP = re.compile(rf"(?:{_SPACE}|{_QUOTE})*({_SEPARATOR})?")
_PUNCTUATION = re.compile(rf"[\s,，、{_COMMA};；。]*")
_BRACKET_AFTER = re.compile(rf"(?:{_SPACE}|{_QUOTE})*{OPENER}")
#: A bracket that goes on, as （Vagrant 等） does, gives examples rather than a translation.
_GOES_ON = re.compile(f" ?[{HAN}、]")
_REST_OF_BRACKET = re.compile(rf"{_NO_BRACKET}{{0,40}}{CLOSER}")
# These read text that has been reversed, to match leftwards from the name.
_BACK_TO_OPENER = re.compile(rf"({_NO_BRACKET}*){OPENER}")
_BACK_OVER_LATIN_BRACKET = re.compile(rf"{_SPACE}*{CLOSER}[{LATIN}0-9 .-]+{OPENER}")
_QUOTATION = re.compile(rf"{_QUOTE}([^“”「」『』《》\"\n]{{1,{REACH}}}){_QUOTE}")


def windows_beside(text: str, start: int, end: int) -> Iterator[Window]:
    """The clauses with Chinese in them on either side of the Latin text at `start:end`."""
    leftwards = text[max(0, start - _LONGEST_BRACKET - REACH) : start][::-1]
    rightwards = text[end : end + _LONGEST_BRACKET]
    bracket = _BACK_TO_OPENER.match(leftwards)
    for offset, layout in _openings_before(leftwards, bracket, _GOES_ON.match(rightwards) is None):
        if clause := _clause(leftwards, offset, layout, CLOSING_QUOTES):
            yield Window(start - clause[1], start - clause[0], layout, False, clause[2])
    for offset, layout in _openings_after(rightwards, in_bracket=bracket is not None):
        if clause := _clause(rightwards, offset, layout, OPENING_QUOTES):
            yield Window(end + clause[0], end + clause[1], layout, True, clause[2])


def glossed_runs(text: str) -> Iterator[tuple[str, Window]]:
    """Every Latin run of the text, with each Chinese clause beside it."""
    for run in LATIN_RUN.finditer(text):
        name = run[0] if _ABBREVIATED.search(run[0]) else run[0].rstrip(".")
        if not name.isdigit():
            yield from ((name, window) for window in windows_beside(text, *run.span()))


def _openings_before(
    leftwards: str, bracket: re.Match[str] | None, closes: bool
) -> Iterator[tuple[int, Layout]]:
    if bracket:
        labelled = _LABEL.fullmatch(bracket[1][::-1]) is not None
        tie = Layout.BRACKET if labelled else Layout.ASIDE
        abbreviation = _BACK_OVER_LATIN_BRACKET.match(leftwards, bracket.end())
        yield (abbreviation or bracket).end(), tie if closes else Layout.APART
        if labelled:
            return
    yield _opening_without_brackets(leftwards)


def _openings_after(rightwards: str, *, in_bracket: bool) -> Iterator[tuple[int, Layout]]:
    if opener := _BRACKET_AFTER.match(rightwards):
        yield _end_of(_LABEL, rightwards, opener.end()), Layout.BRACKET
        return
    if in_bracket and (rest := _REST_OF_BRACKET.match(rightwards)):
        yield rest.end(), Layout.APART
    yield _opening_without_brackets(rightwards)


def _opening_without_brackets(outwards: str) -> tuple[int, Layout]:
    gap = _GAP.match(outwards)
    if gap and gap[1]:
        return gap.end(), Layout.SEPARATED
    beyond_gap = gap.end() if gap else 0
    beyond_punctuation = _end_of(_PUNCTUATION, outwards, beyond_gap)
    if beyond_punctuation > beyond_gap:
        return beyond_punctuation, Layout.APART
    return 0, Layout.NEIGHBOUR


def _clause(
    outwards: str, offset: int, layout: Layout, near_quotes: str
) -> tuple[int, int, bool] | None:
    """The clause at `offset` of text that is read away from the name, and if it is a quotation."""
    start = _end_of(_PADDING, outwards, offset)
    quotation = _QUOTATION.match(outwards, start)
    quoted = quotation is not None and outwards[start] in near_quotes
    if quotation and quoted:
        start, end = quotation.span(1)
    else:
        while outwards[start : start + 1] and outwards[start] in QUOTES + " ":
            start += 1
        reach = REACH if layout <= Layout.SEPARATED else _REACH_WITHOUT_BRACKETS
        end = min(_end_of(_CLAUSE, outwards, start), start + reach)
    return (start, end, quoted) if HAN_CHARACTER.search(outwards, start, end) else None


def _end_of(pattern: re.Pattern[str], text: str, position: int) -> int:
    match = pattern.match(text, position)
    return match.end() if match else position
