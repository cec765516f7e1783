"""Which characters transliterated names are made of, whatever the English."""

from functools import cache

import numpy as np

from termmine.models.base import Scores
from termmine.parameters.arrays import Parameters, load_parameters, unpack_strings

#: The count that every character gets on top of its own, and about how many characters there are.
_PRIOR_COUNT = 0.1
_ALL_CHARACTERS = 8000


class NameCharacters:
    """Each method gives a log probability for every character of a folded text."""

    def __init__(self, parameters: Parameters) -> None:
        characters = unpack_strings(parameters["characters"])
        self._columns = {character: column for column, character in enumerate(characters, 1)}
        counts = np.pad(parameters["counts"], ((0, 0), (1, 0)))
        totals = counts.sum(1, keepdims=True) + _PRIOR_COUNT * _ALL_CHARACTERS
        self._table: Scores = np.log((counts + _PRIOR_COUNT) / totals).astype(np.float32)

    def inside(self, text: str) -> Scores:
        """log P(character | it stands anywhere in a name)."""
        return self._look_up(0, text)

    def first(self, text: str) -> Scores:
        """log P(character | it begins a name)."""
        return self._look_up(1, text)

    def last(self, text: str) -> Scores:
        """log P(character | it ends a name)."""
        return self._look_up(2, text)

    def _look_up(self, row: int, text: str) -> Scores:
        return self._table[row, [self._columns.get(character, 0) for character in text]]


@cache
def name_characters() -> NameCharacters:
    return NameCharacters(load_parameters("characters"))
