"""From a Chinese form back to English: ranking a list of names by how well each is spelt."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from termmine.answers import Answer, Candidate
from termmine.errors import InputError
from termmine.lang.chinese import HAN_RUN, clean_form, form_key
from termmine.lang.folding import DOT
from termmine.lang.names import MAX_NAME_LENGTH, letters_of
from termmine.models.folder import DEFAULT_MODEL, Models
from termmine.models.sound.base import Guess, likeliest_choices
from termmine.models.sound.rescoring import words_to_rescore

#: How many names of a list each form is scored against. The other models cost far less a name.
NEURAL_SHORTLIST, OTHER_SHORTLIST = 50, 2000
_PART_BREAK = re.compile(f"[{DOT}\\s-]+")

#: How much likelier a built-in name becomes each time that the dictionary mentions it. Beyond
#: the most mentions, a name is common in the dictionary rather than in the world.
MENTION_WEIGHT, MOST_MENTIONS = 10, 10


@dataclass(frozen=True, slots=True)
class _NameList:
    """Names by their letters. Those that the models read alike (Muñoz, Munoz) share an entry."""

    spellings: dict[str, list[str]]
    mentions: dict[str, int]


def rank_names(
    models: Models,
    texts: Iterable[str],
    among: Iterable[str] | None = None,
    *,
    top: int = 5,
    model: str = DEFAULT_MODEL,
) -> list[Answer]:
    """For each text, the likeliest names of `among`, or else of the built-in list.

    Probabilities suppose that the list has the name. The built-in list has single words, so there
    each part of a dotted name is ranked by itself. Raises `InputError` for a text without Chinese
    or a list without names.
    """
    cleaned = [clean_form(text) for text in texts]
    parts = [_parts(text) if among is None else ["".join(_parts(text))] for text in cleaned]
    forms = list(dict.fromkeys(part for each in parts for part in each))
    names = _built_in_names(models) if among is None else _given_names(among)
    rankings = dict(zip(forms, _rank(models, model, forms, names, top), strict=True))
    return [
        Answer(text, "not_found", _candidates([rankings[part] for part in each], top))
        for text, each in zip(cleaned, parts, strict=True)
    ]


def _parts(text: str) -> list[str]:
    parts = ("".join(HAN_RUN.findall(part)) for part in _PART_BREAK.split(form_key(text)))
    return [part for part in parts if part]


def _built_in_names(models: Models) -> _NameList:
    """The pronouncing dictionary's words and CC-CEDICT's names, the well-known ones favoured."""
    mentions = {
        word: min(count, MOST_MENTIONS) for word, count in models.vocabulary.names().items()
    }
    words = (*models.pronunciations, *mentions)
    return _NameList({word: [word.title()] for word in words}, mentions)


def _given_names(names: Iterable[str]) -> _NameList:
    spellings: dict[str, list[str]] = {}
    for name in dict.fromkeys(names):
        if 0 < len(word := letters_of(name)) <= MAX_NAME_LENGTH:
            spellings.setdefault(word, []).append(name)
    if not spellings:
        raise InputError("the list to choose among has no names in Latin letters")
    return _NameList(spellings, {})


def _rank(
    models: Models, model: str, forms: Sequence[str], names: _NameList, top: int
) -> list[list[Guess]]:
    if not forms:
        return []
    size = max(top, NEURAL_SHORTLIST if model == "neural" else OTHER_SHORTLIST)
    options = words_to_rescore(models, model, forms, list(names.spellings), size)
    scores = options.scores(models.rescoring)
    if names.mentions:
        scores += np.log1p([MENTION_WEIGHT * names.mentions.get(w, 0) for w in options.texts])
    return [
        [
            Guess(spelling, guess.probability / len(names.spellings[guess.text]))
            for guess in own
            for spelling in names.spellings[guess.text]
        ]
        for own in options.best(scores, len(forms), top)
    ]


def _candidates(rankings: Sequence[list[Guess]], top: int) -> tuple[Candidate, ...]:
    return tuple(
        Candidate(" ".join(guess.text for guess in guesses), chance, "generated")
        for chance, guesses in likeliest_choices(rankings, top)
        if guesses
    )
