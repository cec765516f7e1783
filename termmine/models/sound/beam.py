"""Running the decoder: searching for the likeliest forms, and scoring given ones."""

import numpy as np

from termmine.models.sound.ctc import FLOOR
from termmine.models.sound.network import BLANK, Decoder
from termmine.parameters.arrays import Floats, Numbers


def search(
    decoder: Decoder, words: int, width: int, longest: int
) -> tuple[Numbers, Numbers, Floats]:
    """About `width` forms a word: their words, [position, form] labels and log probabilities."""
    state = decoder.start(np.arange(words))
    labels = np.full((longest + 1, words), BLANK)
    chances = np.ones(words)
    owners, forms, found = state.owners[:0], labels[:, :0], chances[:0]
    for position in range(longest + 1):
        following, state = decoder.step(state, labels[position - 1])
        if position == 0:
            following[:, BLANK] = 0
        elif position == longest:
            following[:, BLANK + 1 :] = 0
        bar = np.maximum(
            _bar(following, state.owners, chances, width, words),
            _kth_best(owners, found, width, words),
        )
        needed = (0.999 * bar[state.owners] / chances).astype(np.float32)
        rows, added = np.divmod(np.flatnonzero(following > needed[:, None]), following.shape[1])
        chances = chances[rows] * following[rows, added]
        kept = _ranks(state.owners[rows], chances) < width
        rows, added, chances = rows[kept], added[kept], chances[kept]
        labels = labels[:, rows]
        labels[position] = added
        ended = added == BLANK
        owners = np.concatenate([owners, state.owners[rows[ended]]])
        forms = np.hstack([forms, labels[:, ended]])
        found = np.concatenate([found, chances[ended]])
        if ended.all():
            break
        state, labels, chances = state.select(rows[~ended]), labels[:, ~ended], chances[~ended]
    return owners, forms[:position], np.log(found).astype(np.float32)


def force(decoder: Decoder, owners: Numbers, labels: Numbers) -> Floats:
    """log P of forms given as [position, form] labels, padded with BLANK."""
    scores = np.zeros(len(owners), np.float32)
    state, live = decoder.start(owners), np.arange(len(owners))
    previous = np.full(len(owners), BLANK)
    for row in [*labels, previous]:
        following, state = decoder.step(state, previous)
        wanted = row[live]
        scores[live] += np.log(following[np.arange(len(live)), wanted] + FLOOR)
        going = np.flatnonzero(wanted != BLANK)
        if not len(going):
            break
        state, live, previous = state.select(going), live[going], wanted[going]
    return scores


def _bar(
    following: Floats, owners: Numbers, chances: np.ndarray, width: int, words: int
) -> np.ndarray:
    """For each word, a chance that `width` continuations reach. Nothing below it needs sorting."""
    leaders = np.flatnonzero(_ranks(owners, chances) == 0)
    place = -min(width, following.shape[1])
    reached = chances[leaders] * np.partition(following[leaders], place)[:, place]
    of_leaders = np.bincount(owners[leaders], reached, words)
    bar: np.ndarray = np.maximum(
        of_leaders, _kth_best(owners, chances * following.max(1), width, words)
    )
    return bar


def _ranks(owners: Numbers, chances: np.ndarray) -> Numbers:
    """Each item's place among those of its owner, from 0 for the likeliest."""
    order = np.lexsort((-chances, owners))
    ranks = np.empty_like(order)
    ranks[order] = np.arange(len(order)) - np.searchsorted(owners[order], owners[order])
    return ranks


def _kth_best(owners: Numbers, chances: np.ndarray, k: int, words: int) -> np.ndarray:
    last = _ranks(owners, chances) == k - 1
    return np.bincount(owners[last], chances[last], words)
