"""The maximum-entropy ranker: P(form | name) ∝ exp Σ weight · feature, or "none of these".

A form scores as its best span does. Each weight has a shared part and a part for each kind of
mention, since sound matters most for a person and word boundaries for a term.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from math import log
from typing import Any

import numpy as np
from numpy.typing import NDArray

from termmine.answers import Contributions
from termmine.errors import TermMineError
from termmine.lang.glosses import Layout
from termmine.mining.extract.spans import Spans
from termmine.mining.rank.calibration import Leaders
from termmine.mining.rank.features.base import Columns
from termmine.mining.rank.features.catalogue import FEATURES
from termmine.mining.rank.weights import NONE, Weights
from termmine.parameters.arrays import Floats


@dataclass(frozen=True, slots=True)
class Design:
    """The features' values for every span of one name."""

    columns: Columns
    #: As [kind, span], how far a span is of each kind: any, a phrase, a name, a part of a name.
    kinds: Floats
    #: What "none of these" is scored by.
    none: Mapping[str, float]

    def terms(self, weights: Weights) -> Floats:
        """As [column, span], what each column adds to a score. The numeric ones come first."""
        try:
            numbers = np.array(list(map(self.columns.__getitem__, weights.numeric)), np.float32)
            categories = [weights.by_name[name][self.columns[name]] for name in weights.categorical]
        except KeyError as error:
            message = f"the ranker needs the column {error.args[0]}; upgrade TermMine"
            raise TermMineError(message) from error
        return np.vstack([numbers * (weights.matrix @ self.kinds), *categories])

    def scores(self, weights: Weights) -> Floats:
        """Each span's, less that of "none of these"."""
        return np.asarray(self.terms(weights).sum(axis=0) - weights.weigh(self.none))


@dataclass(frozen=True, slots=True)
class Ranked:
    """A form in a ranking, by its key, with its probability and the spans that show it."""

    key: str
    probability: float
    #: Its share among the spans of its own clause: how sure its edges are.
    local_share: float
    #: The spans that are evidence for the form, best first.
    rows: Sequence[int]


def measure_together(many: Sequence[Spans], features: Iterable[str]) -> None:
    """A feature at a time, which keeps its code and tables in the processor's cache."""
    for feature in features:
        for spans in many:
            _measured(spans, feature)


def _measured(spans: Spans, feature: str) -> Mapping[str, NDArray[Any]]:
    if feature not in spans.measured:
        spans.measured[feature] = FEATURES[feature].measure(spans)
    return spans.measured[feature]


@cache
def _full_names(feature: str, *columns: str) -> list[str]:
    return [f"{feature}.{column}" for column in columns]


def design_of(spans: Spans, features: Iterable[str]) -> Design:
    columns: Columns = {}
    for feature in features:
        own = _measured(spans, feature)
        columns.update(zip(_full_names(feature, *own), own.values(), strict=True))
    whole, ordinary = spans.whole_run, spans.ordinary_share
    kinds = [np.ones(len(spans)), whole * ordinary, whole * (1 - ordinary), ~whole]
    none = {
        "any": 1,
        "forms": log(len(spans.forms)) / 3,
        "mentions": log(len(spans.mentions)) / 3,
        "never_glossed": float(spans.layout.min() > Layout.ASIDE),
        "never_alone": not whole.any(),
        "several_words": len(spans.words) > 1,
        "ordinary_share": ordinary,
    }
    return Design(columns, np.array(kinds, np.float32), {f"{NONE}.{n}": none[n] for n in none})


class Ranking:
    """A name's forms, likeliest first."""

    def __init__(self, spans: Spans, weights: Weights, max_distance: float = np.inf) -> None:
        self.spans = spans
        self._weights = weights
        design = design_of(spans, weights.features)
        terms = design.terms(weights)
        self._scores = terms.sum(axis=0) - weights.weigh(design.none)
        self._scores[(spans.distance > max_distance) | spans.breaks_headword] = -np.inf
        # The whole table is large, and many names are under way at once.
        rows = [form.rows[0] for form in self.forms]
        self._leads = dict(zip(rows, terms[:, rows].T - terms.mean(axis=1), strict=True))

    @cached_property
    def forms(self) -> list[Ranked]:
        spans = self.spans
        leaders = Leaders(self._scores, spans.forms, spans.form, spans.clause)
        best, local = leaders.rows, leaders.local_share
        chances = 1 / (1 + np.exp(-self._weights.weigh(leaders.signals())))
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

    def contributions(self, row: int) -> Contributions:
        """What each column adds to a span's score, over what it adds to the average span's."""
        names = self._weights.numeric + self._weights.categorical
        return Contributions.of(dict(zip(names, self._leads[row].tolist(), strict=True)))
