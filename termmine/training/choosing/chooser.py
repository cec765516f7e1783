"""Fitting the chooser, on whole look-ups with the sources that users combine."""

import asyncio
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from random import Random

import numpy as np

from termmine.evaluation.gold import GoldName, read_gold_names
from termmine.evaluation.unglossed import invented_people, people_still_there
from termmine.mining.choice.chooser import signals_of
from termmine.mining.choice.features import Rivals, columns_of, settings_of
from termmine.mining.choice.options import Option, options_of
from termmine.mining.choice.rules import no_insults
from termmine.mining.lookup import Miner
from termmine.mining.search.budget import DEFAULT_BUDGET, QueryBudget
from termmine.mining.search.engine import Policy
from termmine.mining.search.methods import load_ranker
from termmine.mining.search.state import SearchState
from termmine.models.folder import Models
from termmine.parameters.arrays import Parameters, pack_weights
from termmine.question import Question
from termmine.training.choosing.labels import (
    GoldQuestion,
    TitleSource,
    from_reference,
    from_sentences,
    from_translations,
)
from termmine.training.log_linear import Choices, as_matrix, fit_weights
from termmine.training.training_data import TrainingData
from termmine_adapters.dictionary import DictionarySource
from termmine_adapters.protocol import Source

#: For a column's shared weight, and for what one setting adds to it.
_PENALTY, _SETTINGS_PENALTY = 1.0, 15.0
#: The documents have few famous people with Chinese names of their own, too few to show how far
#: the dictionary is to be trusted about them.
_EXPECTED = {"entry_adopted@all": 2.5}
_BATCH = 64
_BUILT_IN = {"from_a_dictionary", "from_a_standard"}
_REFERENCE_NAMES, _WORDS = 4000, 1500


@dataclass(frozen=True, slots=True)
class Trial:
    """One look-up to learn from."""

    label: GoldQuestion
    sources: Sequence[Source]
    importance: float = 1
    #: Whether to treat its links and lists as ones that the guesses were not fitted on.
    is_new: bool = False


def fit_chooser(data: TrainingData, models: Models) -> dict[str, Parameters]:
    trials = list(trials_of(data, models))
    fields = asyncio.run(rivals_in(trials, models))
    return {"chooser.npz": pack_weights(weights_for(trials, fields))}


def trials_of(data: TrainingData, models: Models) -> Iterator[Trial]:
    random, dictionary = Random(data.seed), DictionarySource()
    # Each further source, with the share of the names that is asked of it too.
    further: list[tuple[Source, float]] = [(data.index, 0.6), (data.taiwan_index, 1)]
    further += [(data.reference_source, 0.4), (TitleSource(data), 0.25)]
    for label in from_translations(data, models):
        yield Trial(label, [dictionary])
        if not label.question.context:
            more = (each for each, share in further if random.random() < share)
            yield from (Trial(label, [dictionary, each], 1, random.random() < 0.5) for each in more)
    yield from (Trial(each, [dictionary], 0.5) for each in from_sentences(data, _WORDS))
    # The documents have no terms, and their Taiwan is close to the mainland. Hong Kong's rows are
    # left out: its guesses come from those very rows, so they would teach blind trust in guesses.
    for label in from_reference(data, _REFERENCE_NAMES):
        if label.question.readers == "tw" or label.question.is_term:
            yield Trial(label, [dictionary], 0.5)
        if label.question.readers == "tw":
            yield Trial(label, [dictionary, data.index])
    # The span ranker has learnt the web's train names, so only its dev names are a fair trial.
    for gold in read_gold_names(data.folder, "dev"):
        yield Trial(_label(gold), [data.index], 2)
        yield Trial(
            _label(gold), [dictionary, data.index] if random.random() < 0.5 else [dictionary]
        )
    real = people_still_there(data.folder, data.unglossed_index, "train")
    for gold in (*real, *invented_people(real, data.seed)):
        yield Trial(_label(gold), [data.unglossed_index])


def _label(gold: GoldName) -> GoldQuestion:
    return GoldQuestion(Question(gold.name), gold.forms + gold.unglossed)


async def rivals_in(trials: Sequence[Trial], models: Models) -> list[Rivals]:
    """A name's guesses owe nothing to its own documents, as a user's names' will not."""
    miners = {
        each: Miner(load_ranker(models.without_documents(each)), Policy(), top=1)
        for each in {trial.label.documents for trial in trials}
    }

    async def look_up(trial: Trial) -> Rivals:
        miner = miners[trial.label.documents]
        state = SearchState(trial.label.question, miner.ranker)
        budget = QueryBudget(trial.sources, DEFAULT_BUDGET)
        await miner.search(state, budget).run()
        options = no_insults(options_of(await miner.gather(state, budget)), state)
        return Rivals(
            _as_if_new(options) if trial.is_new else options,
            state.question,
            models,
            state.follows_the_pages,
        )

    fields = []
    for start in range(0, len(trials), _BATCH):
        fields += await asyncio.gather(*map(look_up, trials[start : start + _BATCH]))
    return fields


def _as_if_new(options: list[Option]) -> list[Option]:
    """Our guesses know our lists by heart, but not a user's, nor today's Wikipedia."""
    for option in options:
        if any(_BUILT_IN.isdisjoint(each.traits) for each in option.by("entry")):
            option.support = [each for each in option.support if each.way != "guess"]
    return options


def weights_for(trials: Sequence[Trial], fields: Sequence[Rivals]) -> dict[str, float]:
    """Those of the score, and then those that turn scores into probabilities."""
    # That translators kept the English does not make an attested form wrong.
    judged = [
        (trial, rivals)
        for trial, rivals in zip(trials, fields, strict=True)
        if not (trial.label.is_kept and any(o.by("entry", "gloss") for o in rivals.options))
    ]
    trials, fields = zip(*judged, strict=True)
    rows = [(n, option) for n, rivals in enumerate(fields) for option in rivals.options]
    names, matrix = as_matrix(
        {
            f"{name}@{setting}": value
            for settings in [settings_of(option, fields[n])]
            for name, value in columns_of(option, fields[n]).items()
            for setting in settings
        }
        for n, option in rows
    )
    question = np.array([n for n, _ in rows])
    right = np.array([is_right(option, trials[n].label) for n, option in rows])
    importance = np.array([trial.importance for trial in trials])[question]
    expected = [_EXPECTED.get(name, 0) for name in names]
    weights = fit_weights(matrix, Choices(question, right, importance), _penalties(names), expected)
    scores = np.split(matrix @ weights, np.cumsum([len(each.options) for each in fields]))
    signals = [
        row
        for own, rivals in zip(scores[:-1], fields, strict=True)
        for row in signals_of(own.tolist(), rivals)
    ]
    signal_names, by_signal = as_matrix(signals)
    each_alone = Choices(np.arange(len(rows)), right, importance)
    calibration = fit_weights(by_signal, each_alone, _penalties(signal_names))
    return dict(zip(names + signal_names, [*weights, *calibration], strict=True))


def _penalties(names: Iterable[str]) -> list[float]:
    return [_PENALTY if name.endswith("@all") else _SETTINGS_PENALTY for name in names]


def is_right(option: Option, label: GoldQuestion) -> bool:
    """A key may have the surname alone, where a page has it for the full name."""
    forms = (
        form for each in option.support for form in (each.candidate.text, each.candidate.whole)
    )
    return any(map(label.accepts, filter(None, forms)))
