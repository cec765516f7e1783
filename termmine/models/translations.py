"""The usual Chinese translations of English words: "institute" is 研究所, 学院, 研究院."""

import re
from bisect import bisect_left
from collections import defaultdict
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any

from numpy.typing import NDArray

from termmine.parameters.arrays import load_parameters, unpack_strings

#: Words that Chinese renders by word order or not at all.
UNTRANSLATED = frozenset(
    {"a", "an", "the", "of", "to", "s", "for", "in", "on", "at", "by", "be", "is", "sb", "sth"}
)
_INFLECTION = re.compile(r"(?<=\w{3})(?:ies|ied|ings?|ed|es|(?<!s)s|e|y)$")
_STEM_LENGTH = 7


@dataclass(frozen=True, slots=True)
class Translations:
    """P(Chinese word | English word), and the same for single characters."""

    words: dict[str, float]
    characters: dict[str, float]
    #: Whether the English word is usually written in lower case, and so is not a name.
    ordinary: bool = False


def stem(word: str) -> str:
    """A crude stem, enough to make "deploying" and "deploys" one word."""
    return _INFLECTION.sub("", word)[:_STEM_LENGTH]


@lru_cache(maxsize=4096)
def translations(word: str) -> Translations:
    """The translations of one folded word, likeliest first; none for a word that is unknown."""
    stems, stored = _load()
    key = stem(word)
    row = bisect_left(stems, key)
    if stems[row : row + 1] != [key]:
        return Translations({}, {})
    (first, text_start), (last, text_end) = stored["offsets"][row : row + 2]
    forms = unpack_strings(stored["forms"][text_start:text_end])
    words = dict(zip(forms, stored["probabilities"][first:last].tolist(), strict=True))
    characters: dict[str, float] = defaultdict(float)
    for form, probability in words.items():
        for character in form:
            characters[character] += probability / len(form)
    return Translations(words, dict(characters), bool(stored["ordinary"][row]))


@cache
def _load() -> tuple[list[str], dict[str, NDArray[Any]]]:
    stored = load_parameters("glossary")
    return unpack_strings(stored["stems"]), stored
