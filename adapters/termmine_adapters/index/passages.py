"""Splitting a page into passages, the unit that is indexed, counted and returned."""

import re
from collections.abc import Iterator

from termmine.lang.folding import HAN_CHARACTER, LATIN
from termmine.lang.glosses import CLOSER, CLOSERS, OPENERS

# Chinese says in 120 characters about what English says in 400.
_SHORTEST_CHINESE = 120
_SHORTEST_OTHER = 400
_LONGEST_BRACKET = 150

# Hard-wrapped text breaks its lines inside names, so a line end between letters does not count.
_LINE_END = re.compile(f"\n(?:(?<![{LATIN}]\n)|(?![{LATIN}]))")
# Four small letters before a full stop rule out initials and titles such as Mrs. and Prof.
_SENTENCE_END = re.compile(
    r"[。！？.!?](?:(?<=[。！？])[。！？”’」』]*|(?:(?<=[a-z]{4}.)|(?<=[\d)].))[\"”]? (?=[A-Z\"“]))"
)
_ANY_LINE_END = re.compile("\n")
_CLAUSE_END = re.compile(r"[，；、]|[,;] (?=[a-z])")
_WORD_END = re.compile(r"\s(?=[a-z])")
_SPACE = re.compile(r"\s")
#: Where to split, best first: the pattern, how far to look in shortest lengths, and whether
#: a split there cuts a sentence.
_BOUNDARIES = (
    (_LINE_END, 2, False),
    (_SENTENCE_END, 5, False),
    (_ANY_LINE_END, 5, False),
    (_CLAUSE_END, 5, True),
    (_WORD_END, 5, True),
    (_SPACE, 5, True),
)
_IN_BRACKETS = re.compile(f"[^{re.escape(OPENERS + CLOSERS)}]{{0,{_LONGEST_BRACKET}}}+{CLOSER}")


def split_passages(text: str) -> Iterator[tuple[str, bool]]:
    """Each passage, and whether it starts or ends in the middle of a sentence."""
    shortest = (
        _SHORTEST_CHINESE if not text.isascii() and HAN_CHARACTER.search(text) else _SHORTEST_OTHER
    )
    start, starts_cut = 0, False
    while start < len(text):
        end, ends_cut = _find_end(text, start, shortest)
        if passage := text[start:end].strip():
            yield passage, starts_cut or ends_cut
        start, starts_cut = end, ends_cut


def _find_end(text: str, start: int, shortest: int) -> tuple[int, bool]:
    for pattern, reach, cuts in _BOUNDARIES:
        position, limit = start + shortest, start + reach * shortest
        if limit >= len(text) and (cuts or pattern is _LINE_END):
            return len(text), False
        while boundary := pattern.search(text, position, limit):
            position = boundary.end()
            if not _in_brackets(text, position):
                return position, cuts
    return limit, True


def _in_brackets(text: str, position: int) -> bool:
    """A list's `1)` closes nothing, so the bracket must be seen to open as well."""
    closing = _IN_BRACKETS.match(text, position)
    if closing is None:
        return False
    before = text[max(0, position - _LONGEST_BRACKET) : position]
    return any(bracket in before for bracket in OPENERS)
