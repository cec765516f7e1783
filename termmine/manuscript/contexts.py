"""The few sentences that show how a document uses a name."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from termmine.manuscript.occurrences import Occurrence

MOST_CONTEXTS = 3
_CONTEXT_REACH, _GOOD_LENGTH = 120, 110


def contexts_of(occurrences: Sequence["Occurrence"]) -> tuple[str, ...]:
    """The first, which introduces the name, and a readable one from each later stretch."""
    first, *rest = [each for each in occurrences if not each.in_heading] or occurrences
    size = -(-len(rest) // (MOST_CONTEXTS - 1)) or 1
    later = (
        min(rest[at : at + size], key=lambda each: abs(len(each.sentence) - _GOOD_LENGTH))
        for at in range(0, len(rest), size)
    )
    return tuple(dict.fromkeys(map(_excerpt, (first, *later))))


def _excerpt(occurrence: "Occurrence") -> str:
    sentence, start, end = occurrence.sentence, occurrence.start, occurrence.end
    before, after = sentence[:start], sentence[end:]
    if len(before) > _CONTEXT_REACH:
        before = f"… {before[-_CONTEXT_REACH:].partition(' ')[2]}"
    if len(after) > _CONTEXT_REACH:
        after = f"{after[:_CONTEXT_REACH].rpartition(' ')[0]} …"
    return before + sentence[start:end] + after
