"""Names that have characters of their own: pinyin, Wade-Giles (Lai Ching-te) and Japanese."""

import re
from collections.abc import Iterable, Iterator
from functools import cache, lru_cache
from itertools import product

from termmine.lang.pinyin import readings_of, split_syllable
from termmine.lang.word_lists import items_of, listed, paired

_LONGEST_WORD = 4
_OTHER_SPELLINGS = paired("pinyin_parts", "spellings")
_SYLLABLES = re.compile(
    rf"(?:(?:[zcs]h|hs|t[sz]|s[sz]|[bpmfdtnlgkhjqxrzcsyw])?[aeiou]{{1,3}}(?:ng?|rh?|[hw])?)"
    rf"{{1,{_LONGEST_WORD}}}"
)
_PINYIN = "(?:(?:[zcs]h|[bpmfdtnlgkhjqxrzcsyw])[aeiou]{1,3}(?:ng?)?)"
_SURNAME = "|".join(sorted(listed("chinese_surnames", "pinyin")))
#: A short surname before a given name like Ching-te, or a common one before pinyin.
_CHINESE_NAME = re.compile(
    f"[A-Z][a-z]{{1,5}} [A-Z][a-z]{{0,5}}-[a-z]{{1,6}}|(?i:(?:{_SURNAME}) {_PINYIN}{{1,2}})"
)
_ROMAJI = re.compile("(?:(?:[kgszjtdnhbpmrwf]y?|[sc]h|ts|y|kk|tt)?[aeiou]n?){2,}")


def looks_chinese(name: str) -> bool:
    return _CHINESE_NAME.fullmatch(name) is not None


def looks_japanese(words: Iterable[str]) -> bool:
    """Whether every folded word is made of Japanese syllables, as some other names are too."""
    return all(len(word) < 16 and _ROMAJI.fullmatch(word) for word in words)


def romanised_spans(word: str, text: str) -> Iterator[tuple[int, int]]:
    """The start and length of each stretch of `text` that `word` is a romanisation of."""
    if not could_be_romanised(word):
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
def could_be_romanised(word: str) -> bool:
    """Whether a folded word is a few syllables of pinyin or Wade-Giles."""
    return _SYLLABLES.fullmatch(word) is not None


@cache
def _spellings(character: str) -> tuple[str, ...]:
    spellings: set[str] = set()
    for reading in readings_of(character)[:2]:
        ways = [[p, *items_of(_OTHER_SPELLINGS.get(p, ""))] for p in split_syllable(reading)]
        spellings.update(map("".join, product(*ways)))
        if reading == "yi":
            spellings.add("i")
    return tuple(spellings)
