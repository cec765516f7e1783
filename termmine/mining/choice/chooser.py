"""The chooser: P(option) ∝ exp Σ weight · feature, over the options and "none of these".

Several forms of a name can be right, so the probability shown is not that share itself. It is a
fitted function of the share and the score, which keeps their order.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from math import exp

import numpy as np

from termmine.answers import Candidate, Contributions
from termmine.mining.choice.features import EVIDENCE, Rivals, columns_of, settings_of
from termmine.mining.choice.options import Option, options_of
from termmine.mining.choice.rules import RULES
from termmine.mining.choice.support import Support
from termmine.mining.search.state import SearchState
from termmine.mining.thresholds import FOUND, NONSENSE, WORTH_LISTING
from termmine.models.folder import Models


@dataclass(frozen=True, slots=True)
class Choice:
    """The candidates that are worth showing, likeliest first, and the rules that acted."""

    candidates: list[Candidate]
    rules: tuple[str, ...]

    @property
    def is_found(self) -> bool:
        return any(c.evidence and c.probability >= FOUND for c in self.candidates[:1])


def choose(support: Sequence[Support], state: SearchState) -> Choice:
    options, acted = options_of(support), []
    for rule in RULES:
        if len(allowed := rule(options, state)) < len(options):
            options = allowed
            acted.append(rule.__name__)
    rivals = Rivals(options, state.question, state.ranker.models, state.follows_the_pages)
    choice = Choice(ranked_options(rivals), tuple(acted))
    return replace(choice, candidates=_worth_showing(choice, rivals))


def ranked_options(rivals: Rivals) -> list[Candidate]:
    weights = rivals.models.choice_weights
    terms = [_terms(option, rivals) for option in rivals.options]
    scores = [sum(own.values()) for own in terms]
    ranked = []
    for option, own, signals in zip(rivals.options, terms, signals_of(scores, rivals), strict=True):
        shown = option.shown()
        earlier = getattr(shown.contributions, "columns", {})
        chance = 1 / (1 + exp(-sum(weights.get(n, 0) * value for n, value in signals.items())))
        shares = Contributions.of(earlier | own)
        ranked.append(replace(shown, probability=chance, contributions=shares))
    return sorted(ranked, key=lambda each: -each.probability)


def signals_of(scores: Sequence[float], rivals: Rivals) -> list[dict[str, float]]:
    """What each probability is fitted on, in settings that all the options share."""
    if not scores:
        return []
    has_evidence = rivals.options[int(np.argmax(scores))].by(*EVIDENCE)
    settings = ["all", *["evidence"] * bool(has_evidence), *rivals.settings]
    others = np.where(np.eye(len(scores)), 0, scores)
    margins = (scores - np.logaddexp.reduce(others, axis=1)).tolist()
    return [
        {
            f"calibration.{name}@{setting}": value
            for name, value in (("any", 1), ("margin", margin), ("score", score))
            for setting in settings
        }
        for score, margin in zip(scores, margins, strict=True)
    ]


@lru_cache(maxsize=8192)
def _weight_of(column: str, settings: tuple[str, ...], models: Models) -> float:
    return sum(models.choice_weights.get(f"{column}@{each}", 0) for each in settings)


def _terms(option: Option, rivals: Rivals) -> dict[str, float]:
    settings = tuple(settings_of(option, rivals))
    return {
        f"choice.{name}": value * _weight_of(name, settings, rivals.models)
        for name, value in columns_of(option, rivals).items()
    }


def _worth_showing(choice: Choice, rivals: Rivals) -> list[Candidate]:
    """No guess is listed beside a found form, and none at all if the best of them is nonsense."""
    guesses = [each for each in choice.candidates if not each.evidence]
    has_guesses = bool(guesses) and not (choice.is_found or _is_nonsense(guesses[0], rivals))
    return [
        each
        for each in choice.candidates
        if (each.probability >= WORTH_LISTING if each.evidence else has_guesses)
    ]


def _is_nonsense(guess: Candidate, rivals: Rivals) -> bool:
    """Any likely spelling is of use, so doubt about its characters does not count against it."""
    if rivals.question.is_chinese:
        return guess.probability < NONSENSE
    own = (each for option in rivals.options for each in option.by("guess"))
    spelling = next(each.traits["spelling"] for each in own if each.candidate.text == guess.text)
    is_translated = any(part.provenance == "translation" for part in guess.parts)
    return is_translated and guess.probability < NONSENSE * spelling
