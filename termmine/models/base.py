"""The interface that every transliteration model shares."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Protocol, runtime_checkable

import numpy as np
from numpy.typing import NDArray

from termmine.answers import Kind
from termmine.lang.regions import Region

Scores = NDArray[np.float32]
Numbers = NDArray[np.intp]


@dataclass(frozen=True, slots=True)
class Guess:
    """A form that a model proposes, folded to Simplified."""

    text: str
    probability: float


def reweigh(guesses: Sequence[Guess], scores: NDArray[np.float64]) -> list[Guess]:
    """The guesses, best first, sharing the probability that they had by these log scores."""
    chances = np.exp(scores - np.logaddexp.reduce(scores)) * sum(g.probability for g in guesses)
    return [Guess(guesses[n].text, float(chances[n])) for n in np.argsort(-chances, kind="stable")]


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


class Model(Protocol):
    """Judges how well Chinese forms spell one word.

    Words come from `letters_of`, and forms from `fold_chinese`.
    """

    #: A difference in score, times this, is roughly a difference in log probability.
    sharpness: float

    def score(
        self,
        word: str,
        forms: Sequence[str],
        *,
        region: Region | None = None,
        kind: Kind | None = None,
    ) -> Scores:
        """One finite score a form, higher for a likelier spelling."""


@runtime_checkable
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


@runtime_checkable
class PairScorer(Model, Protocol):
    """A model that is faster on many words at once than on one at a time."""

    def score_pairs(
        self, words: Sequence[str], forms: Sequence[str], word_of: Numbers, form_of: Numbers
    ) -> Scores:
        """The score of forms[form_of[n]] for words[word_of[n]], for every n."""


def score_pairs(
    model: Model, words: Sequence[str], forms: Sequence[str], word_of: Numbers, form_of: Numbers
) -> Scores:
    """`PairScorer.score_pairs` for any model."""
    if isinstance(model, PairScorer):
        return model.score_pairs(words, forms, word_of, form_of)
    scores = np.zeros(len(word_of), np.float32)
    by_word = np.split(np.argsort(word_of), np.bincount(word_of, minlength=len(words)).cumsum())
    for word, pairs in zip(words, by_word, strict=False):
        scores[pairs] = model.score(word, [forms[n] for n in form_of[pairs].tolist()])
    return scores
