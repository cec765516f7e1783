"""Fitting the tagger of kinds, on the names that are marked in news and in fiction."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from scipy.sparse import coo_array

from termmine.evaluation.books import MARKED_KINDS, kinds_holding, untitled_key
from termmine.manuscript.boundaries import revise
from termmine.manuscript.kinds import KINDS, Features, features_by_name
from termmine.models.folder import Models
from termmine.training.log_linear import Choices, fit_weights
from termmine.training.tagger.texts import LabelledText

_PENALTY, _FEWEST_NAMES, _WORTH_KEEPING = 6.0, 3, 0.01
#: How much a name of fiction or of the encyclopedia counts, beside one of the news.
_FICTION, _ENCYCLOPEDIA = 6.0, 0.6
#: A feature that takes up the teacher's own leanings. No manuscript has it.
_TAUGHT = "taught"
#: The teacher calls nationalities and creeds "other", and they are no names.
_NATIONALITY = re.compile("(?:[ai]ns?|ish|ese|ic|is?|ists?|m[ae]n)$")


class LabelledName(NamedTuple):
    """A candidate name to learn from."""

    features: Features
    #: Empty for what is no name.
    kind: str
    importance: float


def labelled_names(
    text: LabelledText, boundaries: Mapping[str, float], models: Models
) -> Iterator[LabelledName]:
    found = revise(text.first_pass, models, boundaries)
    for key, features in features_by_name(found, models).items():
        is_likely = any(each.chance > 0.5 for each in found.by_name[key])
        taught = _teachers_kind(key, text.taught, models) if is_likely or key in text.taught else ""
        if text.genre == "news":
            kind = text.marked.get(key, "")
            yield LabelledName(features, "other" if kind == "work" else kind, 1)
        elif text.genre == "encyclopedia":
            # The teacher does not tell a party, the Democrats, from a people.
            if taught or key not in text.taught or not key.endswith("s"):
                yield LabelledName(features | {_TAUGHT: 1}, taught, _ENCYCLOPEDIA)
        elif len(marked := kinds_holding(untitled_key(key), text.marked)) == 1:
            yield LabelledName(features, marked.pop(), _FICTION)
        else:
            # The annotators left out passing mentions, which a translator still needs.
            yield LabelledName(features, taught, 1 if taught in MARKED_KINDS else _FICTION)


def _teachers_kind(key: str, taught: Mapping[str, str], models: Models) -> str:
    """Of the teacher's name that holds this one, or else ends it."""
    endings = (kind for name, kind in taught.items() if key.endswith(f" {name}"))
    kind = min(kinds_holding(key, taught) or endings, default="")
    is_a_nationality = kind == "other" and " " not in key and _NATIONALITY.search(key)
    return "" if is_a_nationality or key in models.vocabulary.adjectives else kind


def fit_kind_weights(names: Sequence[LabelledName]) -> dict[str, float]:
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
    weights = fit_weights(matrix, choices, _PENALTY, iterations=150).tolist()
    named = zip((f"{kind} {feature}" for feature in kept for kind in KINDS), weights, strict=True)
    return {name: weight for name, weight in named if abs(weight) >= _WORTH_KEEPING}
