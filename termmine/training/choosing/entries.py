"""Fitting the entry ranker."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from termmine.lang.chinese import form_key
from termmine.lang.folding import DOT
from termmine.lang.names import letters_of
from termmine.matching.matcher import prepare_spellings
from termmine.mining.entries.columns import LISTED, offer_columns
from termmine.mining.entries.offers import offers_for
from termmine.models.folder import Models
from termmine.parameters.arrays import Parameters, pack_weights
from termmine.training.choosing.labels import (
    GoldQuestion,
    TitleSource,
    from_reference,
    from_sentences,
    from_translations,
)
from termmine.training.log_linear import Choices, fit_in_two_steps
from termmine.training.training_data import TrainingData
from termmine_adapters.dictionary import entries_for
from termmine_adapters.protocol import SourceEntry

_PENALTY = 1.0
_BATCH = 128
#: An encyclopedia prefers the formal name, so a name from a document counts for more.
_DOCUMENT_WEIGHT, _REFERENCE_WEIGHT = 1.0, 0.25
_MOST_REFERENCE_NAMES, _MOST_WORDS = 8_000, 1_500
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
    documents, further = from_translations(data, models), (TitleSource(data), data.reference_source)
    asked: list[tuple[GoldQuestion, float, Sequence[SourceEntry]]]
    asked = [(label, _DOCUMENT_WEIGHT, ()) for label in documents]
    asked += [
        (label, _DOCUMENT_WEIGHT / 2, more)
        for source in further
        for label in documents
        if not label.question.context and (more := source.entries_for(label.question.bare_name))
    ]
    asked += [(each, _REFERENCE_WEIGHT, ()) for each in from_reference(data, _MOST_REFERENCE_NAMES)]
    asked += [(each, _REFERENCE_WEIGHT, ()) for each in from_sentences(data, _MOST_WORDS)]
    # One pass of the name model over many words costs little more than a pass over one.
    asked.sort(key=lambda each: each[0].question.name)
    rows = []
    for number, (label, weight, more) in enumerate(asked):
        if number % _BATCH == 0:
            batch = (each.question.bare_name for each, _, _ in asked[number : number + _BATCH])
            prepare_spellings(map(letters_of, batch), models)
        name = label.question.bare_name
        offers = sorted(offers_for(name, [*entries_for(name), *more], models), key=lambda o: o.key)
        for offer, own in zip(offers, offer_columns(label.question, offers, models), strict=True):
            rows.append((number, f"{number} {offer.key}", own, _is_right(offer.key, label), weight))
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


def _is_right(form: str, label: GoldQuestion) -> bool:
    """A surname alone is right for its full name, which the chooser completes."""
    return label.accepts(form) or form in (form_key(each).split(DOT)[-1] for each in label.forms)
