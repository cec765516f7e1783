"""Glossaries typed as lines: a pair on each, with any separator, or the two sides in turn."""

import re
from collections.abc import Iterator, Sequence

from termmine.lang.chinese import has_han
from termmine.lang.folding import HAN_CHARACTER, LATIN_LETTER

LIST_MARK = re.compile(r"\A(?:(?:[-*•]|\(?\d{1,5}[.)])\s+|\d{1,5}[、．）]\s*)")

_LONGEST_LINE = 1000
#: The surest first. A later one is tried only where no earlier one parts the two languages.
_SEPARATORS = [
    re.compile(pattern)
    for pattern in (
        r"\t|[-=]{1,2}>|[→⇒↔]|=+|\|",
        r"[,，;；:：]|\s[-–/]\s|—+",
        r"[(（【\[]",
        r"\s",
        r"(?<=[a-z])[-/]?(?=[^\0-\u2e7f])|(?<=[^\0-\u2e7f])[-/]?(?=[A-Za-z]{2})",
    )
]
_BRACKET = _SEPARATORS[2]
_QUOTED = re.compile(r"""(["'])(.*)\1,?""")
_WORD_ENDS = re.compile(r"[A-Za-z.][\s(（]")
_WORD_BEGINS = re.compile(r"[\s(（][A-Za-z]")


def lines_of(text: str) -> list[str]:
    return [line for line in map(str.strip, text.splitlines()) if line]


def pair_in(line: str) -> tuple[str, str] | None:
    """The English and the Chinese, in whichever order the line has them."""
    han = [found.start() for found in HAN_CHARACTER.finditer(line[:_LONGEST_LINE])]
    if not han or len(line) > _LONGEST_LINE:
        return None
    for separator in _SEPARATORS:
        found = list(separator.finditer(line))
        before = [each for each in found if each.end() <= han[0]]
        after = [each for each in found if each.start() > han[0]][:8]
        # The colon of "Star Wars: A New Hope 星球大战" belongs to the name.
        if separator is not _SEPARATORS[0]:
            before = [each for each in before if not _WORD_ENDS.search(line, each.end(), han[0])]
            after = [each for each in after if not _WORD_BEGINS.search(line, han[0], each.start())]
        for each in (*before[-1:], *after):
            left, right = _bare(line[: each.start()]), _bare(line[each.end() :])
            right = right.rstrip(")）】]") if separator is _BRACKET else right
            english, chinese = (right, left) if has_han(left) else (left, right)
            if LATIN_LETTER.search(english) and not has_han(english):
                return english, chinese
    return None


def pairs_of(text: str) -> Iterator[Sequence[str]]:
    """Each pair, in either order, and each line that is in none, alone."""
    lines = [LIST_MARK.sub("", line.strip()) for line in text.split("\n")]
    filled = [line for line in lines if line and not line.startswith("# ")]
    pairs = list(map(pair_in, filled))
    blocks = [lines_of(block) for block in re.split(r"\n\s*\n", "\n".join(lines))]
    # A form may have Latin letters in it, and then looks like a pair.
    is_calibres = all(_is_name_over_form(block) for block in blocks if block)
    if not is_calibres and 2 * sum(map(bool, pairs)) >= max(sum(map(has_han, filled)), 1):
        yield from (pair or [line] for pair, line in zip(pairs, filled, strict=True))
        return
    for block in blocks:
        yield from _in_turn([line for line in block if not line.startswith("# ")])


def _is_name_over_form(block: list[str]) -> bool:
    """Not a heading over a pair."""
    return len(block) == 2 and not has_han(block[0]) and not re.search(r"\w\s*[=,:→|>]", block[1])


def _in_turn(lines: list[str]) -> Iterator[Sequence[str]]:
    """calibre's blocks of two lines, or such lines with no blank ones between."""
    if len(lines) == 2:
        yield lines
        return
    # A title may stand above the pairs, and a name may lack its form, so Chinese leads only if
    # the list both opens with it and closes with English.
    ends_in_chinese = not (lines and has_han(lines[0]) and not has_han(lines[-1]))
    start = 0
    while start < len(lines):
        sides = [has_han(line) for line in lines[start : start + 2]]
        size = 2 if sides == [not ends_in_chinese, ends_in_chinese] else 1
        yield lines[start : start + size]
        start += size


def _bare(side: str) -> str:
    quoted = _QUOTED.fullmatch(side.strip())
    return quoted[2] if quoted else side.strip()
