"""Connectionist temporal classification: the probability of a form, summed over alignments."""

from collections.abc import Sequence
from math import log

import numpy as np

from termmine.parameters.arrays import Flags, Floats, Numbers

#: Every emission is at least this likely, which keeps scores finite and graded.
FLOOR = 1e-7


def prefix_scores(emitted: Floats, blanks: Floats, labels: Numbers) -> Floats:
    """log P of every prefix of every form, as [prefix length - 1, form].

    `labels` is [position, form]; `emitted` is their probabilities, as [frame, position, form];
    `blanks` is [frame] or [frame, form]. A prefix too long for the frames scores below any other.
    """
    totals = _forward(emitted, blanks, labels[1:] != labels[:-1], labels.shape)
    lengths = np.arange(1, len(labels) + 1)[:, None]
    return _logs(totals, np.maximum(lengths, len(emitted)))


def stretch_scores(
    emitted: Sequence[Floats], blanks: Sequence[Floats], labels: Numbers, longest: int
) -> Floats:
    """`prefix_scores` from each of a text's labels but the last `longest`, for several words.

    Each word's `emitted` is [frame, place in the text]. The result is [word, length - 1, place].
    """
    sizes, places = list(map(len, emitted)), len(labels) - longest
    # A shorter word waits on a certain blank until the others have as few frames left.
    emissions = np.zeros((max(sizes), len(sizes), len(labels)))
    pauses = np.ones((max(sizes), len(sizes), 1))
    for word, size in enumerate(sizes):
        emissions[-size:, word], pauses[-size:, word, 0] = emitted[word], blanks[word]
    shape, (frame, row, place) = (longest, len(sizes), places), emissions.strides
    ahead = np.ndarray((max(sizes), *shape), float, emissions, strides=(frame, place, row, place))
    lengths = np.arange(1, longest + 1)[:, None, None]
    differs = (labels[1:] != labels[:-1])[lengths[:-1] - 1 + np.arange(places)]
    totals = _forward(ahead, pauses, differs, shape)
    return _logs(totals, np.maximum(lengths, np.array(sizes)[:, None])).swapaxes(0, 1)


def _forward(emitted: Floats, blanks: Floats, differs: Flags, shape: tuple[int, ...]) -> Floats:
    # The probability of having spelt a prefix, and now being on its last label or on a blank.
    on_label: Floats = np.zeros(shape)
    on_blank = np.zeros((shape[0] + 1, *shape[1:]))
    on_blank[0] = 1
    before, after, may_follow = on_blank[:-1], on_blank[1:], differs.astype(np.float64)
    for emission, blank in zip(emitted, blanks, strict=True):
        arriving = on_label + before
        later = arriving[1:]
        later += on_label[:-1] * may_follow
        after += on_label
        on_blank *= blank
        arriving *= emission
        on_label = arriving
    return on_label + after


def _logs(totals: Floats, steps: Numbers) -> Floats:
    """What is impossible scores as if each of its `steps` were at the floor."""
    scores = np.empty_like(totals)
    scores[:] = log(FLOOR) * steps
    return np.log(totals, out=scores, where=totals > 0).astype(np.float32)
