"""What the unit and phonetic models share: a score is the best alignment under a table."""

from abc import ABC, abstractmethod
from collections.abc import Sequence

import numpy as np

from termmine.answers import Kind
from termmine.lang.regions import Region
from termmine.models.base import Numbers, Scores
from termmine.models.network import Floats
from termmine.models.published.lattice import Inventory, Move, lattices


class AligningModel(ABC):
    """`table` is the gain of matching each English unit with each Chinese unit."""

    moves: Sequence[Move]

    def __init__(self, english: Inventory, chinese: Inventory, table: Floats) -> None:
        self._english, self._chinese, self._table = english, chinese, table

    @abstractmethod
    def english_symbols(self, word: str) -> Sequence[str]: ...

    @abstractmethod
    def chinese_symbols(self, form: str) -> Sequence[str]: ...

    def score(
        self,
        word: str,
        forms: Sequence[str],
        *,
        region: Region | None = None,
        kind: Kind | None = None,
    ) -> Scores:
        return self.score_pairs([word], forms, np.zeros(len(forms), np.intp), np.arange(len(forms)))

    def score_pairs(
        self, words: Sequence[str], forms: Sequence[str], word_of: Numbers, form_of: Numbers
    ) -> Scores:
        longest = np.max(self.moves, axis=0)
        english = self._english.encode(list(map(self.english_symbols, words)), longest[0])
        chinese = self._chinese.encode(list(map(self.chinese_symbols, forms)), longest[1])
        scores = np.zeros(len(word_of), np.float32)
        for lattice in lattices(english, chinese, word_of, form_of, self.moves):
            gains = self._table.take(lattice.cells(self._chinese.size))
            scores[lattice.pairs] = lattice.totals(lattice.fill(gains))
        return scores
