"""Fitting the ranker's weights by L-BFGS, and calibrating its probabilities."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.optimize import minimize

from termmine.mining.extract.clauses import Flags, Floats
from termmine.mining.rank.features.catalogue import FEATURES
from termmine.mining.rank.ranker import Design, Weights, leading_forms, span_scores
from termmine.training.ranking.examples import PLAIN, SEARCHED, SpanExample

Vector = NDArray[np.float64]

#: Gaussian priors, as penalties on the shared weights, those of each kind, and the categories'.
SHARED_PENALTY, KIND_PENALTY, CATEGORY_PENALTY = 0.3, 1.0, 2.0
#: The other views of a name repeat much of its plain one.
_OTHER_VIEWS_WEIGHT = 0.4
#: Spans that a first, rough fit puts this far behind the leader are left out of the second.
_MARGIN = 10


def narrowed(design: Design, features: Sequence[str]) -> Design:
    """The design as it would be with only these features, which are in the catalogue's order."""
    width = design.numbers.shape[1]
    keep = np.isin(design.owners, features)
    if keep.all():
        return design
    sizes = np.array([FEATURES[owner].categories for owner in design.owners[width:]], np.intp)
    dropped_before = np.cumsum(sizes * ~keep[width:])
    return replace(
        design,
        numbers=design.numbers[:, keep[:width]],
        categories=(design.categories - dropped_before)[:, keep[width:]],
        table_size=int(sizes[keep[width:]].sum()),
        owners=[owner for owner in design.owners if owner in features],
    )


def scores_of(example: SpanExample, weights: Weights) -> Floats:
    return span_scores(narrowed(example.design, weights.features), weights)


def fit_weights(examples: Sequence[SpanExample], features: Sequence[str]) -> Weights:
    ordered = tuple(name for name in FEATURES if name in features)
    sample = examples[::4]
    rough = _Problem(sample, ordered, [np.ones(len(e.form), np.bool_) for e in sample]).solve(40)
    contenders = []
    for example in examples:
        scores = scores_of(example, rough)
        contenders.append(example.right | (scores > scores.max() - _MARGIN))
    return _Problem(examples, ordered, contenders).solve(150)


def calibrated(weights: Weights, examples: Sequence[SpanExample]) -> Weights:
    """Logistic regression from the leading forms' signals to whether they are right."""
    rows, labels, importance = [], [], []
    for example in examples:
        best, signals, _ = leading_forms(
            scores_of(example, weights), example.forms, example.form, example.clause
        )
        rows.append(signals[:5])
        labels.append(example.right[best[:5]])
        importance += [_importance(example) ** 2] * len(labels[-1])
    signals, right = np.concatenate(rows), np.concatenate(labels)

    def loss(vector: Vector) -> tuple[float, Vector]:
        odds = signals @ vector
        errors = (1 / (1 + np.exp(-odds)) - right) * importance
        value = (np.logaddexp(0, odds) - odds * right) @ importance + vector @ vector / 20
        return float(value), errors @ signals + vector / 10

    fitted = minimize(loss, np.zeros(signals.shape[1]), jac=True, method="L-BFGS-B")
    return replace(weights, calibration=fitted.x.astype(np.float32))


def _importance(example: SpanExample) -> float:
    return 1 if example.view in (PLAIN, SEARCHED) else _OTHER_VIEWS_WEIGHT


class _Problem:
    """The likelihood that the ranker's choice is one of the right forms."""

    def __init__(
        self, examples: Sequence[SpanExample], features: tuple[str, ...], kept: Sequence[Flags]
    ) -> None:
        self._features = features
        # Each form's spans are put together, so that `reduceat` finds its best.
        rows = [
            np.flatnonzero(keep)[np.argsort(example.form[keep], kind="stable")]
            for example, keep in zip(examples, kept, strict=True)
        ]
        designs = [narrowed(example.design, features) for example in examples]

        def gathered(arrays: Sequence[NDArray[Any]]) -> NDArray[Any]:
            return np.concatenate([array[own] for array, own in zip(arrays, rows, strict=True)])

        self._numbers = gathered([design.numbers for design in designs])
        self._kinds = gathered([design.kinds for design in designs])
        self._table_size = designs[0].table_size
        categories = gathered([design.categories for design in designs])
        self._seen, columns = np.unique(categories.ravel(), return_inverse=True)
        self._categories = sparse.csr_array(
            (np.ones(columns.size), columns, np.arange(len(categories) + 1) * categories.shape[1]),
            shape=(len(categories), len(self._seen)),
        )
        self._none = np.array([design.none for design in designs])
        self._importance = np.array(list(map(_importance, examples)))
        example_of_row = np.arange(len(examples)).repeat(list(map(len, rows)))
        forms = example_of_row << 20 | gathered([example.form for example in examples])
        _, self._first_rows, self._form = np.unique(forms, return_index=True, return_inverse=True)
        self._example = example_of_row[self._first_rows]
        self._right = gathered([example.right for example in examples])[self._first_rows]
        self._none_is_right = np.bincount(self._example, self._right) == 0
        kinds = [SHARED_PENALTY] + [KIND_PENALTY] * (self._kinds.shape[1] - 1)
        self._penalties = np.concatenate(
            [
                np.tile(kinds, self._numbers.shape[1]),
                np.full(len(self._seen), CATEGORY_PENALTY),
                np.full(self._none.shape[1], SHARED_PENALTY / 10),
            ]
        )

    def solve(self, iterations: int) -> Weights:
        start = np.zeros(len(self._penalties))
        options = {"maxiter": iterations, "maxcor": 30}
        fitted = minimize(self._loss, start, jac=True, method="L-BFGS-B", options=options)
        numbers, seen, none = self._split(fitted.x)
        categories = np.zeros(self._table_size, np.float32)
        categories[self._seen] = seen
        return Weights(self._features, numbers, categories, none, np.zeros(0, np.float32))

    def _split(self, vector: Vector) -> list[NDArray[np.float32]]:
        shape = self._numbers.shape[1], self._kinds.shape[1]
        edges = np.cumsum([shape[0] * shape[1], len(self._seen)])
        numbers, categories, none = np.split(vector.astype(np.float32), edges)
        return [numbers.reshape(shape), categories, none]

    def _loss(self, vector: Vector) -> tuple[float, Vector]:
        numbers, categories, none = self._split(vector)
        scores = np.einsum("ij,ij->i", self._numbers @ numbers, self._kinds)
        scores = scores + self._categories @ categories
        best = np.maximum.reduceat(scores, self._first_rows)
        odds = np.exp(np.clip(best - (self._none @ none)[self._example], -300, 300))
        total = np.bincount(self._example, odds) + 1
        right = np.bincount(self._example, odds * self._right) + self._none_is_right
        by_form = odds * (1 / total[self._example] - self._right / right[self._example])
        by_form *= self._importance[self._example]
        is_best = scores == best[self._form]
        by_row = (by_form / np.bincount(self._form, is_best))[self._form] * is_best
        gradient = (
            (self._numbers.T @ (self._kinds * by_row[:, None].astype(np.float32))).ravel(),
            by_row @ self._categories,
            -np.bincount(self._example, by_form) @ self._none,
        )
        value = np.log(total / right) @ self._importance + self._penalties @ vector**2 / 2
        return float(value), np.concatenate(gradient) + self._penalties * vector
