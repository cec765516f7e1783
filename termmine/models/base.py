"""The interface that every transliteration model shares."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from termmine.parameters.arrays import Floats, Numbers


@dataclass(frozen=True, slots=True)
class Guess:
    """A form that a model proposes, folded to Simplified."""

    text: str
    probability: float


def combine(parts: Iterable[Sequence[Guess]], top: int, separator: str = "") -> list[Guess]:
    """The likeliest ways to take a guess for every part. Each part's come best first."""
    first, *rest = list(parts) or [[]]
    joined = list(first[:top])
    for options in rest:
        longer = [
            Guess(f"{so_far.text}{separator}{option.text}", so_far.probability * option.probability)
            for rank, so_far in enumerate(joined, 1)
            for option in options[: top // rank]
        ]
        joined = sorted(longer, key=lambda guess: -guess.probability)[:top]
    return joined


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
