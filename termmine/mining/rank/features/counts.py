"""Features from how often, and how closely, a form goes with the name."""

import numpy as np

from termmine.lang.glosses import Layout
from termmine.mining.extract.spans import Spans
from termmine.mining.rank.features.base import Columns, numeric
from termmine.parameters.arrays import Floats

_CHARACTERS_A_CLAUSE = 12


def chi_square_of(both: Floats, form: Floats, name: float, total: float) -> Floats:
    """From how many of `total` places hold the form, the name, and both."""
    a, b, c = both, form - both, name - both
    d = total - a - b - c
    spread = (a + b) * (a + c) * (b + d) * (c + d)
    return np.asarray(total * (a * d - b * c) ** 2 / np.maximum(spread, 1))


@numeric
def chi_square(spans: Spans) -> Columns:
    """How far the form and the name go together: in the snippets, and by hit counts if asked."""
    beside = spans.count(spans.length > 0)
    clauses = float(spans.clause_weight.sum())
    total = 2 * max(clauses, len(spans.context) / _CHARACTERS_A_CLAUSE, spans.occurrences.max())
    in_snippets = chi_square_of(
        np.minimum(beside, clauses), np.maximum(spans.occurrences, beside), clauses, total
    )
    by_hit_counts, used_alone = _by_hit_counts(spans)
    return {
        "in_snippets": np.sqrt(np.minimum(in_snippets / total, 1)),
        "by_hit_counts": by_hit_counts,
        "also_used_alone": used_alone,
    }


def _by_hit_counts(spans: Spans) -> Floats:
    """Only the leading forms are counted, so they are compared with each other alone."""
    columns = np.zeros((2, len(spans.forms)), np.float32)
    counts = spans.counts
    counted = [n for n, form in enumerate(spans.forms) if form in counts.forms] if counts else []
    if counts and counted:
        form, both = np.array([counts.forms[spans.forms[n]] for n in counted], np.float64).T
        form = np.maximum(form, both)
        values = np.array(
            [np.log1p(chi_square_of(both, form, counts.name, counts.documents)) / 3, form > both]
        )
        columns[:, counted] = values - values.mean(axis=1, keepdims=True)
    return columns[:, spans.form]


@numeric
def brackets(spans: Spans) -> Columns:
    """How often one stands in brackets right after the other."""
    count = spans.count((spans.layout == Layout.BRACKET) & (spans.gap == 0))
    return {"count": np.log1p(count), "against_the_most": count / max(count.max(), 1)}


@numeric
def neighbours(spans: Spans) -> Columns:
    """How often they are immediate neighbours, with at most a slash or the like between."""
    beside = (spans.layout == Layout.NEIGHBOUR) | (spans.layout == Layout.SEPARATED)
    return {"count": np.log1p(spans.count(beside & (spans.gap == 0)))}


@numeric
def recurrence(spans: Spans) -> Columns:
    """Whether the form recurs, and in different company, as a whole name does."""
    count = spans.count(spans.length > 0)
    glossed = spans.count(spans.layout <= Layout.SEPARATED)
    columns = {
        "away_from_the_name": np.log1p(np.maximum(spans.occurrences - count, 0)),
        "glosses_against_the_most": glossed / max(glossed.max(), 1),
    }
    for side, outside in (("before", spans.before), ("after", spans.end)):
        company = spans.clauses.codes[outside].astype(np.intp)
        _, pair = np.unique(spans.form << 21 | company, return_inverse=True)
        same = np.bincount(pair, spans.weight)[pair]
        columns[f"varied_{side}"] = np.log(count / same)
        columns[f"same_han_{side}"] = np.log(same) * spans.clauses.is_han[outside] * (same == count)
    return columns
