"""The interface that every transliteration model shares."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Protocol, TypeVar

import numpy as np

from termmine.parameters.arrays import Floats, Numbers


class Likely(Protocol):
    """Anything that has a probability."""

    @property
    def probability(self) -> float: ...


T = TypeVar("T", bound=Likely)


@dataclass(frozen=True, slots=True)
class Guess:
    """A form that a model proposes, folded to Simplified."""

    text: str
    probability: float


def likeliest_choices(parts: Iterable[Sequence[T]], top: int) -> list[tuple[float, tuple[T, ...]]]:
    """The likeliest ways to take one option for every part. Each part's come best first."""
    chosen: list[tuple[float, tuple[T, ...]]] = [(1.0, ())]
    for options in parts:
        longer = [
            (chance * option.probability, (*so_far, option))
            for rank, (chance, so_far) in enumerate(chosen, 1)
            for option in options[: top // rank]
        ]
        chosen = sorted(longer, key=lambda each: -each[0])[:top]
    return chosen


class NameModel(ABC):
    """Judges how well Chinese forms spell one word.

    Words come from `letters_of`, and forms from `fold_chinese`.
    """

    @abstractmethod
    def score(self, word: str, forms: Sequence[str]) -> Floats:
        """One finite score a form, higher for a likelier spelling."""

    def score_pairs(
        self, words: Sequence[str], forms: Sequence[str], word_of: Numbers, form_of: Numbers
    ) -> Floats:
        """The score of forms[form_of[n]] for words[word_of[n]], for every n."""
        scores = np.zeros(len(word_of), np.float32)
        by_word = np.split(np.argsort(word_of), np.bincount(word_of, minlength=len(words)).cumsum())
        for word, pairs in zip(words, by_word, strict=False):
            scores[pairs] = self.score(word, [forms[n] for n in form_of[pairs].tolist()])
        return scores
