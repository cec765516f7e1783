"""Which characters transliterated names are made of, whatever the English."""

import numpy as np

from termmine.parameters.arrays import Floats, Parameters, unpack_strings

#: The count that every character gets on top of its own, and about how many characters there are.
_PRIOR_COUNT = 0.1
_ALL_CHARACTERS = 8000


class NameCharacters:
    """How often each character is used in spelt names, and at their ends."""

    def __init__(self, parameters: Parameters) -> None:
        characters = unpack_strings(parameters["characters"])
        self._columns = {character: column for column, character in enumerate(characters, 1)}
        counts = np.pad(parameters["counts"], ((0, 0), (1, 0)))
        totals = counts.sum(1, keepdims=True) + _PRIOR_COUNT * _ALL_CHARACTERS
        self._table: Floats = np.log((counts + _PRIOR_COUNT) / totals).astype(np.float32)

    def of(self, text: str) -> Floats:
        """For folded text, three rows: log P(character) anywhere in a name, first, and last."""
        return self._table[:, [self._columns.get(character, 0) for character in text]]
