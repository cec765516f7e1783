"""The maximum-entropy ranker: P(form | name) ∝ exp Σ weight · feature, or "none of these".

A form scores as its best span does. Each weight has a shared part and a part for each kind of
mention, since sound matters most for a person and word boundaries for a term.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from termmine.errors import TermMineError
from termmine.lang.glosses import Layout
from termmine.mining.extract.clauses import Floats, Numbers
from termmine.mining.extract.spans import Spans
from termmine.mining.rank.features.catalogue import FEATURES
from termmine.parameters.arrays import Parameters, load_parameters, pack_strings, unpack_strings

_MOST_FORMS = 12
_ARRAYS = ("numbers", "categories", "none", "calibration")


@dataclass(frozen=True, slots=True)
class Design:
    """The features' values for every span of one name."""

    numbers: Floats
    #: Rows of the table of category weights.
    categories: Numbers
    table_size: int
    #: The feature behind each column of `numbers`, then of `categories`.
    owners: Sequence[str]
    #: How far each span is of each kind: any, a phrase, a name, a part of a longer name.
    kinds: Floats
    #: What the "none of these" outcome is scored by.
    none: Floats


@dataclass(frozen=True, slots=True)
class Weights:
    features: tuple[str, ...]
    numbers: Floats
    categories: Floats
    none: Floats
    #: Turns `Ranking.signals` into the log-odds that a form is right.
    calibration: Floats


@dataclass(frozen=True, slots=True)
class Ranked:
    key: str
    probability: float
    #: Its share among the spans of its own clause: how sure its edges are.
    local_share: float
    #: The spans that are evidence for the form, best first.
    rows: Sequence[int]


@cache
def load_weights(method: str) -> Weights:
    stored = load_parameters(f"ranker-{method}")
    features = tuple(unpack_strings(stored["features"]))
    if unknown := set(features) - FEATURES.keys():
        raise TermMineError(f"the ranker needs the feature {min(unknown)}; upgrade TermMine")
    arrays = (stored[name] for name in _ARRAYS)
    return Weights(features, *(array.astype(np.float32) for array in arrays))


def parameters_of(weights: Weights) -> Parameters:
    arrays = {name: getattr(weights, name) for name in _ARRAYS}
    return {"features": pack_strings(weights.features), **arrays}


def design_of(spans: Spans, features: Sequence[str]) -> Design:
    numbers, number_owners, categories, category_owners, table_size = [], [], [], [], 0
    for feature in map(FEATURES.__getitem__, features):
        if feature.name not in spans.measured:
            spans.measured[feature.name] = feature.measure(spans)
        for column in spans.measured[feature.name]:
            if feature.categories:
                categories.append(column + table_size)
                category_owners.append(feature.name)
                table_size += feature.categories
            else:
                numbers.append(column)
                number_owners.append(feature.name)
    whole, ordinary = spans.whole_run, spans.ordinary_share
    kinds = [np.ones(len(spans)), whole * ordinary, whole * (1 - ordinary), ~whole]
    none = [
        1,
        np.log(len(spans.forms)) / 3,
        np.log(len(spans.mentions)) / 3,
        spans.layout.min() > Layout.ASIDE,
        not whole.any(),
        len(spans.words) > 1,
        ordinary,
    ]
    return Design(
        np.array(numbers, np.float32).reshape(-1, len(spans)).T,
        np.array(categories, np.intp).reshape(-1, len(spans)).T,
        table_size,
        number_owners + category_owners,
        np.array(kinds, np.float32).T,
        np.array(none, np.float32),
    )


def span_scores(design: Design, weights: Weights) -> Floats:
    """Each span's score, less that of "none of these"."""
    numeric = ((design.numbers @ weights.numbers) * design.kinds).sum(axis=1)
    categorical = weights.categories[design.categories].sum(axis=1)
    return np.asarray(numeric + categorical - design.none @ weights.none)


def leading_forms(
    scores: Floats, forms: Sequence[str], form: Numbers, clause: Numbers
) -> tuple[Numbers, Floats, Floats]:
    """The leading forms' best rows, their signals of being right, and each row's local share.

    Two forms from different pages can both be right, so besides its share among all the forms, a
    form is judged by its share among the spans of its own clause.
    """
    order = np.argsort(-scores, kind="stable")
    best = order[np.sort(np.unique(form[order], return_index=True)[1])]
    odds = np.exp(np.clip(scores, -40, 40), dtype=np.float64)
    local = odds / (np.bincount(clause, odds)[clause] + 1)
    overall = odds[best] / (odds[best].sum() + 1)
    best, overall = best[:_MOST_FORMS], overall[:_MOST_FORMS]
    texts = [forms[number] for number in form[best].tolist()]
    # A piece of a better form, unless a dot sets it off as a surname.
    piece = [
        any(text in better and f"·{text}" not in better for better in texts[:place])
        for place, text in enumerate(texts)
    ]
    shares = np.clip([overall, local[best]], 1e-5, 1 - 1e-4)
    overall_odds, local_odds = np.log(shares / (1 - shares))
    first = np.arange(len(best)) == 0
    signals = np.array([np.ones(len(best)), overall_odds, local_odds, np.minimum(local_odds, 0)])
    return best, np.vstack([signals * first, signals * ~first, piece]).T, local.astype(np.float32)


class Ranking:
    """A name's forms, likeliest first."""

    def __init__(self, spans: Spans, weights: Weights, max_distance: float = np.inf) -> None:
        self.spans = spans
        self._weights = weights
        self._design = design_of(spans, weights.features)
        if self._design.numbers.shape[1] != len(weights.numbers):
            raise TermMineError("the ranker was fitted to other features; run `termmine train`")
        self._scores = span_scores(self._design, weights)
        self._scores[(spans.distance > max_distance) | spans.breaks_headword] = -np.inf

    @cached_property
    def forms(self) -> list[Ranked]:
        spans = self.spans
        best, signals, local = leading_forms(self._scores, spans.forms, spans.form, spans.clause)
        chances = 1 / (1 + np.exp(-signals @ self._weights.calibration))
        supporting = np.flatnonzero(local > 0.25)
        supporting = supporting[np.argsort(-self._scores[supporting], kind="stable")]
        rows = {int(spans.form[row]): [row] for row in best.tolist()}
        for row, form in zip(supporting.tolist(), spans.form[supporting].tolist(), strict=True):
            if form in rows and row != rows[form][0]:
                rows[form].append(row)
        ranked = [
            Ranked(spans.forms[form], min(chance, float(chances[0])), float(local[own[0]]), own)
            for (form, own), chance in zip(rows.items(), chances.tolist(), strict=True)
        ]
        return sorted(ranked, key=lambda form: -form.probability)

    def contributions(self, row: int) -> tuple[tuple[str, float], ...]:
        """What each feature adds to a span's score, over what it adds to the average span's."""
        terms = self._terms[row]
        shares: dict[str, float] = dict.fromkeys(self._design.owners, 0)
        for owner, term in zip(self._design.owners, terms.tolist(), strict=True):
            shares[owner] += term
        return tuple(sorted(shares.items(), key=lambda share: -abs(share[1])))

    @cached_property
    def _terms(self) -> Floats:
        design, weights = self._design, self._weights
        numeric = design.numbers * (design.kinds @ weights.numbers.T)
        terms = np.hstack([numeric, weights.categories[design.categories]])
        return np.asarray(terms - terms.mean(axis=0))
