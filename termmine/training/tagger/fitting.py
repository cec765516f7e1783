"""Fitting the tagger: first the names' boundaries, and then the kinds of the spans that gives."""

from collections.abc import Sequence

from termmine.models.folder import Models
from termmine.parameters.arrays import Parameters, pack_weights
from termmine.training.tagger.boundaries import fit_boundary_weights, labelled_stretches
from termmine.training.tagger.kinds import fit_kind_weights, labelled_names
from termmine.training.tagger.texts import LabelledText, labelled_texts
from termmine.training.training_data import TrainingData

_FOLDS = 3


def fit_tagger(data: TrainingData, models: Models) -> dict[str, Parameters]:
    texts = labelled_texts(data, models)
    *unseen, boundaries = boundaries_by_fold(texts, models)
    # A text is read with boundaries fitted on the others, so that they are as unsure as in use.
    names = [
        name
        for at, text in enumerate(texts)
        for name in labelled_names(text, unseen[at % _FOLDS], models)
    ]
    return {
        "boundaries.npz": pack_weights(boundaries),
        "kinds.npz": pack_weights(fit_kind_weights(names)),
    }


def boundaries_by_fold(texts: Sequence[LabelledText], models: Models) -> list[dict[str, float]]:
    """The weights fitted without each fold of the texts, and last those fitted on all."""
    stretches = [
        (at % _FOLDS, stretch)
        for at, text in enumerate(texts)
        for stretch in labelled_stretches(text, models)
    ]
    return [
        fit_boundary_weights([stretch for own, stretch in stretches if own != fold])
        for fold in range(_FOLDS + 1)
    ]
