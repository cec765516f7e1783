"""Guessing the Chinese form of whole names, from the models' guesses for their words."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from termmine.answers import Answer, Candidate, Kind, Region
from termmine.models.base import Generator, Guess, combine
from termmine.models.registry import DEFAULT_MODEL, load_model
from termmine.text.names import clean_name, is_initial, letters_of, parse_person
from termmine.text.pinyin import pinyin_of
from termmine.text.scripts import spell_traditional
from termmine_adapters.folding import DOT, fold_latin

#: How many of the syllable generator's guesses a model that only scores gets to reorder.
REORDERED = 30
#: No search goes wider than this, however many guesses are asked for.
MOST_GUESSES = 1000
#: A name of several words that starts or ends with one of these is read as a place.
PLACE_STARTS = frozenset({"san", "santa", "santo", "sao", "saint", "new", "fort", "port", "los"})
PLACE_ENDS = frozenset({"city", "springs", "heights", "beach", "creek", "falls", "valley", "bay"})

_GENERATIONS = {
    "jr": ("小", ""), "sr": ("老", ""), "ii": ("", "二世"), "iii": ("", "三世"), "iv": ("", "四世"),
}  # fmt: skip
_HYPHEN = re.compile("[-\u2010-\u2015]")
#: In a folded word: letters with any apostrophes and spaces among them, or what else is readable.
_RUN = re.compile(r"([a-z](?:[a-z'ʻʼ. ]*[a-z])?)|((?:(?![a-zʻʼ])[^\W_]|&)+)")


@dataclass(frozen=True, slots=True)
class _Piece:
    """Part of a name: a word to spell, or text that stays as it is."""

    text: str
    spelt: bool = False


def transliterate(
    names: Iterable[str],
    *,
    region: Region | None = None,
    kind: Kind | None = None,
    top: int = 5,
    model: str = DEFAULT_MODEL,
) -> list[Answer]:
    """An answer for each name, whose candidates are all guesses. Many at once is much faster.

    Raises `InputError` for an unknown model, or a name that cannot be one.
    """
    cleaned = [clean_name(name) for name in names]
    plans = [_pieces(name, kind) for name in cleaned]
    words = list(dict.fromkeys(piece.text for plan in plans for piece in plan if piece.spelt))
    top = min(top, MOST_GUESSES)
    guesses = dict(zip(words, _guess(model, words, top, region, kind), strict=True))
    return [
        Answer(name, "not_found", tuple(_candidate(g, region) for g in _join(plan, guesses, top)))
        for name, plan in zip(cleaned, plans, strict=True)
    ]


def _pieces(name: str, kind: Kind | None) -> list[_Piece]:
    """A person's names are spelt one by one, with dots between; a place is spelt as one word."""
    words = [letters_of(word) for word in name.split()]
    looks_like_place = len(words) > 1 and (words[0] in PLACE_STARTS or words[-1] in PLACE_ENDS)
    if kind == "place" or (kind is None and looks_like_place):
        return _runs(_HYPHEN.sub("", name))
    person = parse_person(name)
    before, after = _GENERATIONS.get(letters_of(person.generation), ("", ""))
    parts = (_hyphenated(part) for part in (*person.given, person.surname))
    return [
        piece for piece in (_Piece(before), *_separated(parts, DOT), _Piece(after)) if piece.text
    ]


def _hyphenated(part: str) -> list[_Piece]:
    return _separated(map(_runs, _HYPHEN.split(part)), "-")


def _runs(text: str) -> list[_Piece]:
    """Chinese text keeps initials and numbers as they are: J·K·罗琳."""
    return [
        _Piece(letters_of(word), spelt=True)
        if word and not is_initial(word)
        else _Piece(other or word.upper())
        for word, other in _RUN.findall(fold_latin(text))
    ]


def _separated(groups: Iterable[list[_Piece]], separator: str) -> list[_Piece]:
    return [piece for group in groups if group for piece in (_Piece(separator), *group)][1:]


def _guess(
    name: str, words: Sequence[str], top: int, region: Region | None, kind: Kind | None
) -> list[list[Guess]]:
    model = load_model(name)
    if isinstance(model, Generator):
        return model.guess(words, top=top, region=region, kind=kind)
    reordered = []
    proposed = load_model("syllable").guess(words, top=max(top, REORDERED))
    for word, guesses in zip(words, proposed, strict=True):
        scores = model.score(word, [guess.text for guess in guesses]).astype(float)
        priors = np.array([guess.probability for guess in guesses])
        chances = priors * np.exp(model.sharpness * (scores - scores.max(initial=-np.inf)))
        chances *= priors.sum() / (chances.sum() or 1)
        best = np.argsort(-chances, kind="stable")[:top]
        reordered.append([Guess(guesses[n].text, float(chances[n])) for n in best])
    return reordered


def _join(pieces: Sequence[_Piece], guesses: dict[str, list[Guess]], top: int) -> list[Guess]:
    options = (guesses[each.text] if each.spelt else [Guess(each.text, 1.0)] for each in pieces)
    return [guess for guess in combine(options, top) if guess.text]


def _candidate(guess: Guess, region: Region | None) -> Candidate:
    text = spell_traditional(guess.text, region) if region in ("tw", "hk") else guess.text
    return Candidate(text, guess.probability, "generated", pinyin=pinyin_of(guess.text))
