"""Chinese text, measured once for all the words that are looked for in it."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from termmine.lang.folding import DOT
from termmine.lang.segmentation import CODE_POINTS
from termmine.models.folder import Models
from termmine.parameters.arrays import Flags, Floats

#: The most characters that render one English word.
LONGEST_PART = 9


class MeasuredText:
    """Folded Chinese text, with what the matcher and the features need to know of it.

    An array has a value for each character. A table has one for each [length - 1, start].
    """

    def __init__(self, folded: str, models: Models) -> None:
        self.text = folded
        self.models = models
        self.codes = codes = np.frombuffer(folded.encode("utf-32-le", "replace"), np.uint32)
        self.is_han = ((codes >= 0x3400) & (codes < 0xA000)) | (codes >= 0x20000) | self.marks("〇")
        self.is_dot = self.marks(DOT)
        characters = models.segmenter.characters[np.minimum(codes, CODE_POINTS - 1)]
        #: The log-probability in ordinary text, and log-odds against that in a Chinese name.
        self.in_text, *in_names = characters.astype(np.float32).T
        self.surname_likeness, self.given_name_likeness = in_names - self.in_text
        #: Tables: a stretch's log-probability as ordinary text, and whether it is all Han.
        self.background = ahead(self.in_text, LONGEST_PART, 0).cumsum(axis=0)
        self.all_han = ahead(self.is_han, LONGEST_PART, False).cumprod(axis=0, dtype=np.bool_)

    @cached_property
    def is_latin(self) -> Flags:
        """Letters and digits."""
        return np.array([c.isalnum() for c in self.text], np.bool_) & ~self.is_han

    @cached_property
    def name_likeness(self) -> Floats:
        """Log-odds, against ordinary text, of being inside, first and last in a spelt name."""
        return np.asarray(self.models.name_characters.of(self.text) - self.in_text)

    def marks(self, characters: str) -> Flags:
        flags = np.zeros(len(self.codes), np.bool_)
        for character in filter(self.text.__contains__, characters):
            flags |= self.codes == ord(character)
        return flags

    def places_of(self, form: str) -> Iterator[tuple[int, int]]:
        start = self.text.find(form)
        while start >= 0:
            yield start, start + len(form)
            start = self.text.find(form, start + 1)


def ahead(values: NDArray[Any], steps: int, padding: float | np.float32) -> NDArray[Any]:
    """A view in which [k, i] is values[i + k]."""
    padded = np.empty(len(values) + steps, values.dtype)
    padded[: len(values)], padded[len(values) :] = values, padding
    padded.flags.writeable = False
    return np.ndarray((steps, len(values)), padded.dtype, padded, strides=padded.strides * 2)


def rolled(values: NDArray[Any], steps: int) -> NDArray[Any]:
    """`np.roll`, without the overhead that outweighs the work on a short array."""
    return np.concatenate([values[-steps:], values[:-steps]]) if steps else values
