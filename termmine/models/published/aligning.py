"""What the unit and phonetic models share: a score is the best alignment under a table."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from termmine.models.published.lattice import Inventory, Move, lattices
from termmine.models.sound.base import NameModel
from termmine.parameters.arrays import Floats, Numbers


@dataclass(eq=False)
class AligningModel(NameModel):
    """A name model whose score is that of the best alignment of a word with a form."""

    moves: Sequence[Move]
    #: For each language: its units, and how a text falls into the symbols that they are made of.
    english: Inventory
    split_word: Callable[[str], Sequence[str]]
    chinese: Inventory
    split_form: Callable[[str], Sequence[str]]
    #: The gain of matching each English unit with each Chinese unit.
    table: Floats

    def score(self, word: str, forms: Sequence[str]) -> Floats:
        return self.score_pairs([word], forms, np.zeros(len(forms), np.intp), np.arange(len(forms)))

    def score_pairs(
        self, words: Sequence[str], forms: Sequence[str], word_of: Numbers, form_of: Numbers
    ) -> Floats:
        longest = np.max(self.moves, axis=0)
        english = self.english.encode(list(map(self.split_word, words)), longest[0])
        chinese = self.chinese.encode(list(map(self.split_form, forms)), longest[1])
        scores = np.zeros(len(word_of), np.float32)
        for lattice in lattices(english, chinese, word_of, form_of, self.moves):
            gains = self.table.take(lattice.cells(self.chinese.size))
            scores[lattice.pairs] = lattice.totals(lattice.fill(gains))
        return scores
