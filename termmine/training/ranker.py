"""Training everything that `find` needs beyond the name models. Each step uses those before."""

import asyncio
from collections.abc import Callable, Sequence
from pathlib import Path

from termmine.evaluation.data import read_rows
from termmine.evaluation.gold import SPLITS, read_gold_names
from termmine.lang.segmentation import load_segmenter
from termmine.mining.lookup import Miner
from termmine.mining.rank.ranker import Weights, parameters_of
from termmine.mining.search.budget import DEFAULT_BUDGET, QueryBudget
from termmine.mining.search.engine import Policy
from termmine.mining.search.methods import METHODS
from termmine.parameters.arrays import save_parameters
from termmine.training.held_out import HeldOut
from termmine.training.ranking.augmentation import extra_examples
from termmine.training.ranking.examples import (
    PLAIN,
    SEARCHED,
    SpanExample,
    example_of,
    examples_for,
)
from termmine.training.ranking.fitting import calibrated, fit_weights
from termmine.training.words.segmenter import fit_segmenter
from termmine.training.words.translations import fit_translations
from termmine_adapters.index.source import IndexSource

#: A third of the pages is plenty for counting words' habits.
_SAMPLE_STEP = 3


def train_words(data: Path, index: IndexSource, output: Path) -> list[Path]:
    """The segmenter and the glossary. `output` must be the folder that models load from."""
    passages = _passages(index)
    unseen = HeldOut(read_gold_names(data, "dev", "test"))
    sample = [passage for passage in passages[::_SAMPLE_STEP] if passage not in unseen]
    segmenter = save_parameters(output, "segmenter", fit_segmenter(sample), compress=True)
    rows = read_rows(data / "names" / "train.tsv", "english", "chinese")
    names = [(row["english"], row["chinese"]) for row in rows]
    all_keys = HeldOut(read_gold_names(data, *SPLITS))
    glossary = fit_translations(passages, names, load_segmenter(), unseen, all_keys)
    return [segmenter, save_parameters(output, "glossary", glossary, compress=True)]


def _passages(index: IndexSource) -> list[str]:
    return sorted({passage.text for passage in index.passages()})


def train_rankers(
    data: Path, index: IndexSource, output: Path, seed: int, report: Callable[[str], None]
) -> list[Path]:
    """Each method's weights are fitted on the train keys and calibrated on the dev keys."""
    report("gathering examples")
    train, dev = asyncio.run(gather_examples(data, index, seed))
    paths = []
    for method in METHODS.values():
        report(f"fitting the {method.name} method")
        weights = calibrated(fit_weights(train, method.features), dev)
        name = f"ranker-{method.name}"
        paths.append(save_parameters(output, name, parameters_of(weights), compress=True))
    return paths


async def gather_examples(
    data: Path, index: IndexSource, seed: int
) -> tuple[list[SpanExample], list[SpanExample]]:
    """Train and dev. A first ranker drives the engine, to show what further queries bring."""
    extras = extra_examples(_passages(index), HeldOut(read_gold_names(data, *SPLITS)))
    train = await examples_for(read_gold_names(data, "train"), index, seed, extras)
    dev = await examples_for(read_gold_names(data, "dev"), index, seed)
    first = calibrated(fit_weights(train, METHODS["neural"].features), dev)
    return await searched(train, first, index), await searched(dev, first, index)


async def searched(
    examples: Sequence[SpanExample], weights: Weights, index: IndexSource
) -> list[SpanExample]:
    """The examples, with each plain one replaced by what the whole search for its name saw."""
    miner = Miner(METHODS["neural"], weights, Policy(), top=1)
    result = [example for example in examples if example.view != PLAIN]
    for question in (example.question for example in examples if example.view == PLAIN):
        search = miner.search(question.name, QueryBudget([index], DEFAULT_BUDGET))
        await search.run()
        if search.state.ranking:
            result.append(example_of(question, SEARCHED, search.state.ranking.spans))
    return result
