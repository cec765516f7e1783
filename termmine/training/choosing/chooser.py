"""Fitting the chooser, on whole look-ups with the sources that users combine."""

import asyncio
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from random import Random

import numpy as np

from termmine.answers import Candidate, Kind
from termmine.evaluation.documents import DocumentName
from termmine.evaluation.gold import GoldName, read_gold_names
from termmine.lang.chinese import bare_key
from termmine.lang.regions import Region
from termmine.mining.entries.offers import offers_for
from termmine.mining.lookup import Miner
from termmine.mining.search.budget import DEFAULT_BUDGET, QueryBudget
from termmine.mining.search.engine import Policy
from termmine.mining.search.methods import load_ranker
from termmine.mining.search.state import SearchState
from termmine.models.folder import Models
from termmine.parameters.arrays import Parameters, pack_weights
from termmine.question import Question
from termmine.training.choosing.labels import TitleSource, from_documents, from_reference
from termmine.training.log_linear import Choices, fit_in_two_steps
from termmine.training.training_data import TrainingData
from termmine_adapters.dictionary import DictionarySource, entries_for
from termmine_adapters.protocol import Source

_PENALTY = 1.0
#: The labels overrate guesses, since conventions were counted in the same lists, and they seldom
#: have a name that is both a household word and somebody's surname.
_EXPECTED = {
    "entry:use_behind": 1.5,
    "guess_against_an_entry_in_use": -2.0,
    "listed_for_the_region": 1.0,
    "contested_gloss:only_in_longer_names": -2.0,
}
_CONVICTION = 100
_BATCH = 64
_REFERENCE_NAMES = 6000
#: Of the look-ups with pages or links, against one with the built-in dictionary alone.
_WITH_PAGES = 0.5


@dataclass(frozen=True, slots=True)
class Trial:
    gold: DocumentName | GoldName
    sources: Sequence[Source]
    region: Region | None
    kind: Kind | None
    weight: float


def fit_chooser(data: TrainingData, models: Models) -> dict[str, Parameters]:
    miner = Miner(load_ranker(models), Policy(), top=1)
    features, right, trials = zip(
        *asyncio.run(_rows(list(_trials(data, models)), miner)), strict=True
    )
    importance = [trial.weight for trial in trials]
    has_lists = np.array([data.reference_source in trial.sources for trial in trials])
    choices = Choices(np.arange(len(right)), np.array(right), np.array(importance))
    return {
        "chooser.npz": pack_weights(
            fit_in_two_steps(features, choices, has_lists, _PENALTY, _EXPECTED, _CONVICTION)
        )
    }


def _trials(data: TrainingData, models: Models) -> Iterator[Trial]:
    """The span ranker has learnt the web's train names, so only its dev names are a fair trial."""
    random, dictionary, titles = Random(data.seed), DictionarySource(), TitleSource(data)
    documents = from_documents(data, models)
    for name in documents:
        # With no region and no entry, any region's form is a right answer.
        is_listed = any(offers_for(name.name, entries_for(name.name), models))
        for more in ((), (data.index,), (data.taiwan_index,), (titles,)):
            is_default = name.region == "cn" and (is_listed or not more) and random.random() < 0.5
            region = None if is_default else name.region
            kind = name.kind if random.random() < 0.3 else None
            yield Trial(name, [dictionary, *more], region, kind, _WITH_PAGES if more else 1)
    # No document shows Hong Kong's forms, and `align` finds few forms that are not spelt.
    for name in from_reference(data, _REFERENCE_NAMES):
        if name.region != "cn" or random.random() < 0.5:
            yield Trial(name, [dictionary], name.region, None, _WITH_PAGES)
    for gold in read_gold_names(data.folder, "dev"):
        yield Trial(gold, [data.index], None, None, 2)
        if gold.forms:
            yield Trial(gold, [dictionary], None, None, _WITH_PAGES)
    for name in documents:
        yield Trial(name, [dictionary, data.reference_source], name.region, None, 1)


async def _rows(
    trials: Sequence[Trial], miner: Miner
) -> list[tuple[dict[str, float], bool, Trial]]:
    async def rows_of(trial: Trial) -> list[tuple[dict[str, float], bool, Trial]]:
        state = SearchState(Question(trial.gold.name, trial.region, trial.kind), miner.ranker)
        await miner.search(state, QueryBudget(trial.sources, DEFAULT_BUDGET)).run()
        contest = await miner.contest(state)
        # Nobody has said that a guess for an absent name is wrong.
        keys = [
            key for key in contest.contenders if trial.gold.forms or contest.shown(key).evidence
        ]
        return [
            (contest.columns(key), _is_right(contest.shown(key), trial.gold), trial) for key in keys
        ]

    rows = []
    for start in range(0, len(trials), _BATCH):
        for own in await asyncio.gather(*map(rows_of, trials[start : start + _BATCH])):
            rows += own
    return rows


def _is_right(candidate: Candidate, gold: DocumentName | GoldName) -> bool:
    if isinstance(gold, GoldName) and candidate.evidence:
        return gold.accepts(candidate.text)
    forms = filter(None, (candidate.text, candidate.whole))
    return any(gold.accepts(form) or bare_key(form) in map(bare_key, gold.forms) for form in forms)
