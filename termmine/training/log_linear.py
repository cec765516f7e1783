"""The one maximum-entropy trainer: P(option) ∝ exp Σ weight · feature, fitted by L-BFGS."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import minimize
from scipy.sparse import csr_array, sparray

from termmine.parameters.arrays import Flags, Floats, Numbers

_UNYIELDING = 1e7


@dataclass(frozen=True, slots=True)
class Choices:
    """Questions and their options, a row for each. A question's rows lie together."""

    #: Each row's question, as a number that does not fall from row to row.
    question: Numbers
    right: Flags
    #: How much each row's question counts.
    importance: Floats
    #: Whether "none of these" is an option too. It scores 0, and is right if no other is.
    may_abstain: bool = True
    #: Where neighbouring rows have the same number, they are one option, which scores as the best
    #: of them does.
    option: Numbers | None = None


def fit_weights(
    features: Floats | sparray,
    choices: Choices,
    penalties: ArrayLike,
    expected: ArrayLike = 0,
    iterations: int = 1000,
) -> Floats:
    """Maximises the probability of each question's right options, taken together.

    A Gaussian prior pulls each weight towards what is `expected`, as hard as its penalty says.
    """
    numbered = np.arange(len(choices.right)) if choices.option is None else choices.option
    _, first_rows, option = np.unique(numbered, return_index=True, return_inverse=True)
    _, firsts, question = np.unique(
        choices.question[first_rows], return_index=True, return_inverse=True
    )
    right, importance = choices.right[first_rows], choices.importance[first_rows][firsts]
    answerable = np.logical_or.reduceat(right, firsts)
    if not choices.may_abstain:
        importance = importance * answerable
    centre = np.zeros(features.shape[1]) + np.asarray(expected, float)

    def normalised(scores: Floats, abstains: Flags) -> tuple[Floats, Floats]:
        """Each question's log of the summed odds, and each option's share."""
        totals = np.logaddexp(np.logaddexp.reduceat(scores, firsts), np.where(abstains, 0, -np.inf))
        return totals, np.exp(scores - totals[question])

    def loss(weights: Floats) -> tuple[float, Floats]:
        by_row = features @ weights
        scores = np.maximum.reduceat(by_row, first_rows)
        every, predicted = normalised(scores, np.full(len(firsts), choices.may_abstain))
        wanted, observed = normalised(np.where(right, scores, -np.inf), ~answerable)
        is_best = by_row == scores[option]
        errors = importance[question] * (predicted - observed) / np.bincount(option, is_best)
        pull = np.multiply(penalties, weights - centre)
        value = importance @ (every - wanted) + pull @ (weights - centre) / 2
        return float(value), (errors[option] * is_best) @ features + pull

    options = {"maxiter": iterations, "maxcor": 30}
    return np.asarray(minimize(loss, centre, jac=True, method="L-BFGS-B", options=options).x)


def fit_named_weights(
    columns: Mapping[str, ArrayLike],
    choices: Choices,
    penalty: float,
    expected: Mapping[str, float] | None = None,
    conviction: float = 1,
) -> dict[str, float]:
    """`fit_weights` for a few features, each a column with a value for every row.

    The penalty is `conviction` times as great for the weights that are `expected`.
    """
    matrix = np.array(list(columns.values()), float).T
    centre = [(expected or {}).get(name, 0) for name in columns]
    penalties = [penalty * (conviction if name in (expected or {}) else 1) for name in columns]
    weights = fit_weights(matrix, choices, penalties, centre)
    return dict(zip(columns, weights.tolist(), strict=True))


def fit_in_two_steps(
    rows: Sequence[Mapping[str, float]],
    choices: Choices,
    is_later: Flags,
    penalty: float,
    expected: Mapping[str, float],
    conviction: float,
) -> dict[str, float]:
    """The later questions settle only the weights of features that no earlier one has.

    So what is learnt about an optional source cannot change the answers without it.
    """
    columns = {name: np.array(each, float) for name, each in as_columns(rows).items()}
    early = ~is_later
    first = Choices(
        choices.question[early],
        choices.right[early],
        choices.importance[early],
        option=None if choices.option is None else choices.option[early],
    )
    used = {name: each[early] for name, each in columns.items() if each[early].any()}
    settled = fit_named_weights(used, first, penalty, expected, conviction)
    rest = {name: each for name, each in columns.items() if name not in settled}
    score = sum(columns[name] * weight for name, weight in settled.items())
    weights = fit_weights(
        np.array([score, *rest.values()]).T,
        choices,
        [_UNYIELDING, *(penalty * (conviction if name in expected else 1) for name in rest)],
        [1, *(expected.get(name, 0) for name in rest)],
    )
    return settled | dict(zip(rest, weights[1:].tolist(), strict=True))


def as_columns(rows: Sequence[Mapping[str, float]]) -> dict[str, list[float]]:
    """What a row leaves out is 0."""
    names = sorted({name for row in rows for name in row})
    return {name: [row.get(name, 0) for row in rows] for name in names}


def as_matrix(rows: Iterable[Mapping[str, float]]) -> tuple[list[str], csr_array]:
    """For rows that each have a few of many features. The names are in the order first met."""
    places: dict[str, int] = {}
    starts, columns, values = [0], list[int](), list[float]()
    for row in rows:
        columns += (places.setdefault(name, len(places)) for name in row)
        values += row.values()
        starts.append(len(columns))
    shape = len(starts) - 1, len(places)
    return list(places), csr_array((np.array(values, float), columns, starts), shape)
