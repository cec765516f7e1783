"""Fitting a maximum-entropy model whose options each have a few of many named features."""

from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse import csr_array

from termmine.training.log_linear import Choices, as_matrix, fit_weights

#: For one question, each option's features and whether it is right. None need be.
Options = Sequence[tuple[Mapping[str, float], bool]]

_ITERATIONS = 300


def fit_sparse(
    questions: Sequence[Options], penalty: float, importance: ArrayLike = 1
) -> dict[str, float]:
    """Having no right option is an outcome too, which scores 0."""
    columns, matrix = as_matrix(features for options in questions for features, _ in options)
    if not columns:
        return {}
    question = np.repeat(np.arange(len(questions)), [len(options) for options in questions])
    right = np.array([is_right for options in questions for _, is_right in options])
    choices = Choices(question, right, np.broadcast_to(importance, len(questions))[question])
    # L-BFGS needs far fewer steps if common and rare features are on one scale.
    scales = 1 / np.sqrt(np.bincount(matrix.indices, matrix.data**2) + penalty)
    scaled = csr_array(matrix * scales)
    weights = fit_weights(scaled, choices, penalty * scales**2, iterations=_ITERATIONS) * scales
    return dict(zip(columns, weights.tolist(), strict=True))
