"""Fitting the probability of a form that is found by its sound alone."""

import asyncio
from collections.abc import Iterator, Sequence
from random import Random

import numpy as np

from termmine.evaluation.gold import GoldName, read_gold_names
from termmine.evaluation.transliteration import read_gold_forms
from termmine.evaluation.unglossed import invented_people, people_still_there
from termmine.lang.chinese import form_key
from termmine.lang.folding import DOT
from termmine.mining.lookup import Miner
from termmine.mining.search.budget import DEFAULT_BUDGET, QueryBudget
from termmine.mining.search.engine import Policy
from termmine.mining.search.methods import load_ranker
from termmine.mining.search.state import SearchState
from termmine.models.folder import Models
from termmine.parameters.arrays import Parameters, pack_weights
from termmine.question import Question
from termmine.training.log_linear import Choices, as_columns, fit_named_weights
from termmine.training.training_data import TrainingData
from termmine_adapters.protocol import Source

_PENALTY = 0.5
_BATCH = 64
#: How many sets of invented people there are, and how many names that the pages need not have.
_INVENTIONS, _STRANGERS = 4, 1500


def fit_unglossed(data: TrainingData, models: Models) -> dict[str, Parameters]:
    miner = Miner(load_ranker(models), Policy(), top=1)
    rows, right = zip(*asyncio.run(_rows(list(_trials(data)), miner)), strict=True)
    choices = Choices(np.arange(len(right)), np.array(right), np.ones(len(right)))
    return {"unglossed.npz": pack_weights(fit_named_weights(as_columns(rows), choices, _PENALTY))}


def _trials(data: TrainingData) -> Iterator[tuple[GoldName, Source]]:
    """Most names that users bring are not in the pages at all, and so are most of these."""
    bare = data.unglossed_index
    real = people_still_there(data.folder, bare, "train")
    yield from ((gold, bare) for gold in real)
    for number in range(_INVENTIONS):
        yield from ((gold, bare) for gold in invented_people(real, data.seed + number))
    for gold in read_gold_names(data.folder, "train"):
        if gold.gold_set == "names":
            yield gold, bare if gold.forms else data.index
        elif gold.label == "person" and gold not in real and DOT in form_key(gold.forms[0]):
            yield gold, bare
    strangers = sorted(read_gold_forms(data.folder, "dev").items())
    for name, forms in Random(data.seed).sample(strangers, min(_STRANGERS, len(strangers))):
        if name not in data.unseen_names:
            yield GoldName("names", name, tuple(forms)), bare


async def _rows(
    trials: Sequence[tuple[GoldName, Source]], miner: Miner
) -> list[tuple[dict[str, float], bool]]:
    async def rows_of(gold: GoldName, source: Source) -> list[tuple[dict[str, float], bool]]:
        state = SearchState(Question(gold.name), miner.ranker)
        search = await miner.sound_search(state, QueryBudget([source], DEFAULT_BUDGET))
        await search.run()
        return [(columns, gold.accepts(heard.form)) for heard, columns in search.weighed_forms()]

    rows = []
    for start in range(0, len(trials), _BATCH):
        for own in await asyncio.gather(
            *(rows_of(*each) for each in trials[start : start + _BATCH])
        ):
            rows += own
    return rows
