"""The affix model (Wu and Chang, 2007): the ends of a word foretell the ends of its form."""

from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache
from itertools import repeat

import numpy as np

from termmine.lang.pinyin import syllable_of
from termmine.models.published.sparse import SparseTable
from termmine.models.sound.base import NameModel
from termmine.parameters.arrays import Floats, Parameters

LONGEST_AFFIX = 4


def prefixes(word: str) -> list[str]:
    return [word[:size] for size in range(1, min(len(word), LONGEST_AFFIX) + 1)]


def suffixes(word: str) -> list[str]:
    return [word[-size:] for size in range(1, min(len(word), LONGEST_AFFIX) + 1)]


class AffixModel(NameModel):
    """A name model that compares the first and last characters with the word's ends.

    Scores run from 0 to 1. A homophone class is the characters of one toneless syllable.
    """

    def __init__(self, parameters: Parameters) -> None:
        self._first = SparseTable("first", parameters)
        self._last = SparseTable("last", parameters)
        self._classes = lru_cache(maxsize=20_000)(_by_class)

    def score(self, word: str, forms: Sequence[str]) -> Floats:
        """The mean of the best P(first class | prefix) and the best P(last class | suffix)."""
        first = self._end_chances(self._first, prefixes(word), [form[:1] for form in forms])
        last = self._end_chances(self._last, suffixes(word), [form[-1:] for form in forms])
        return ((first + last) / 2).astype(np.float32)

    def anchors(self, word: str, top: int = 10) -> list[str]:
        """The likeliest first and last characters, over all the word's prefixes and suffixes."""
        rows = [*map(self._first.row, prefixes(word)), *map(self._last.row, suffixes(word))]
        ranked = sorted((item for row in rows for item in row.items()), key=lambda item: -item[1])
        return list(dict(ranked))[:top]

    def _end_chances(self, table: SparseTable, affixes: list[str], ends: list[str]) -> Floats:
        rows = [self._classes(table, affix) for affix in affixes]
        distinct = list(set(ends))
        sounds = list(map(syllable_of, distinct))
        chances = (map(row.get, sounds, repeat(0.0)) for row in rows)
        best = dict(zip(distinct, map(max, zip(repeat(0.0), *chances)), strict=False))
        return np.fromiter(map(best.__getitem__, ends), np.float32)


def _by_class(table: SparseTable, affix: str) -> dict[str, float]:
    classes: dict[str, float] = defaultdict(float)
    for character, chance in table.row(affix).items():
        classes[syllable_of(character)] += chance
    return classes
