"""Fitting the ranker's weights, and calibrating its probabilities."""

from collections.abc import Collection, Iterable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array, eye_array, hstack

from termmine.mining.rank.features.catalogue import FEATURES
from termmine.mining.rank.weights import Weights
from termmine.parameters.arrays import Flags
from termmine.training.log_linear import Choices, fit_named_weights, fit_weights
from termmine.training.ranking.examples import PLAIN, SEARCHED, SpanExample

#: Gaussian priors. A numeric column has a shared weight, and one for each special kind of span.
_BY_KIND = (0.3, 1.0, 1.0, 1.0)
_CATEGORY_PENALTY, _NONE_PENALTY, _CALIBRATION_PENALTY = 2.0, 0.03, 0.1
#: The other views of a name repeat much of its plain one.
_OTHER_VIEWS_WEIGHT = 0.4
#: Spans that a first, rough fit puts this far behind the leader are left out of the second.
_MARGIN = 10
_FORMS_CALIBRATED = 5


def fit_ranking(examples: Sequence[SpanExample], features: Collection[str]) -> Weights:
    sample = examples[::4]
    rough = _fit(sample, features, [np.ones(len(e.form), np.bool_) for e in sample], 40)
    contenders = []
    for example in examples:
        scores = example.design.scores(rough)
        contenders.append(example.right | (scores > scores.max() - _MARGIN))
    return _fit(examples, features, contenders, 150)


def calibrated(weights: Weights, examples: Sequence[SpanExample]) -> Weights:
    """Logistic regression, which is a choice between each leading form and none."""
    signals, right, importance = [], [], list[float]()
    for example in examples:
        leaders = example.leaders(weights)
        signals.append(leaders.signals())
        right += example.right[leaders.rows[:_FORMS_CALIBRATED]].tolist()
        importance += [_importance(example) ** 2] * (len(right) - len(importance))
    columns = {n: np.concatenate([s[n][:_FORMS_CALIBRATED] for s in signals]) for n in signals[0]}
    choices = Choices(np.arange(len(right)), np.array(right), np.array(importance))
    fitted = fit_named_weights(columns, choices, _CALIBRATION_PENALTY)
    return Weights({**weights.by_name, **{name: np.array([fitted[name]]) for name in fitted}})


def _importance(example: SpanExample) -> float:
    return 1 if example.view in (PLAIN, SEARCHED) else _OTHER_VIEWS_WEIGHT


def _fit(
    examples: Sequence[SpanExample], features: Collection[str], kept: Sequence[Flags], steps: int
) -> Weights:
    # A form is one option, so its spans are put together.
    rows = [
        np.flatnonzero(keep)[np.argsort(example.form[keep], kind="stable")]
        for example, keep in zip(examples, kept, strict=True)
    ]

    def gathered(arrays: Iterable[NDArray[Any]]) -> NDArray[Any]:
        return np.concatenate([array[own] for array, own in zip(arrays, rows, strict=True)])

    question = np.arange(len(examples)).repeat(list(map(len, rows)))
    option = question << 20 | gathered(example.form for example in examples)
    importance = np.array(list(map(_importance, examples)))[question]
    choices = Choices(question, gathered(e.right for e in examples), importance, option=option)
    designs = [example.design for example in examples]
    kinds = gathered(design.kinds.T for design in designs)
    # For each column: what its weights multiply, as [span, weight], and their penalties.
    blocks, penalties = {}, list[float]()
    for name in designs[0].columns:
        if (feature := FEATURES[name.partition(".")[0]]).name in features:
            values, size = gathered(design.columns[name] for design in designs), feature.categories
            block = eye_array(size, format="csr")[values] if size else kinds * values[:, None]
            blocks[name] = csr_array(block)
            penalties += [_CATEGORY_PENALTY] * size or _BY_KIND
    for name in designs[0].none:
        blocks[name] = csr_array(np.array([[-d.none[name]] for d in designs], float)[question])
        penalties.append(_NONE_PENALTY)
    matrix = hstack(list(blocks.values()), "csr", np.float64)
    # Most categories are never seen, and would only slow the optimiser down.
    seen, fitted = np.unique(matrix.indices), np.zeros(len(penalties), np.float32)
    fitted[seen] = fit_weights(matrix[:, seen], choices, np.take(penalties, seen), iterations=steps)
    edges = np.cumsum([block.shape[1] for block in blocks.values()])[:-1]
    return Weights(dict(zip(blocks, np.split(fitted, edges), strict=True)))
