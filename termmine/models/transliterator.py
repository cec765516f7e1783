"""Guessing the Chinese form of whole names, from the models' guesses for their words."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from termmine.answers import Answer, Candidate, Kind, unanswered
from termmine.lang.names import clean_name
from termmine.lang.pinyin import pinyin_of
from termmine.lang.regions import Region
from termmine.lang.scripts import spell_traditional
from termmine.models.base import Guess, combine
from termmine.models.folder import DEFAULT_MODEL, Models
from termmine.models.name_parts import NamePart, readings
from termmine.models.rescoring import Options, forms_to_rescore

#: No search goes wider than this, however many guesses are asked for.
MOST_GUESSES = 1000


def transliterate(
    models: Models,
    names: Iterable[str],
    *,
    region: Region | None = None,
    kind: Kind | None = None,
    top: int = 5,
    model: str = DEFAULT_MODEL,
) -> list[Answer]:
    """An answer for each name, whose candidates are all guesses. Many at once is much faster.

    A name that cannot be one gets the status "error", with the reason.
    """
    answers = [unanswered(name, clean_name) for name in names]
    plans = [
        [] if each.status == "error" else readings(clean_name(each.name), kind) for each in answers
    ]
    parts = (part for plan in plans for _, reading in plan for part in reading)
    words = list(dict.fromkeys(part.text for part in parts if part.spelt))
    top = min(top, MOST_GUESSES)
    options = forms_to_rescore(models, model, words, top, region, kind)
    guesses = dict(zip(words, _rescored(options, len(words), top, models), strict=True))
    return [
        replace(answer, candidates=tuple(_candidate(g, region) for g in _join(plan, guesses, top)))
        for answer, plan in zip(answers, plans, strict=True)
    ]


def _rescored(options: Options, words: int, top: int, models: Models) -> list[list[Guess]]:
    """The forms that were proposed keep the probability that they had, and share it out anew."""
    masses = np.bincount(options.question, np.exp(options.columns["prior"]), words).tolist()
    best = options.best(options.scores(models.rescoring), words, top)
    return [
        [Guess(guess.text, guess.probability * mass) for guess in own]
        for own, mass in zip(best, masses, strict=True)
    ]


def _join(
    plan: Sequence[tuple[float, list[NamePart]]], guesses: dict[str, list[Guess]], top: int
) -> list[Guess]:
    chances: dict[str, float] = defaultdict(float)
    for share, parts in plan:
        options = (guesses[each.text] if each.spelt else [Guess(each.text, 1.0)] for each in parts)
        for guess in combine(options, top):
            chances[guess.text] += share * guess.probability
    ranked = sorted(chances.items(), key=lambda item: -item[1])
    return [Guess(text, chance) for text, chance in ranked if text][:top]


def _candidate(guess: Guess, region: Region | None) -> Candidate:
    text = spell_traditional(guess.text, region) if region in ("tw", "hk") else guess.text
    return Candidate(text, guess.probability, "generated", pinyin=pinyin_of(guess.text))
