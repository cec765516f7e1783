"""Fitting the rescoring weights on the dev names, which the name models have not seen."""

from collections.abc import Sequence

import numpy as np

from termmine.lang.regions import REGIONS
from termmine.models.folder import MODEL_NAMES, Models
from termmine.models.sound.rescoring import Options, forms_to_rescore, words_to_rescore
from termmine.parameters.arrays import Parameters, pack_weights
from termmine.training.log_linear import Choices, fit_named_weights
from termmine.training.names.pairs import clean, read_pairs
from termmine.training.training_data import TrainingData

_PENALTY = 0.01
#: Enough of a shortlist to hold the words that a form could be mistaken for.
_SHORTLIST = 50


def fit_rescoring(data: TrainingData, models: Models) -> dict[str, Parameters]:
    pairs = clean(list(read_pairs(data.folder / "names" / "dev.tsv")))
    words = sorted({pair.word for pair in pairs})
    forms = list({pair.word: pair.form for pair in pairs}.values())
    spellings = {(pair.word, pair.form) for pair in pairs}
    weights: dict[str, float] = {}
    for model in MODEL_NAMES:
        options = forms_to_rescore(models, model, words, top=1)
        weights |= _fit([(options, words, spellings)])
        options = words_to_rescore(models, model, forms, words, _SHORTLIST)
        weights |= _fit([(options, forms, {(form, word) for word, form in spellings})])
    regional = []
    for region in REGIONS:
        own = {(pair.word, pair.form) for pair in pairs if pair.style == region}
        asked = sorted({word for word, _ in own})
        regional.append((forms_to_rescore(models, "neural", asked, 1, region), asked, own))
    return {"rescoring.npz": pack_weights(weights | _fit(regional))}


def _fit(sets: Sequence[tuple[Options, Sequence[str], set[tuple[str, str]]]]) -> dict[str, float]:
    """One task's weights. Each set has options, their questions, and the right answers to those."""
    question: list[int] = []
    right: list[bool] = []
    for options, asked, answers in sets:
        question += (options.question + max(question, default=-1) + 1).tolist()
        rows = zip(options.question.tolist(), options.texts, strict=True)
        right += [(asked[number], text) in answers for number, text in rows]
    order, task = np.argsort(question, kind="stable"), sets[0][0].task
    columns = {
        f"{task}.{name}": np.concatenate([each.columns[name] for each, _, _ in sets])[order]
        for name in sets[0][0].columns
    }
    choices = Choices(np.sort(question), np.array(right, bool)[order], np.ones(len(right)), False)
    # With no names to learn from, the order of the model that proposed the forms stands.
    return fit_named_weights(columns, choices, _PENALTY, {f"{task}.prior": 1})
