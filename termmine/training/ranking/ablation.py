"""Evaluations that refit the ranker: features one by one, and one publisher held out."""

from collections.abc import AsyncIterator, Sequence
from pathlib import Path

from termmine.evaluation.gold import GOLD_SETS, GoldName, read_gold_names
from termmine.evaluation.outcomes import Outcome, of_set, recall
from termmine.evaluation.report import markdown_table
from termmine.mining.rank.weights import Weights
from termmine.mining.search.methods import METHODS, load_ranker
from termmine.models.folder import chosen_models
from termmine.training.ranking.examples import PLAIN, SEARCHED, SpanExample, examples_for
from termmine.training.ranking.fitting import fit_ranking
from termmine.training.ranking.rankers import gather_examples, searched
from termmine.training.training_data import TrainingData

_RANKS = (1, 3, 5, 10)
_PAPER = METHODS["syllable"].features
_ADDITIONS = (
    ("affix",),
    ("tl", "spelling", "matching_ends", "additions"),
    ("name_like", "length"),
    ("layout", "setting", "punctuation"),
    ("dots", "other_parts"),
    ("coverage", "glosses", "initials"),
    ("word_boundaries", "parts_of_speech", "edge_characters"),
    ("recurrence",),
)
_SMALLEST_PUBLISHER = 30


async def evaluate_features(data: Path, split: str, folder: Path) -> AsyncIterator[str]:
    models, run = chosen_models(), TrainingData(data, lambda _: folder)
    shipped, questions = load_ranker(models), read_gold_names(data, split)
    train, _ = await gather_examples(run, models)
    plain = [e for e in await examples_for(questions, run, models) if e.view == PLAIN]
    held_out = await searched(plain, shipped, run.index)
    yield "## Features\n\n" + _one_by_one(train, held_out, questions)
    yield "## Publishers\n\n" + _publishers(train, held_out, shipped.weights)


def _one_by_one(
    train: Sequence[SpanExample], held_out: Sequence[SpanExample], questions: Sequence[GoldName]
) -> str:
    sets = {
        "the affix score alone": ("affix",),
        "Chi-square alone": _PAPER[:1],
        "TL alone": _PAPER[1:2],
        "Chi-square and TL": _PAPER[:2],
        "+ brackets": _PAPER[:3],
        "+ neighbours": _PAPER,
    }
    features = _PAPER
    for added in _ADDITIONS:
        features += added
        sets[f"+ {', '.join(added)}"] = features
    rows = []
    for label, features in sets.items():
        ranked = {o.question: o for o in _ranked(held_out, fit_ranking(train, features))}
        outcomes = [ranked.get(question, Outcome(question, ())) for question in questions]
        names = (recall(of_set(outcomes, "names"), rank) for rank in _RANKS)
        rows.append((label, *names, *(recall(of_set(outcomes, key)) for key in GOLD_SETS[1:])))
    return markdown_table(("features", *(f"names: top {n}" for n in _RANKS), *GOLD_SETS[1:]), rows)


def _publishers(
    train: Sequence[SpanExample], held_out: Sequence[SpanExample], shipped: Weights
) -> str:
    """A question belongs to a publisher if its right form is on that publisher's sites alone."""
    rows = []
    for site in sorted({site for example in held_out for site in example.sites}):
        own = [example for example in held_out if example.sites == {site}]
        if len(own) >= _SMALLEST_PUBLISHER:
            known = {e.question for e in train if e.view == SEARCHED and site in e.sites}
            others = [e for e in train if e.question not in known and site not in e.sites]
            without = fit_ranking(others, shipped.features)
            rows.append((site, len(own), *(recall(_ranked(own, w)) for w in (shipped, without))))
    return markdown_table(("site", "questions", "fitted on all", "fitted on the others"), rows)


def _ranked(examples: Sequence[SpanExample], weights: Weights) -> list[Outcome]:
    return [Outcome(example.question, example.leaders(weights).forms) for example in examples]
