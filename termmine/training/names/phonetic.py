"""Fitting the phonetic model: letter-to-sound rules, then the similarity matrix."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import chain

import numpy as np

from termmine.models.published.lattice import EMPTY, Inventory, Lattice, lattices
from termmine.models.published.phonemes import (
    CONTEXTS,
    chinese_phonemes,
    english_phonemes,
    letter_contexts,
    sound_by_rule,
    unpack_pronunciations,
)
from termmine.models.published.phonetic import MOVES
from termmine.parameters.arrays import Floats, Numbers, Parameters, pack_strings
from termmine.training.names.pairs import Transliteration, distinct_pairs
from termmine.training.names.pronunciations import pack_pronunciations, spelt_sounds

#: What a phoneme of a true pair should score. A mismatched pair aims at the negative.
TARGET = 10.0
MOMENTUM = 0.8
LEARNING_RATE = 0.002
PATIENCE, MOST_PASSES = 3, 40
HELD_OUT_SHARE = 0.05


def fit_phonetic(pairs: Sequence[Transliteration], seed: int) -> Parameters:
    rules, listed = fit_sound_rules(), unpack_pronunciations(pack_pronunciations())
    words, forms = zip(*distinct_pairs(pairs), strict=True)
    english = [english_phonemes(word, rules, listed) for word in words]
    phonemes, matrix = fit_matrix(english, list(map(chinese_phonemes, forms)), seed)
    return {
        "phonemes": pack_strings(phonemes.units),
        "matrix": matrix,
        "contexts": pack_strings(rules),
        "sounds": pack_strings(rules.values()),
    }


def fit_sound_rules() -> dict[str, str]:
    """A letter's commonest sound in a context, kept where narrower contexts would say otherwise."""
    seen = Counter(
        (letter_contexts(word, position)[-1], sound)
        for word, sounds in spelt_sounds()
        for position, sound in enumerate(sounds)
    )
    rules: dict[str, str] = {}
    centre = CONTEXTS[-1][0]
    for level, (before, after) in enumerate(CONTEXTS):
        votes: dict[str, Counter[str]] = defaultdict(Counter)
        for (widest, sound), count in seen.items():
            votes[widest[centre - before : centre + after + 1]][sound] += count
        for context, sounds in votes.items():
            [(sound, count)] = sounds.most_common(1)
            inherited = sound_by_rule(letter_contexts(context, before)[:level], rules)
            if count > sounds[inherited] + 1:
                rules[context] = sound
    return rules


def fit_matrix(
    english: Sequence[Sequence[str]], chinese: Sequence[Sequence[str]], seed: int
) -> tuple[Inventory, Floats]:
    """Widrow-Hoff with momentum, a batch at a time, until held-out pairs stop gaining."""
    rng = np.random.default_rng(seed)
    phonemes = Inventory(sorted(set(chain(*english, *chinese))))
    sides = phonemes.encode(english, 1), phonemes.encode(chinese, 1)

    def examples(true: Numbers) -> list[tuple[Lattice, Floats]]:
        """The pairs, as many mismatched ones, and the score that each should have."""
        word_of, form_of = np.tile(true, 2), np.concatenate([true, rng.permutation(true)])
        longer = np.maximum(sides[0].lengths[word_of], sides[1].lengths[form_of])
        targets = np.where(word_of == form_of, TARGET, -TARGET) * longer
        return [(each, targets[each.pairs]) for each in lattices(*sides, word_of, form_of, MOVES)]

    held, rest = np.split(rng.permutation(len(english)), [int(len(english) * HELD_OUT_SHARE) + 1])
    held_out = examples(held)
    matrix = np.eye(phonemes.size, dtype=np.float32) * TARGET
    matrix[EMPTY] = matrix[:, EMPTY] = -TARGET
    velocity = np.zeros_like(matrix)
    history: list[tuple[float, Floats]] = []
    while len(history) < MOST_PASSES:
        batches = examples(rest)
        for n in rng.permutation(len(batches)):
            velocity = MOMENTUM * velocity + LEARNING_RATE * _correction(matrix, *batches[n])[1]
            matrix = matrix + velocity
        history.append((sum(_correction(matrix, *batch)[0] for batch in held_out), matrix))
        best = int(np.argmin([error for error, _ in history]))
        if len(history) - best > PATIENCE:
            break
    return phonemes, history[best][1]


def _correction(matrix: Floats, lattice: Lattice, targets: Floats) -> tuple[float, Floats]:
    """The squared error, and each cell's errors summed over the alignments that use it."""
    cells = lattice.cells(len(matrix))
    gains = matrix.take(cells)
    best = lattice.fill(gains)
    errors = targets - lattice.totals(best)
    steps = lattice.paths(gains, best)
    lengths = np.bincount(steps[-1], minlength=len(errors))
    sums = np.bincount(cells[steps], errors[steps[-1]] / lengths[steps[-1]], matrix.size)
    return float(errors @ errors), sums.reshape(matrix.shape).astype(np.float32)
