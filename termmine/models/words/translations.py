"""The usual Chinese translations of English words: "institute" is 研究所, 学院, 研究院."""

import re
from collections import defaultdict
from functools import lru_cache

from termmine.lang.vocabulary import Vocabulary
from termmine.parameters.arrays import Parameters, SortedStrings
from termmine.parameters.form_lists import form_list

_INFLECTION = re.compile(r"(?<=\w{3})(?:ies|ied|ings?|ed|es|(?<!s)s|e|y)$")
_STEM_LENGTH = 7


def headword_of(word: str, vocabulary: Vocabulary) -> str:
    """What a folded word is listed under. "Deploys" is with "deploying", and James not with jam."""
    return word.title() if vocabulary.is_name(word) else _stem(word)


def _stem(word: str) -> str:
    return _INFLECTION.sub("", word)[:_STEM_LENGTH]


class TranslationTable:
    """For each English word, its Chinese translations with their probabilities."""

    def __init__(self, stored: Parameters, vocabulary: Vocabulary) -> None:
        self._stored = stored
        self._vocabulary = vocabulary
        # Format 1 listed names by their stems too.
        self._all_stems = "stems" in stored
        self._headwords = SortedStrings(stored["stems" if self._all_stems else "headwords"])
        self.of = lru_cache(maxsize=4096)(self._of)
        self.characters_of = lru_cache(maxsize=4096)(self._characters_of)

    def _of(self, word: str) -> dict[str, float]:
        """P(Chinese word | folded English word), likeliest first; none for an unknown word."""
        headword = _stem(word) if self._all_stems else headword_of(word, self._vocabulary)
        forms, rows = form_list(self._stored, self._headwords.row_of(headword))
        return dict(zip(forms, self._stored["probabilities"][rows].tolist(), strict=True))

    def _characters_of(self, word: str) -> dict[str, float]:
        """Likewise for single characters, which share their word's probability."""
        chances: dict[str, float] = defaultdict(float)
        for form, chance in self.of(word).items():
            for character in form:
                chances[character] += chance / len(form)
        return dict(chances)
