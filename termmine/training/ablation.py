"""Evaluations that refit the ranker: features one by one, and one publisher held out."""

from collections.abc import AsyncIterator, Sequence
from pathlib import Path

from termmine.evaluation.keys import KEYS, Question, read_questions
from termmine.evaluation.outcomes import Outcome, of_key, recall
from termmine.evaluation.report import markdown_table
from termmine.mining.ranker import Weights, leading_forms, load_weights
from termmine.training.episodes import PLAIN, SEARCHED, Episode, episodes_for
from termmine.training.maxent import fit_weights, scores_of
from termmine.training.ranker import gather_episodes, searched
from termmine_adapters.index.source import IndexSource

_RANKS = (1, 3, 5, 10)
_PAPER = ("chi_square", "syllable_tl", "brackets", "neighbours")
_ADDITIONS = (
    ("affix",),
    ("tl", "spelling", "matching_ends", "additions"),
    ("name_like", "length"),
    ("layout", "setting", "punctuation"),
    ("dots", "other_parts"),
    ("coverage", "glosses"),
    ("word_boundaries", "parts_of_speech", "edge_characters"),
    ("recurrence",),
)
_SMALLEST_PUBLISHER = 30


async def evaluate_features(data: Path, split: str, folder: Path) -> AsyncIterator[str]:
    index, shipped = IndexSource(folder), load_weights("neural")
    train, _ = await gather_episodes(data, index, seed=0)
    questions = read_questions(data, split)
    plain = [e for e in await episodes_for(questions, index, seed=0) if e.view == PLAIN]
    held_out = await searched(plain, shipped, index)
    yield "## Features\n\n" + _one_by_one(train, held_out, questions)
    yield "## Publishers\n\n" + _publishers(train, held_out, shipped)


def _one_by_one(
    train: Sequence[Episode], held_out: Sequence[Episode], questions: Sequence[Question]
) -> str:
    sets = {
        "the affix score alone": ("affix",),
        "Chi-square alone": _PAPER[:1],
        "TL alone": _PAPER[1:2],
        "Chi-square and TL": _PAPER[:2],
        "+ brackets": _PAPER[:3],
        "+ neighbours": _PAPER,
    }
    features: tuple[str, ...] = _PAPER
    for added in _ADDITIONS:
        features += added
        sets[f"+ {', '.join(added)}"] = features
    rows = []
    for label, features in sets.items():
        ranked = {o.question: o for o in _ranked(held_out, fit_weights(train, features))}
        outcomes = [ranked.get(question, Outcome(question, ())) for question in questions]
        names = (recall(of_key(outcomes, "names"), rank) for rank in _RANKS)
        rows.append((label, *names, *(recall(of_key(outcomes, key)) for key in KEYS[1:])))
    return markdown_table(("features", *(f"names: top {n}" for n in _RANKS), *KEYS[1:]), rows)


def _publishers(train: Sequence[Episode], held_out: Sequence[Episode], shipped: Weights) -> str:
    """A question belongs to a publisher if its right form is on that publisher's sites alone."""
    rows = []
    for site in sorted({site for episode in held_out for site in episode.sites}):
        own = [episode for episode in held_out if episode.sites == {site}]
        if len(own) >= _SMALLEST_PUBLISHER:
            known = {e.question for e in train if e.view == SEARCHED and site in e.sites}
            others = [e for e in train if e.question not in known and site not in e.sites]
            without = fit_weights(others, shipped.features)
            rows.append((site, len(own), *(recall(_ranked(own, w)) for w in (shipped, without))))
    return markdown_table(("site", "questions", "fitted on all", "fitted on the others"), rows)


def _ranked(episodes: Sequence[Episode], weights: Weights) -> list[Outcome]:
    outcomes = []
    for episode in episodes:
        scores = scores_of(episode, weights)
        best, _, _ = leading_forms(scores, episode.forms, episode.form, episode.clause)
        outcomes.append(Outcome(episode.question, [episode.forms[n] for n in episode.form[best]]))
    return outcomes
