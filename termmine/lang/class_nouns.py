"""Nouns that say what a named thing is, from class_nouns.tsv: the River of a river, 州, 人."""

import re

from termmine.lang.word_lists import listed


def _chinese(**wanted: str) -> tuple[str, ...]:
    """The longest first, so that 群岛 is tried before 岛."""
    return tuple(sorted(listed("class_nouns", "chinese", **wanted), key=lambda n: (-len(n), n)))


ENGLISH_CLASS_NOUNS = listed("class_nouns")
PLACE_CLASS_NOUNS = listed("class_nouns", kind="place") | listed("class_nouns", kind="division")
#: With those that only a manuscript's tagger takes to end a place's name.
PLACE_ENDINGS = PLACE_CLASS_NOUNS | listed("estates")
INSTITUTION_NOUNS = listed("class_nouns", kind="institution")
#: Those that a dictionary adds to a name that does as well without: Yunnan Province.
SEAT_NOUNS = listed("class_nouns", optional="yes")
#: What is often known by its initials.
BODY_NOUNS = INSTITUTION_NOUNS | listed("class_nouns", initials="yes")
CHINESE_CLASS_NOUNS = _chinese()
#: What a translation may add to a place's name, where the English says nothing.
PLACE_NOUNS = _chinese(kind="division") + _chinese(kind="place")
_DIVISION = re.compile(f"(?<=..)(?:{'|'.join(_chinese(kind='division'))})$")
#: 人, 语 and the like, which make a noun of what English leaves an adjective.
PEOPLE_NOUNS = _chinese(kind="people")
#: Those that are no part of an answer unless the English has them too: the 人 of 帕提亚人.
DETACHABLE_NOUNS = _chinese(fused="")
#: Those that spell no sound, so that a form which ends in one is no plain transliteration.
UNSPOKEN_NOUNS = _chinese(sound="")


def without_division(form: str) -> str:
    """A folded form as running text mostly has it: 黑森 for 黑森州, but 广州 as it is."""
    return _DIVISION.sub("", form)
