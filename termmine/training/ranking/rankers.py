"""Training each method's ranker: fitted on the train names, and calibrated on the dev names."""

import asyncio
from collections.abc import Sequence

from termmine.evaluation.gold import read_gold_names
from termmine.mining.lookup import Miner
from termmine.mining.search.budget import DEFAULT_BUDGET, QueryBudget
from termmine.mining.search.engine import Policy
from termmine.mining.search.methods import METHODS, Ranker
from termmine.mining.search.state import SearchState
from termmine.models.folder import DEFAULT_MODEL, Models
from termmine.parameters.arrays import Parameters
from termmine.question import Question
from termmine.training.ranking.augmentation import extra_examples
from termmine.training.ranking.examples import (
    PLAIN,
    SEARCHED,
    SpanExample,
    example_of,
    examples_for,
)
from termmine.training.ranking.fitting import calibrated, fit_ranking
from termmine.training.training_data import TrainingData
from termmine_adapters.protocol import Source


def fit_rankers(data: TrainingData, models: Models) -> dict[str, Parameters]:
    data.report("gathering examples")
    train, dev = asyncio.run(gather_examples(data, models))
    data.report("fitting the rankers")
    return {
        f"ranker-{name}.npz": calibrated(fit_ranking(train, method.features), dev).packed()
        for name, method in METHODS.items()
    }


async def gather_examples(
    data: TrainingData, models: Models
) -> tuple[list[SpanExample], list[SpanExample]]:
    """Train and dev. A first ranker drives the engine, to show what further queries bring."""
    extras = extra_examples(data.passages, data.gold_names)
    train = await examples_for(read_gold_names(data.folder, "train"), data, models, extras)
    dev = await examples_for(read_gold_names(data.folder, "dev"), data, models)
    method = METHODS[DEFAULT_MODEL]
    first = Ranker(method, calibrated(fit_ranking(train, method.features), dev), models)
    return await searched(train, first, data.index), await searched(dev, first, data.index)


async def searched(
    examples: Sequence[SpanExample], ranker: Ranker, index: Source
) -> list[SpanExample]:
    """The examples, with each plain one replaced by what the whole search for its name saw."""
    miner = Miner(ranker, Policy(), top=1)
    result = [example for example in examples if example.view != PLAIN]
    for question in (example.question for example in examples if example.view == PLAIN):
        search = miner.search(
            SearchState(Question(question.name), ranker), QueryBudget([index], DEFAULT_BUDGET)
        )
        await search.run()
        if search.state.ranking:
            result.append(example_of(question, SEARCHED, search.state.ranking.spans))
    return result
