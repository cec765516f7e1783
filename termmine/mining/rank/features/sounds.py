"""Features from how well a form spells or translates the name."""

import re
from functools import cache, lru_cache
from itertools import pairwise

import numpy as np

from termmine.lang.names import letters_of, name_key
from termmine.matching.words import CLASS_NOUNS, TITLES, looks_japanese
from termmine.mining.extract.clauses import Floats
from termmine.mining.extract.spans import Spans
from termmine.mining.extract.word_alignment import LONGEST_PART, NO_GAIN, NOBODY, RIVAL
from termmine.mining.rank.features.base import Columns, numeric
from termmine.models.characters import name_characters
from termmine.models.published.syllable import sound_similarity
from termmine.models.registry import load_model


@numeric
def tl(spans: Spans) -> Columns:
    """How close the form's pinyin is to that of the neural model's guess."""
    if spans.ordinary_share == 1 and spans.name.islower():
        return (np.zeros(len(spans)),)
    model = load_model("neural")
    guesses = [model.quick_guess(word, top=1) for word in map(letters_of, spans.words) if word]
    guess = "".join(guess.text for best in guesses for guess in best)
    return (sound_similarity([guess], spans.forms)[spans.form],)


@numeric
def syllable_tl(spans: Spans) -> Columns:
    """How close the form's pinyin is to that of the syllable generator's guess."""
    return (sound_similarity([syllable_guess(spans.words)], spans.forms)[spans.form],)


@lru_cache(maxsize=256)
def syllable_guess(words: tuple[str, ...]) -> str:
    guesses = load_model("syllable").guess(list(filter(None, map(letters_of, words))), top=1)
    return "".join(guess.text for best in guesses for guess in best)


@numeric
def affix(spans: Spans) -> Columns:
    """How well the name's first and last letters foretell the form's first and last characters."""
    return (load_model("affix").score(letters_of("".join(spans.words)), spans.forms)[spans.form],)


@numeric
def spelling(spans: Spans) -> Columns:
    """How much likelier the form is as the name's words, in order, than as ordinary text."""
    gain = spans.spelling
    best = np.full(len(spans.clauses.items), np.float32(0))
    np.maximum.at(best, spans.clause, gain)
    return (
        *_ramps(gain, -15, -5, 0, 4, 10, 25),
        np.clip(gain / spans.length, -3, 6) / 3,
        np.maximum(gain - best[spans.clause], -4) / 4 * (best[spans.clause] > 0),
        np.maximum(gain - best[spans.clause], -12) / 6 * (best[spans.clause] > 0),
        *_ramps(spans.exactly(np.maximum.reduce(spans.alignment.sounds)), -10, 0, 10),
    )


@numeric
def matching_ends(spans: Spans) -> Columns:
    """Whether the form begins with one of the name's words, and ends with one."""
    gains = spans.alignment.any_word
    longest = np.minimum(spans.length, LONGEST_PART) - 1
    ending = np.full((LONGEST_PART, gains.shape[1] + LONGEST_PART), NO_GAIN)
    for last, row in enumerate(gains):
        ending[last, last : last + len(row)] = row
    first_word = np.maximum.accumulate(spans.alignment.gains[0])[longest, spans.start]
    return (
        *_ramps(np.maximum.accumulate(gains)[longest, spans.start], -8, 0, 4, 12),
        *_ramps(np.maximum.accumulate(ending)[longest, spans.end - 1], -8, 0, 4, 12),
        *_ramps(first_word, -4, 8),
    )


@numeric
def coverage(spans: Spans) -> Columns:
    """How many of the name's words the form accounts for, and what it leaves unaccounted for."""
    claims = spans.alignment.claims
    own = claims.owner >= 0
    gain = spans.total(claims.gain * own)
    missed = spans.between(claims.gain * own, spans.clause_start, spans.clause_end) - gain
    words = spans.total(claims.opens & own)
    unclaimed = spans.total((claims.owner == NOBODY) & spans.clauses.is_han)
    unmatched = np.maximum(len(spans.words) - words, 0)
    return (
        np.minimum(gain, 30) / 10,
        np.minimum(missed, 10) / 5,
        missed > 1,
        words / len(spans.words),
        spans.total(claims.owner == len(spans.words) - 1) > 0,
        spans.total(claims.owner == 0) > 0,
        (unmatched > 0) & own[spans.start],
        (unmatched == 0) & ~own[spans.start],
        np.log1p(unclaimed),
        np.clip(unclaimed - 2 * unmatched, 0, 6) / 2,
        np.clip(2 * unmatched - unclaimed, 0, 6) / 2,
        own[spans.start] & claims.opens[spans.start],
        own[spans.start] & ~claims.opens[spans.start],
        own[spans.start - 1],
        own[spans.end - 1],
        own[spans.end] & ~claims.opens[spans.end],
    )


@numeric
def additions(spans: Spans) -> Columns:
    """Whether the form adds a word to the spelt name, as 帕提亚人 does, or stops short of one."""
    gains, spelling = spans.alignment.in_order, spans.spelling
    shorter = [gains[np.maximum(spans.length - 1 - cut, 0), spans.start] for cut in (1, 2)]
    surplus = np.maximum(*shorter) - np.maximum(spelling, 0)
    one_word = len(spans.words) == 1
    junior = spans.clauses.marks("小") & ("jr" in name_key(spans.name).split())
    stops_short = (spans.gap > 0) & ~spans.follows & (spelling > 0)
    longer = gains[np.minimum(spans.length + spans.gap, len(gains)) - 1, spans.start]
    shortfall = np.clip(spelling - longer, -4, 8) / 4 * stops_short
    return (
        *_ramps(surplus, 0, 3, 10),
        *(ramp * one_word for ramp in _ramps(surplus, 0, 3, 10)),
        shortfall,
        shortfall * one_word,
        *_listed_additions(spans, CLASS_NOUNS, one_word and spans.ordinary_share == 0),
        *_listed_additions(spans, TITLES, spans.name[0].isupper()),
        junior[spans.start],
        junior[spans.start - 1],
    )


def _listed_additions(spans: Spans, nouns: tuple[str, ...], applies: bool) -> Columns:
    """Whether one of the nouns ends the span, overlaps its end, or comes right after it."""
    size = len(spans.clauses.text)
    ends, splits, follows = np.zeros((3, size + 1), np.bool_)
    for noun in _pattern(nouns).finditer(spans.clauses.text) if applies else ():
        follows[noun.start()] = ends[noun.end()] = True
        splits[noun.start() + 1 : noun.end()] = True
    translated = (spans.alignment.claims.owner[spans.end - 1] >= 0) & (len(spans.words) > 1)
    return ends[spans.end] & ~translated, splits[spans.end], follows[spans.end]


@cache
def _pattern(nouns: tuple[str, ...]) -> re.Pattern[str]:
    return re.compile("|".join(nouns))


@numeric
def other_parts(spans: Spans) -> Columns:
    """Whether the form belongs to another word of the same name, as 约翰 does in "John Kirby"."""
    claims = spans.alignment.claims
    taken = claims.owner == RIVAL
    rival = spans.exactly(spans.alignment.any_rival)
    return (
        spans.total(taken) / spans.length,
        np.minimum(spans.total(claims.gain * taken), 10) / 5,
        np.clip(rival - np.maximum(spans.spelling, -5), 0, 10) / 5,
        taken[spans.start - 1] | taken[spans.end],
    )


@numeric
def glosses(spans: Spans) -> Columns:
    """Whether the form's characters, and those just outside it, translate the name's words."""
    meaning = spans.alignment.meaning
    inside = spans.total(meaning)
    before = spans.between(meaning, np.maximum(spans.start - 3, spans.clause_start), spans.start)
    return (
        np.minimum(inside, 40) / 10,
        inside / spans.length / 3,
        np.maximum(meaning[spans.start], meaning[np.minimum(spans.start + 1, spans.end - 1)]) / 3,
        meaning[spans.start] / 3,
        meaning[spans.start - 1] / 3,
        before / 6,
        meaning[spans.end - 1] / 3,
        meaning[spans.end] / 3,
    )


@numeric
def name_like(spans: Spans) -> Columns:
    """Whether the characters inside the form, and not those outside, are typical of names."""
    clauses, model = spans.clauses, name_characters()
    as_text, as_surname, as_given = spans.alignment.characters.T
    inside, first, last, surname, given = (
        np.clip(scores - as_text, -4, 4) * clauses.is_han / 3
        for scores in (
            model.inside(clauses.text),
            model.first(clauses.text),
            model.last(clauses.text),
            as_surname,
            as_given,
        )
    )
    japanese = len(spans.words) == 2 and looks_japanese(spans.name) and spans.ordinary_share < 1
    chinese_name = surname[spans.start] + spans.between(given, spans.start + 1, spans.end)
    return (
        spans.total(inside) / spans.length,
        np.clip(spans.total(inside), -4, 4),
        first[spans.start],
        last[spans.end - 1],
        inside[spans.start - 1],
        inside[spans.end],
        chinese_name * ((spans.length == 2) | (spans.length == 3)),
        surname[spans.start] * (spans.length == 3),
        *(japanese & (spans.length == size) for size in (2, 3, 4, 5)),
        japanese * spans.total(inside) / spans.length,
    )


def _ramps(values: Floats, *knots: int) -> list[Floats]:
    """Columns that rise from 0 to 1 between each two knots, so that weights can draw a curve."""
    return [(values.clip(low, high) - low) / (high - low) for low, high in pairwise(knots)]
