"""What a dictionary's note says about a form's register and region, by usage_marks.tsv."""

import re
from functools import lru_cache

from termmine.lang.regions import REGIONS, Region
from termmine.lang.word_lists import listed, paired

_MARKS = paired("usage_marks", "mark")
_REGION_LABELS = {each: listed("usage_marks", "words", region=each) for each in REGIONS}
#: By form, the note that the dictionary ought to have had.
MISSING_NOTES = paired("unmarked_forms", "note")
_BRACKET = re.compile(r"\(([^()]*)\)")
_MARK = re.compile(rf"\b(?:{'|'.join(_MARKS)})\b")
#: Outside brackets these words mostly describe the thing, as in "the old capital".
_REMARK = re.compile(r"\w+(?: \w+)?(?= (?:term|name|form|word|abbr\.|translation)? ?(?:for|of) )")


@lru_cache(maxsize=4096)
def registers_in(note: str) -> frozenset[str]:
    remarks = " ".join([*_BRACKET.findall(note), *_REMARK.findall(note)]).lower()
    return frozenset(_MARKS[word] for word in _MARK.findall(remarks))


def is_an_insult(note: str) -> bool:
    return "insult" in registers_in(note)


def regions_in(note: str) -> list[Region]:
    """Those of "(Tw, HK) North Korea" and of "Taiwanese variant of …"."""
    labels = {label.strip() for each in _BRACKET.findall(note) for label in each.lower().split(",")}
    labels.add(note.lower().partition(" of ")[0])
    return [region for region, own in _REGION_LABELS.items() if labels & own]
