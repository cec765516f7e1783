"""Names that are Chinese to begin with: pinyin (Xi Jinping) and Wade-Giles (Lai Ching-te)."""

import re
from collections.abc import Iterator
from functools import cache, lru_cache

from termmine.lang.pinyin import readings_of, split_syllable

_LONGEST_WORD = 4
_INITIALS = {
    "b": "p", "d": "t", "g": "k", "j": "ch k ts", "q": "ch ts", "x": "hs sh s h",
    "zh": "ch j", "z": "ts tz", "c": "ts tz", "r": "j", "s": "sz ss",
}  # fmt: skip
_FINALS = {
    "ong": "ung", "iong": "iung ung", "ian": "ien", "ie": "ieh", "ue": "ueh", "i": "ih u ee",
    "uo": "o", "e": "o eh", "ui": "uei", "v": "u", "ve": "ue ueh", "ou": "u ow", "an": "en",
    "er": "erh", "u": "oo",
}  # fmt: skip
_SYLLABLES = re.compile(
    rf"(?:(?:[zcs]h|hs|t[sz]|s[sz]|[bpmfdtnlgkhjqxrzcsyw])?[aeiou]{{1,3}}(?:ng?|rh?|[hw])?)"
    rf"{{1,{_LONGEST_WORD}}}"
)


def romanised_spans(word: str, text: str) -> Iterator[tuple[int, int]]:
    """The start and length of each stretch of `text` that `word` is a romanisation of."""
    if not _could_be_romanised(word):
        return
    openers = {c for c in set(text) if word.startswith(_spellings(c))}
    for start in (start for start, character in enumerate(text) if character in openers):
        unread = {word}
        for length, character in enumerate(text[start : start + _LONGEST_WORD], 1):
            unread = {
                rest[len(spelling) :]
                for rest in unread
                for spelling in _spellings(character)
                if rest.startswith(spelling)
            }
            if "" in unread:
                yield start, length
            if not any(unread):
                break


@lru_cache(maxsize=1024)
def _could_be_romanised(word: str) -> bool:
    return _SYLLABLES.fullmatch(word) is not None


@cache
def _spellings(character: str) -> tuple[str, ...]:
    spellings = set()
    for reading in readings_of(character)[:2]:
        *initial, final = split_syllable(reading)
        initials = [*initial, *_INITIALS.get("".join(initial), "").split()] or [""]
        finals = [final, *_FINALS.get(final, "").split()]
        spellings |= {first + rest for first in initials for rest in finals}
        if reading == "yi":
            spellings.add("i")
    return tuple(spellings)
