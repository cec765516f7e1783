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
from termmine.models.base import Generator, Guess, combine, reweigh
from termmine.models.name_parts import NamePart, readings
from termmine.models.registry import DEFAULT_MODEL, load_model
from termmine.models.rescoring import rescore

#: How many of the syllable generator's guesses a model that only scores gets to reorder.
REORDERED = 30
#: How many of the neural model's guesses are rescored.
RESCORED = 10
#: No search goes wider than this, however many guesses are asked for.
MOST_GUESSES = 1000


def transliterate(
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
    guesses = dict(zip(words, _guess(model, words, top, region, kind), strict=True))
    return [
        replace(answer, candidates=tuple(_candidate(g, region) for g in _join(plan, guesses, top)))
        for answer, plan in zip(answers, plans, strict=True)
    ]


def _guess(
    name: str, words: Sequence[str], top: int, region: Region | None, kind: Kind | None
) -> list[list[Guess]]:
    model = load_model(name)
    if name == "neural" and region is None and words:
        return rescore(words, load_model("neural").guess(words, top=max(top, RESCORED), kind=kind))
    if isinstance(model, Generator):
        return model.guess(words, top=top, region=region, kind=kind)
    reordered = []
    proposed = load_model("syllable").guess(words, top=max(top, REORDERED))
    for word, guesses in zip(words, proposed, strict=True):
        scores = model.sharpness * model.score(word, [guess.text for guess in guesses])
        reordered.append(reweigh(guesses, scores + np.log([each.probability for each in guesses])))
    return reordered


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
