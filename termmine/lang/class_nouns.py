"""Nouns that say what a named thing is, from class_nouns.tsv: the River of a river, 州, 人."""

from termmine.lang.word_lists import listed


def _chinese(**wanted: str) -> tuple[str, ...]:
    """The longest first, so that 群岛 is tried before 岛."""
    return tuple(sorted(listed("class_nouns", "chinese", **wanted), key=lambda n: (-len(n), n)))


ENGLISH_CLASS_NOUNS = listed("class_nouns")
INSTITUTION_NOUNS = listed("class_nouns", kind="institution")
CHINESE_CLASS_NOUNS = _chinese()
#: What a translation may add to a place's name, where the English says nothing.
PLACE_NOUNS = _chinese(kind="place")
#: Those that are no part of an answer unless the English has them too: the 人 of 帕提亚人.
DETACHABLE_NOUNS = _chinese(fused="")
#: Those that spell no sound, so that a form which ends in one is no plain transliteration.
UNSPOKEN_NOUNS = _chinese(sound="")
