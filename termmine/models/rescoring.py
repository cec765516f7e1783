"""Reordering the neural model's guesses with what the counting models know."""

from collections.abc import Sequence

import numpy as np

from termmine.lang.chinese import script_of
from termmine.models.base import Guess, reweigh, score_pairs
from termmine.models.registry import load_model

#: Weights of a log-linear model, fitted on the dev names with no region given.
NEURAL, TRIGRAM, LENGTH, AFFIX, UNIT = 0.8, 0.12, 0.58, 0.64, 0.08
#: The network learns "no region" partly from rows that show no script, and so favours forms that
#: look the same in both. This restores the others.
SHOWS_SCRIPT = 0.7


def rescore(words: Sequence[str], guesses: Sequence[Sequence[Guess]]) -> list[list[Guess]]:
    forms = [guess.text for each in guesses for guess in each]
    sizes = list(map(len, guesses))
    pairs = words, forms, np.arange(len(words)).repeat(sizes), np.arange(len(forms))
    trigram = load_model("syllable").name_score
    scores = np.array(
        [
            TRIGRAM * trigram(form) + LENGTH * len(form) + SHOWS_SCRIPT * bool(script_of(form))
            for form in forms
        ]
    )
    scores += NEURAL * np.log([guess.probability for each in guesses for guess in each])
    scores += AFFIX * score_pairs(load_model("affix"), *pairs)
    scores += UNIT * score_pairs(load_model("unit"), *pairs)
    return list(map(reweigh, guesses, np.split(scores, np.cumsum(sizes)[:-1])))
