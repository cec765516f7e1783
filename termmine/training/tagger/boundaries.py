"""Fitting the choice of names' boundaries, on texts whose names are listed."""

from collections import Counter
from collections.abc import Container, Iterator, Sequence
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.linalg import aslinearoperator

from termmine.lang.names import name_key
from termmine.manuscript.boundaries import OpenStretch, open_stretches
from termmine.manuscript.span_features import Span
from termmine.models.folder import Models
from termmine.training.log_linear import Choices, fit_weights
from termmine.training.tagger.texts import LabelledText

_PENALTY, _FEWEST_STRETCHES, _WORTH_KEEPING = 5.0, 3, 0.02
#: How much a stretch counts.
_IMPORTANCE = {"news": 1.0, "fiction": 2.0}
#: And one in which the key lists nothing, since a key leaves out some variants of its names.
_UNLISTED = 0.3


class LabelledStretch(NamedTuple):
    """A stretch to learn from."""

    spans: list[Span]
    #: The first and last tokens of its names.
    right: set[tuple[int, int]]
    importance: float


def labelled_stretches(text: LabelledText, models: Models) -> Iterator[LabelledStretch]:
    """None from the encyclopedia: the teacher's boundaries there gained nothing on dev."""
    if not text.marked:
        return
    seen = Counter[tuple[str, ...]]()
    for sentence, each in open_stretches(text.first_pass, models):
        right = _marked_spans(each, sentence, text.marked)
        is_unlisted = bool(each.proposed) and not right
        if is_unlisted and text.genre == "fiction":
            right = _marked_spans(each, sentence, text.taught)
        # A stretch that recurs counts for less each time, since a name is entered only once.
        seen[words := tuple(token.text for token in each.stretch.tokens)] += 1
        importance = _IMPORTANCE[text.genre] * (_UNLISTED if is_unlisted else 1) / seen[words]
        yield LabelledStretch(each.spans, right, importance)


def _marked_spans(each: OpenStretch, sentence: str, names: Container[str]) -> set[tuple[int, int]]:
    """The longest that are listed names, and overlap no longer one."""
    tokens = each.stretch.tokens
    marked: set[tuple[int, int]] = set()
    for first, last, *_ in sorted(each.spans, key=lambda span: span.first - span.last):
        key = name_key(sentence[tokens[first].start : tokens[last].end])
        if key in names and all(last < a or b < first for a, b in marked):
            marked.add((first, last))
    return marked


def fit_boundary_weights(stretches: Sequence[LabelledStretch]) -> dict[str, float]:
    seen = Counter(f for each in stretches for f in {f for s in each.spans for f in s.features})
    kept = sorted(feature for feature, count in seen.items() if count >= _FEWEST_STRETCHES)
    column = {feature: at for at, feature in enumerate(kept)}
    columns, edges, options = [], [0], []
    question = 0
    for spans, right, importance in stretches:
        first_row = len(edges) - 1
        for span in spans:
            columns += [column[feature] for feature in span.features if feature in column]
            edges.append(len(columns))
        words = sorted({word for span in spans for word in span.words})
        for word in words:
            question += 1
            options += [
                (row, question, (first, last) in right, importance / len(words) ** 0.5)
                for row, (first, last, *_) in enumerate(spans, first_row)
                if first <= word <= last
            ]
    rows, questions, is_right, importances = map(np.array, zip(*options, strict=True))
    by_span = csr_array((np.ones(len(columns)), columns, edges))
    by_span.sum_duplicates()
    shape = (len(rows), by_span.shape[0])
    spread = csr_array((np.ones(len(rows)), rows, np.arange(len(rows) + 1)), shape)
    # A span is an option of each of its words. The product spares a copy of its row for each.
    matrix = aslinearoperator(spread) @ aslinearoperator(by_span)
    weights = fit_weights(
        matrix, Choices(questions, is_right, importances), _PENALTY, iterations=120
    )
    named = zip(kept, weights.tolist(), strict=True)
    return {name: weight for name, weight in named if abs(weight) >= _WORTH_KEEPING}
