"""Fitting the tagger of kinds, on what annotators marked in fiction and a teacher in the rest."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from scipy.sparse import coo_array

from termmine.evaluation.books import MARKED_KINDS, Excerpt, read_excerpts, untitled_key
from termmine.lang.names import compact_key
from termmine.manuscript.kinds import KINDS, Features, features_by_name
from termmine.manuscript.occurrences import Occurrence, Occurrences
from termmine.models.folder import Models
from termmine.parameters.arrays import Parameters, pack_weights
from termmine.training.log_linear import Choices, fit_weights
from termmine.training.tagger import teacher
from termmine.training.tagger.texts import unlabelled_texts
from termmine.training.training_data import TrainingData

_PENALTY, _FEWEST_NAMES = 8.0, 4
#: How much a name of fiction counts, beside one of the news or of an encyclopedia.
_FICTION = 7.5
_WORTH_KEEPING = 0.01


class TaughtName(NamedTuple):
    features: Features
    #: Empty for what is no name.
    kind: str
    importance: float


def fit_kinds(data: TrainingData, models: Models) -> dict[str, Parameters]:
    return {"kinds.npz": pack_weights(fit_kind_weights(list(taught_names(data, models))))}


def taught_names(data: TrainingData, models: Models) -> Iterator[TaughtName]:
    tested = [compact_key(path.stem) for path in data.folder.glob("books/novels/test/*.txt")]
    excerpts = [
        excerpt
        for excerpt in read_excerpts(data.folder, "dev")
        if not any(novel in compact_key(excerpt.title) for novel in tested)
    ]
    texts: list[tuple[Sequence[str], Excerpt | None]] = [(e.paragraphs, e) for e in excerpts]
    texts += [(paragraphs, None) for paragraphs in unlabelled_texts(data.folder, data.seed)]
    tagged = [Occurrences([paragraphs], models) for paragraphs, _ in texts]
    data.report(f"tagger: {teacher.TEACHER} is reading {len(texts)} texts")
    labels = teacher.teach(o.sentence for t in tagged for own in t.by_name.values() for o in own)
    for (_, excerpt), found in zip(texts, tagged, strict=True):
        for key, features in features_by_name(found, models).items():
            kind = _teachers_kind(found.by_name[key], labels)
            if excerpt is None:
                yield TaughtName(features, kind, 1)
            elif len(marked := excerpt.kinds_holding(untitled_key(key))) == 1:
                yield TaughtName(features, marked.pop(), _FICTION)
            else:
                # The annotators left out passing mentions, which a translator still needs.
                yield TaughtName(features, kind, 1 if kind in MARKED_KINDS else _FICTION)


def _teachers_kind(
    own: Sequence[Occurrence], labels: Mapping[str, list[teacher.TaughtSpan]]
) -> str:
    votes = Counter(
        next((kind for start, end, kind in labels[o.sentence] if start < o.end <= end), "")
        for o in own
    )
    return votes.most_common(1)[0][0]


def fit_kind_weights(names: Sequence[TaughtName]) -> dict[str, float]:
    seen = Counter(feature for name in names for feature, value in name.features.items() if value)
    kept = sorted(feature for feature, count in seen.items() if count >= _FEWEST_NAMES)
    column, size = {feature: at for at, feature in enumerate(kept)}, len(KINDS)
    rows, columns, values = np.array(
        [
            (row * size + kind, column[feature] * size + kind, value)
            for row, name in enumerate(names)
            for feature, value in name.features.items()
            if value and feature in column
            for kind in range(size)
        ]
    ).T
    choices = Choices(
        np.repeat(np.arange(len(names)), size),
        np.array([name.kind == kind for name in names for kind in KINDS]),
        np.repeat([name.importance for name in names], size),
    )
    matrix = coo_array((values, (rows.astype(int), columns.astype(int)))).tocsr()
    weights = fit_weights(matrix, choices, _PENALTY, iterations=300).tolist()
    named = zip((f"{kind} {feature}" for feature in kept for kind in KINDS), weights, strict=True)
    return {name: weight for name, weight in named if abs(weight) >= _WORTH_KEEPING}
