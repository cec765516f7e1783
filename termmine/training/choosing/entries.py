"""Fitting the entry ranker."""

from collections.abc import Sequence
from itertools import pairwise
from random import Random

import numpy as np

from termmine.evaluation.documents import DocumentName
from termmine.lang.chinese import bare_key, form_key
from termmine.lang.folding import DOT
from termmine.lang.titles import without_titles
from termmine.mining.entries.columns import LISTED, offer_columns
from termmine.mining.entries.offers import offers_for
from termmine.models.folder import Models
from termmine.parameters.arrays import Parameters, pack_weights
from termmine.training.choosing.labels import TitleSource, from_documents, from_reference
from termmine.training.log_linear import Choices, fit_in_two_steps
from termmine.training.training_data import TrainingData
from termmine_adapters.dictionary import entries_for
from termmine_adapters.protocol import SourceEntry

_PENALTY = 1.0
#: An encyclopedia prefers the formal name, so a name from a document counts for more.
_DOCUMENT_WEIGHT, _REFERENCE_WEIGHT = 1.0, 0.25
_MOST_REFERENCE_NAMES = 8_000
#: What the dictionary's marks mean, and that use decides. The labels are too few and too formal
#: to show it.
_EXPECTED = {
    "marked_slang": -5.0,
    "marked_old": -2.0,
    "marked_informal": -1.5,
    "marked_dialect": -2.0,
    "other_region": -2.0,
    "own_region": 1.5,
    "one_character_for_a_name": 0.0,
    "one_character_beside_a_word": -1.0,
    "members": 1.5,
    "abbreviation": -1.0,
    "narrowed": -0.7,
    "unique_thing": 1.0,
    "use_behind_the_most": 1.2,
    "listed_for_the_region": 1.0,
    "link_of_several_words": 1.0,
    "kind_alias": -2.0,
    "kind_agrees": 1.0,
    "kind_differs": -1.5,
}
_CONVICTION = 50


def fit_entry_ranker(data: TrainingData, models: Models) -> dict[str, Parameters]:
    random, titles = Random(data.seed), TitleSource(data)
    documents = from_documents(data, models)
    asked: list[tuple[DocumentName, float, Sequence[SourceEntry]]]
    asked = [(name, _DOCUMENT_WEIGHT, ()) for name in documents]
    asked += [
        (name, _DOCUMENT_WEIGHT / 2, links)
        for name in documents
        if (links := titles.entries_for(name.name))
    ]
    asked += [
        (name, _DOCUMENT_WEIGHT / 2, listed)
        for name in documents
        if (listed := data.reference_source.entries_for(without_titles(name.name)))
    ]
    asked += [(name, _REFERENCE_WEIGHT, ()) for name in from_reference(data, _MOST_REFERENCE_NAMES)]
    rows = []
    for number, (gold, weight, more) in enumerate(asked):
        name, kind = without_titles(gold.name), random.choice((None, gold.kind))
        offers = sorted(offers_for(name, [*entries_for(name), *more], models), key=lambda o: o.key)
        columns = offer_columns(name, offers, gold.region, kind, models)
        for offer, own in zip(offers, columns, strict=True):
            rows.append((number, f"{number} {offer.key}", own, _is_right(offer.key, gold), weight))
    question, forms, features, right, importance = zip(*rows, strict=True)
    option = np.cumsum([before != form for before, form in pairwise(("", *forms))])
    choices = Choices(np.array(question), np.array(right), np.array(importance), option=option)
    with_lists = [any(entry.kind in LISTED for entry in more) for *_, more in asked]
    has_lists = np.array(with_lists)[choices.question]
    return {
        "entries.npz": pack_weights(
            fit_in_two_steps(features, choices, has_lists, _PENALTY, _EXPECTED, _CONVICTION)
        )
    }


def _is_right(form: str, gold: DocumentName) -> bool:
    """A surname alone is right for its full name, which the chooser completes."""
    surnames = {each.rpartition(DOT)[2] for each in map(form_key, gold.forms)}
    return gold.accepts(form) or bare_key(form) in {*surnames, *map(bare_key, gold.forms)}
