"""Whether an English word is an ordinary word or a name.

It goes by the English side of CC-CEDICT, which writes ordinary words in lower case and names with
a capital. `termmine train` does the counting.
"""

from bisect import bisect_left
from functools import cached_property, lru_cache

from termmine.lang.class_nouns import ENGLISH_CLASS_NOUNS
from termmine.lang.function_words import FUNCTION_WORDS
from termmine.lang.inflection import possible_stems
from termmine.lang.word_lists import listed
from termmine.parameters.arrays import Parameters, unpack_strings

#: An ordinary word begins names if it does so once for this many uses in lower case.
_USES_A_BEGINNING = 25


class Vocabulary:
    """All its words are folded: in lower case, without accents."""

    def __init__(self, stored: Parameters) -> None:
        self._stored = stored
        self._words = unpack_strings(stored["words"])
        self.is_ordinary = lru_cache(maxsize=65_536)(self._is_ordinary)
        self.acronyms = frozenset(unpack_strings(stored["acronyms"]))
        #: Nationalities and the like, which have a capital but mostly describe a noun.
        self.adjectives = listed("nationals").union(unpack_strings(stored["adjectives"]))

    @cached_property
    def neighbours(self) -> frozenset[tuple[str, ...]]:
        """Words that stand together in a name: ("new", "york")."""
        return frozenset(tuple(two.split()) for two in unpack_strings(self._stored["neighbours"]))

    def _is_ordinary(self, word: str) -> bool:
        """Whether the word, or each part of a compound, is usually written in lower case."""
        if "-" in word:
            return all(map(self.is_ordinary, word.split("-")))
        if word in FUNCTION_WORDS or word in ENGLISH_CLASS_NOUNS:
            return True
        lower, capital, _ = self._counts(word)
        if lower or capital:
            return lower > capital
        return any(
            lower > capital + 1 for lower, capital, _ in map(self._counts, possible_stems(word))
        )

    def is_name(self, word: str) -> bool:
        """Whether it is known as a name. A word that is not known at all may be either."""
        return self._counts(word)[1] > 0 and not self.is_ordinary(word)

    def begins_names(self, word: str) -> bool:
        """Whether an ordinary word is apt to be the first of a name, as Bill and North are."""
        lower, _, leading = self._counts(word)
        return leading * _USES_A_BEGINNING > lower

    def is_a_people(self, word: str) -> bool:
        """Syrians and Israelis, but not Olympics."""
        is_plural = word.endswith("s") and not word.endswith("ics")
        return word.endswith("ians") or (is_plural and word[:-1] in self.adjectives)

    def names(self) -> dict[str, int]:
        """Each word that mostly has a capital, with how often it does."""
        rows = zip(self._words, self._stored["counts"].tolist(), strict=True)
        return {word: capital for word, (lower, capital, _) in rows if capital > lower}

    def _counts(self, word: str) -> list[int]:
        """How often it is in lower case, has a capital, and leads a run of capitalised words."""
        row = bisect_left(self._words, word)
        known = self._words[row : row + 1] == [word]
        return list(self._stored["counts"][row].tolist()) if known else [0, 0, 0]
