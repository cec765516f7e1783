"""Training everything that `find` needs beyond the name models. Each step uses those before."""

import asyncio
from collections.abc import Callable, Sequence
from pathlib import Path

from termmine.evaluation.data import read_rows
from termmine.evaluation.keys import SPLITS, read_questions
from termmine.mining.engine import Policy
from termmine.mining.enquiry import DEFAULT_BUDGET, Enquiry
from termmine.mining.lookup import Miner
from termmine.mining.methods import METHODS
from termmine.mining.ranker import Weights, parameters_of
from termmine.mining.segmentation import load_segmenter
from termmine.models.parameters import save_parameters
from termmine.training.corpus import HeldOut
from termmine.training.episodes import PLAIN, SEARCHED, Episode, episode_of, episodes_for
from termmine.training.glossary import fit_glossary
from termmine.training.maxent import calibrated, fit_weights
from termmine.training.planting import extra_examples
from termmine.training.segmenter import fit_segmenter
from termmine_adapters.index.source import IndexSource

#: A third of the pages is plenty for counting words' habits.
_SAMPLE_STEP = 3


def train_words(data: Path, index: IndexSource, output: Path) -> list[Path]:
    """The segmenter and the glossary. `output` must be the folder that models load from."""
    passages = _passages(index)
    unseen = HeldOut(read_questions(data, "dev", "test"))
    sample = [passage for passage in passages[::_SAMPLE_STEP] if passage not in unseen]
    segmenter = save_parameters(output, "segmenter", fit_segmenter(sample), compress=True)
    rows = read_rows(data / "names" / "train.tsv", "english", "chinese")
    names = [(row["english"], row["chinese"]) for row in rows]
    all_keys = HeldOut(read_questions(data, *SPLITS))
    glossary = fit_glossary(passages, names, load_segmenter(), unseen, all_keys)
    return [segmenter, save_parameters(output, "glossary", glossary, compress=True)]


def _passages(index: IndexSource) -> list[str]:
    return sorted({passage.text for passage in index.passages()})


def train_rankers(
    data: Path, index: IndexSource, output: Path, seed: int, report: Callable[[str], None]
) -> list[Path]:
    """Each method's weights are fitted on the train keys and calibrated on the dev keys."""
    report("gathering examples")
    train, dev = asyncio.run(gather_episodes(data, index, seed))
    paths = []
    for method in METHODS.values():
        report(f"fitting the {method.name} method")
        weights = calibrated(fit_weights(train, method.features), dev)
        name = f"ranker-{method.name}"
        paths.append(save_parameters(output, name, parameters_of(weights), compress=True))
    return paths


async def gather_episodes(
    data: Path, index: IndexSource, seed: int
) -> tuple[list[Episode], list[Episode]]:
    """Train and dev. A first ranker drives the engine, to show what further queries bring."""
    extras = extra_examples(_passages(index), HeldOut(read_questions(data, *SPLITS)))
    train = await episodes_for(read_questions(data, "train"), index, seed, extras)
    dev = await episodes_for(read_questions(data, "dev"), index, seed)
    first = calibrated(fit_weights(train, METHODS["neural"].features), dev)
    return await searched(train, first, index), await searched(dev, first, index)


async def searched(
    episodes: Sequence[Episode], weights: Weights, index: IndexSource
) -> list[Episode]:
    """The episodes, with each plain one replaced by what the whole search for its name saw."""
    miner = Miner(METHODS["neural"], weights, Policy(), top=1)
    result = [episode for episode in episodes if episode.view != PLAIN]
    for question in (episode.question for episode in episodes if episode.view == PLAIN):
        search = miner.search(question.name, Enquiry([index], DEFAULT_BUDGET))
        await search.run()
        if search.findings.ranking:
            result.append(episode_of(question, SEARCHED, search.findings.ranking.spans))
    return result
