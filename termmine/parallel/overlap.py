"""What an English and a Chinese sentence have in common: words, numbers and Latin letters."""

import re
from collections import defaultdict
from collections.abc import Sequence
from itertools import islice

from termmine.lang.chinese import HAN_RUN
from termmine.lang.folding import fold_chinese, fold_latin
from termmine.lang.function_words import FUNCTION_WORDS
from termmine.lang.titles import TITLES
from termmine.models.folder import Models

Words = frozenset[str]

_TOKEN = re.compile(r"[a-z]{2,}|\d+")
_TRANSLATIONS_A_WORD = 30
_LONGEST_TRANSLATION = 5
#: A lone character is in many sentences by chance, so it must be a usual translation.
_MIN_CHARACTER_PROBABILITY = 0.05


def sentence_words(english: str) -> Words:
    return frozenset(_TOKEN.findall(fold_latin(english))) - FUNCTION_WORDS


def ordinary_words(english: str) -> Words:
    """The content words that are not names: those in lower case, and titles."""
    words = (word for word in english.split() if word.islower() or word.lower() in TITLES)
    return sentence_words(" ".join(words))


def rendered_words(chinese: Sequence[str], english: Words, models: Models) -> list[Words]:
    """For each Chinese sentence, the words of `english` that it may translate."""
    sources: dict[str, list[str]] = defaultdict(list)
    for word in english:
        for form, chance in islice(models.translations.of(word).items(), _TRANSLATIONS_A_WORD):
            if len(form) > 1 or chance >= _MIN_CHARACTER_PROBABILITY:
                sources[form].append(word)
    return [
        frozenset(word for form in _substrings(sentence) for word in sources.get(form, ()))
        | (sentence_words(sentence) & english)
        for sentence in chinese
    ]


def _substrings(sentence: str) -> set[str]:
    return {
        run[start : start + length]
        for run in HAN_RUN.findall(fold_chinese(sentence))
        for length in range(1, _LONGEST_TRANSLATION + 1)
        for start in range(len(run) - length + 1)
    }
