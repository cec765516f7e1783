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
from termmine.models.base import Guess, Model, Numbers, Scores, combine, score_pairs
from termmine.models.registry import DEFAULT_MODEL, load_model
from termmine.models.shortlist import Shortlist
from termmine.parameters.arrays import load_parameters, unpack_strings

#: How many names of a list each form is scored against. The other models cost far less a name.
NEURAL_SHORTLIST, OTHER_SHORTLIST = 50, 2000
#: The neural model ranks together with the shortlist, by weights fitted on the dev names.
NEURAL_WEIGHT, COSINE_WEIGHT = 0.53, 11.0
_PART_BREAK = re.compile(f"[{DOT}\\s-]+")

#: How much likelier a built-in name becomes with each dictionary entry that mentions it.
MENTION_WEIGHT = 10


@dataclass(frozen=True, slots=True)
class _NameList:
    """Names by their letters. Those that the models read alike (Muñoz, Munoz) share an entry."""

    spellings: dict[str, list[str]]
    mentions: dict[str, int]


def rank_names(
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
    names = _built_in_names() if among is None else _given_names(among)
    rankings = dict(zip(forms, _rank(model, forms, names, top), strict=True))
    return [
        Answer(text, "not_found", _candidates([rankings[part] for part in each], top))
        for text, each in zip(cleaned, parts, strict=True)
    ]


def _parts(text: str) -> list[str]:
    parts = ("".join(HAN_RUN.findall(part)) for part in _PART_BREAK.split(form_key(text)))
    return [part for part in parts if part]


def _built_in_names() -> _NameList:
    """The pronouncing dictionary's words and CC-CEDICT's names, the well-known ones favoured."""
    from termmine.models.published.phonemes import pronunciations

    known = load_parameters("known_names")
    mentions = dict(zip(unpack_strings(known["words"]), known["mentions"].tolist(), strict=True))
    words = (word for word in (*pronunciations(), *mentions) if word.isalpha() and word.isascii())
    return _NameList({word: [word.title()] for word in words}, mentions)


def _given_names(names: Iterable[str]) -> _NameList:
    spellings: dict[str, list[str]] = {}
    for name in dict.fromkeys(names):
        if 0 < len(word := letters_of(name)) <= MAX_NAME_LENGTH:
            spellings.setdefault(word, []).append(name)
    if not spellings:
        raise InputError("the list to choose among has no names in Latin letters")
    return _NameList(spellings, {})


def _rank(name: str, forms: Sequence[str], names: _NameList, top: int) -> list[list[Guess]]:
    model, words = load_model(name), list(names.spellings)
    if not forms:
        return []
    size = max(top, NEURAL_SHORTLIST if name == "neural" else OTHER_SHORTLIST)
    shortlists, cosines = Shortlist(load_parameters("shortlist")).nearest(forms, words, size)
    scores = model.sharpness * _score(model, words, forms, shortlists).astype(float)
    if name == "neural":
        scores = NEURAL_WEIGHT * scores + COSINE_WEIGHT * cosines
    if names.mentions:
        mentions = np.array([names.mentions.get(word, 0) for word in words])
        scores += np.log1p(MENTION_WEIGHT * mentions[shortlists])
    chances = np.exp(scores - scores.max(1, keepdims=True))
    chances /= chances.sum(1, keepdims=True)
    best = np.lexsort((shortlists, -scores))[:, :top]
    return [
        [
            Guess(spelling, float(chance) / len(names.spellings[words[n]]))
            for n, chance in zip(shortlist[order], row[order], strict=True)
            for spelling in names.spellings[words[n]]
        ]
        for shortlist, row, order in zip(shortlists, chances, best, strict=True)
    ]


def _score(model: Model, words: Sequence[str], forms: Sequence[str], shortlists: Numbers) -> Scores:
    """The score of each form for each word on its shortlist."""
    used, word_of = np.unique(shortlists.ravel(), return_inverse=True)
    form_of = np.arange(len(forms)).repeat(shortlists.shape[1])
    scores = score_pairs(model, [words[n] for n in used], forms, word_of, form_of)
    return scores.reshape(shortlists.shape)


def _candidates(rankings: Sequence[list[Guess]], top: int) -> tuple[Candidate, ...]:
    joined = combine(rankings, top, " ")
    return tuple(Candidate(guess.text, guess.probability, "generated") for guess in joined)
