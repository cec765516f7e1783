"""What a document says around a name: a few of its sentences, and the names nearby."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from termmine.manuscript.occurrences import Occurrence

MOST_CONTEXTS = 3
_MOST_NEIGHBOURS = 10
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


def neighbours_by_name(names: Mapping[str, Sequence["Occurrence"]]) -> dict[str, tuple[str, ...]]:
    """Each name's commonest neighbours. One in its own sentence counts twice one in the next."""
    by_sentence = defaultdict(list)
    for text, own in names.items():
        for each in own:
            by_sentence[each.document, each.position].append(text)
    neighbours = {}
    for text, own in names.items():
        near = Counter(
            other
            for each in own
            for step in (0, 0, 1, -1)
            for other in by_sentence.get((each.document, each.position + step), ())
        )
        del near[text]
        neighbours[text] = tuple(other for other, _ in near.most_common(_MOST_NEIGHBOURS))
    return neighbours


def _excerpt(occurrence: "Occurrence") -> str:
    sentence, start, end = occurrence.sentence, occurrence.start, occurrence.end
    before, after = sentence[:start], sentence[end:]
    if len(before) > _CONTEXT_REACH:
        before = f"… {before[-_CONTEXT_REACH:].partition(' ')[2]}"
    if len(after) > _CONTEXT_REACH:
        after = f"{after[:_CONTEXT_REACH].rpartition(' ')[0]} …"
    return before + sentence[start:end] + after
