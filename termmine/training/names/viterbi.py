"""Viterbi EM: learning which English units match which Chinese ones, from whole pairs alone."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from termmine.models.published.lattice import UNKNOWN, Inventory, Lattice, Move, lattices
from termmine.models.published.unit import SMOOTHING
from termmine.parameters.arrays import Numbers

ROUNDS = 6
_UNSEEN, _UNKNOWN_GAIN = 1e-3, -40.0


def common_units(sequences: Sequence[Sequence[str]], longest: int, least: int) -> list[str]:
    """Every symbol, and the longer runs that occur at least `least` times."""
    counts = Counter(
        " ".join(sequence[start : start + size])
        for sequence in sequences
        for size in range(1, longest + 1)
        for start in range(len(sequence) - size + 1)
    )
    return sorted(unit for unit, count in counts.items() if count >= least or " " not in unit)


def align(
    words: Sequence[Sequence[str]],
    forms: Sequence[Sequence[str]],
    english: Inventory,
    chinese: Inventory,
    moves: Sequence[Move],
) -> Numbers:
    """A row for each match: its pair, its start and end in the word, and those in the form.

    The model is P(Chinese unit | English unit) · P(match type). It starts from the units at nearby
    relative positions, with every match type equally likely.
    """
    longest, every = np.max(moves, axis=0), np.arange(len(words))
    sides = english.encode(words, longest[0]), chinese.encode(forms, longest[1])
    batches = list(lattices(*sides, every, every, moves))
    # The whole table would be huge, so only the cells that some pair could use get a number.
    local = [_numbered(batch.cells(chinese.size)) for batch in batches]
    used = np.unique(np.concatenate([cells for cells, _ in local]))
    indexes = [np.searchsorted(used, cells).astype(np.int32)[at] for cells, at in local]
    del local
    rows, columns = np.divmod(used, chinese.size)
    counts, types = np.zeros(len(used)), np.ones(len(moves))
    for batch, index in zip(batches, indexes, strict=True):
        counts += np.bincount(index.ravel(), _nearness(batch).ravel(), len(used))

    for _ in range(ROUNDS):
        counts[(rows == UNKNOWN) | (columns == UNKNOWN)] = 0
        table = np.log((counts + _UNSEEN) / (np.bincount(rows, counts)[rows] + SMOOTHING))
        table[(rows == UNKNOWN) | (columns == UNKNOWN)] = _UNKNOWN_GAIN
        table, priors = table.astype(np.float32), np.log(types / types.sum(), dtype=np.float32)
        chosen, matches, types = [], [], np.ones(len(moves))
        for batch, index in zip(batches, indexes, strict=True):
            gains = table.take(index) + priors[:, None, None, None]
            move, i, j, pair = steps = batch.paths(gains, batch.fill(gains))
            a, b = np.transpose(moves)[:, move]
            chosen.append(index[steps])
            matches.append(np.column_stack([batch.pairs[pair], i - a, i, j - b, j]))
            types += np.bincount(move, minlength=len(moves))
        counts = np.bincount(np.concatenate(chosen), minlength=len(used)).astype(float)
    return np.vstack(matches)


def _numbered(cells: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    distinct, at = np.unique(cells, return_inverse=True)
    return distinct, at.astype(np.int32)


def _nearness(batch: Lattice) -> np.ndarray:
    """A weight for each move into each point: high if it starts and ends near the diagonal."""
    a, b = np.transpose(batch.moves)[:, :, None, None, None]
    i = np.arange(batch.english.numbers.shape[1])[:, None, None]
    j = np.arange(batch.chinese.numbers.shape[1])[:, None]
    n, m = batch.english.lengths, batch.chinese.lengths
    off = (i / n - j / m) ** 2 + ((i - a) / n - (j - b) / m) ** 2
    weights: np.ndarray = np.exp(-40 * off) * ((a <= i) & (i <= n) & (b <= j) & (j <= m))
    # An empty side goes with anything, and would otherwise start out ahead of every real match.
    weights *= np.where(a * b, 1, 0.05)
    return weights
