"""Connectionist temporal classification: the probability of a form, summed over alignments."""

import numpy as np
from numpy.typing import NDArray

from termmine.parameters.arrays import Floats, Numbers

#: Every emission is at least this likely, which keeps scores finite and graded.
FLOOR = 1e-7


def prefix_scores(emitted: Floats, blanks: Floats, labels: Numbers) -> Floats:
    """log P of every prefix of every form, as [prefix length - 1, form].

    `labels` is [position, form]; `emitted` is their probabilities, as [frame, position, form];
    `blanks` is [frame] or [frame, form]. A prefix too long for the frames scores below any other.
    """
    differs = labels[1:] != labels[:-1]
    # The probability of having spelt a prefix, and now being on its last label or on a blank.
    on_label: NDArray[np.float64] = np.zeros(labels.shape)
    on_blank = np.zeros((len(labels) + 1, labels.shape[1]))
    on_blank[0] = 1
    for emission, blank in zip(emitted, blanks, strict=True):
        arriving = on_label + on_blank[:-1]
        arriving[1:] += on_label[:-1] * differs
        on_blank[1:] += on_label
        on_blank *= blank
        on_label = arriving * emission
    total = on_label + on_blank[1:]
    impossible = np.log(FLOOR) * np.maximum(np.arange(1, len(labels) + 1), len(emitted))
    scores = np.broadcast_to(impossible[:, None], total.shape).copy()
    return np.log(total, out=scores, where=total > 0).astype(np.float32)
