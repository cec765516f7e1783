"""The interface that every transliteration model shares."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from termmine.answers import Kind, Region

Scores = NDArray[np.float32]


@dataclass(frozen=True, slots=True)
class Guess:
    """A form that a model proposes, folded to Simplified."""

    text: str
    probability: float


class Model(Protocol):
    """Judges how well Chinese forms spell one word.

    Words come from `letters_of`, and forms from `fold_chinese`.
    """

    def score(
        self,
        word: str,
        forms: Sequence[str],
        *,
        region: Region | None = None,
        kind: Kind | None = None,
    ) -> Scores:
        """One finite score a form, higher for a likelier spelling."""


class Generator(Model, Protocol):
    """A model that can also propose forms."""

    def guess(
        self,
        words: Sequence[str],
        *,
        top: int,
        region: Region | None = None,
        kind: Kind | None = None,
    ) -> list[list[Guess]]:
        """Up to `top` guesses for each word, best first."""
