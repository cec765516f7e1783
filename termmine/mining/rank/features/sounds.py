"""Features from how well a form spells or translates the name."""

import re
from collections.abc import Iterable
from functools import reduce
from itertools import pairwise

import numpy as np

from termmine.lang.class_nouns import DETACHABLE_NOUNS
from termmine.lang.names import letters_of, name_key
from termmine.lang.romanisation import looks_japanese
from termmine.lang.titles import CHINESE_TITLES
from termmine.matching.matcher import no_gains
from termmine.matching.text import LONGEST_PART, rolled
from termmine.mining.extract.spans import Spans, between
from termmine.mining.extract.word_alignment import NOBODY, RIVAL
from termmine.mining.rank.features.base import Columns, numeric
from termmine.models.folder import Models
from termmine.models.published.syllable import sound_similarity
from termmine.parameters.arrays import Floats

_CLASS_NOUN = re.compile("|".join(DETACHABLE_NOUNS))
_TITLE = re.compile("|".join(CHINESE_TITLES))


@numeric
def tl(spans: Spans) -> Columns:
    """How close the form's pinyin is to that of the neural model's guess."""
    if spans.ordinary_share == 1 and spans.name.islower():
        return {"similarity": np.zeros(len(spans))}
    guess = "".join(
        map(spans.models.neural.quick_guess, filter(None, map(letters_of, spans.words)))
    )
    return {"similarity": sound_similarity([guess], spans.forms)[spans.form]}


@numeric
def syllable_tl(spans: Spans) -> Columns:
    """How close the form's pinyin is to that of the syllable generator's guess."""
    guess = syllable_guess(spans.words, spans.models)
    return {"similarity": sound_similarity([guess], spans.forms)[spans.form]}


def syllable_guess(words: Iterable[str], models: Models) -> str:
    return "".join(map(models.syllable.best_form, filter(None, map(letters_of, words))))


@numeric
def affix(spans: Spans) -> Columns:
    """How well the name's first and last letters foretell the form's first and last characters."""
    letters = letters_of("".join(spans.words))
    return {"score": spans.models.affix.score(letters, spans.forms)[spans.form]}


@numeric
def spelling(spans: Spans) -> Columns:
    """How much likelier the form is as the name's words, in order, than as ordinary text."""
    gain = spans.spelling
    best = np.full(len(spans.clauses.items), np.float32(0))
    np.maximum.at(best, spans.clause, gain)
    lead = (gain - best[spans.clause]) * (best[spans.clause] > 0)
    return {
        **_ramps("gain", gain, -15, -5, 0, 4, 10, 25),
        "gain_a_character": _clipped(gain / spans.length, -3, 6) / 3,
        "just_behind_the_best": np.maximum(lead, -4) / 4,
        "far_behind_the_best": np.maximum(lead, -12) / 6,
        **_ramps("one_word", spans.exactly(np.maximum.reduce(spans.alignment.sounds)), -10, 0, 10),
    }


@numeric
def matching_ends(spans: Spans) -> Columns:
    """Whether the form begins with one of the name's words, and ends with one."""
    gains = np.maximum.reduce(spans.alignment.gains)
    longest = np.minimum(spans.length, LONGEST_PART) - 1
    by_end = np.array([rolled(row, last) for last, row in enumerate(gains)])
    first_word = np.maximum.accumulate(spans.alignment.gains[0])[longest, spans.start]
    return {
        **_ramps("start", np.maximum.accumulate(gains)[longest, spans.start], -8, 0, 4, 12),
        **_ramps("end", np.maximum.accumulate(by_end)[longest, spans.last], -8, 0, 4, 12),
        **_ramps("first_word", first_word, -4, 8),
    }


@numeric
def coverage(spans: Spans) -> Columns:
    """How many of the name's words the form accounts for, and what it leaves unaccounted for."""
    claims = spans.alignment.claims
    own = claims.owner >= 0
    gain = spans.total(claims.gain * own)
    missed = between(claims.gain * own, spans.clause_start, spans.clause_end) - gain
    words = spans.total(claims.opens & own)
    unclaimed = spans.total((claims.owner == NOBODY) & spans.clauses.is_han)
    unmatched = np.maximum(len(spans.words) - words, 0)
    return {
        "gain_inside": np.minimum(gain, 30) / 10,
        "gain_outside": np.minimum(missed, 10) / 5,
        "leaves_out_a_claim": missed > 1,
        "share_of_words": words / len(spans.words),
        "has_last_word": spans.total(claims.owner == len(spans.words) - 1) > 0,
        "has_first_word": spans.total(claims.owner == 0) > 0,
        "incomplete_with_claimed_start": (unmatched > 0) & own[spans.start],
        "complete_with_unclaimed_start": (unmatched == 0) & ~own[spans.start],
        "unclaimed_characters": np.log1p(unclaimed),
        "spare_characters": _clipped(unclaimed - 2 * unmatched, 0, 6) / 2,
        "too_few_characters": _clipped(2 * unmatched - unclaimed, 0, 6) / 2,
        "starts_with_a_claim": own[spans.start] & claims.opens[spans.start],
        "starts_inside_a_claim": own[spans.start] & ~claims.opens[spans.start],
        "claim_before": own[spans.before],
        "last_is_claimed": own[spans.last],
        "ends_inside_a_claim": own[spans.end] & ~claims.opens[spans.end],
    }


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
    shortfall = _clipped(spelling - longer, -4, 8) / 4 * stops_short
    return {
        **_ramps("better_shorter", surplus, 0, 3, 10),
        **_ramps("one_word_better_shorter", surplus * one_word, 0, 3, 10),
        "better_than_longer": shortfall,
        "one_word_better_than_longer": shortfall * one_word,
        **_noun_at_end("class_noun", spans, _CLASS_NOUN, one_word and spans.ordinary_share == 0),
        **_noun_at_end("title", spans, _TITLE, spans.name[0].isupper()),
        "has_junior": junior[spans.start],
        "leaves_out_junior": junior[spans.before],
    }


def _noun_at_end(name: str, spans: Spans, nouns: re.Pattern[str], applies: bool) -> Columns:
    ends, splits, follows = np.zeros((3, len(spans.clauses.text) + 1), np.bool_)
    for noun in nouns.finditer(spans.clauses.text) if applies else ():
        follows[noun.start()] = ends[noun.end()] = True
        splits[noun.start() + 1 : noun.end()] = True
    is_translated = (spans.alignment.claims.owner[spans.last] >= 0) & (len(spans.words) > 1)
    return {
        f"ends_with_{name}": ends[spans.end] & ~is_translated,
        f"ends_inside_{name}": splits[spans.end],
        f"{name}_after": follows[spans.end],
    }


@numeric
def other_parts(spans: Spans) -> Columns:
    """Whether the form belongs to another word of the same name, as 约翰 does in "John Kirby"."""
    claims = spans.alignment.claims
    taken = claims.owner == RIVAL
    rival = spans.exactly(reduce(np.maximum, spans.alignment.rival_gains, no_gains(spans.clauses)))
    return {
        "share_of_characters": spans.total(taken) / spans.length,
        "gain": np.minimum(spans.total(claims.gain * taken), 10) / 5,
        "fits_better": _clipped(rival - np.maximum(spans.spelling, -5), 0, 10) / 5,
        "beside": taken[spans.before] | taken[spans.end],
    }


@numeric
def glosses(spans: Spans) -> Columns:
    """Whether the form's characters, and those just outside it, translate the name's words."""
    meaning, start, end = spans.alignment.meaning / 3, spans.start, spans.end
    return {
        "inside": np.minimum(0.3 * spans.total(meaning), 4),
        "mean": spans.total(meaning) / spans.length,
        "first_two": np.maximum(meaning[start], meaning[np.minimum(start + 1, end - 1)]),
        "first": meaning[start],
        "before": meaning[spans.before],
        "three_before": between(meaning, np.maximum(start - 3, spans.clause_start), start) / 2,
        "last": meaning[spans.last],
        "after": meaning[end],
    }


@numeric
def name_like(spans: Spans) -> Columns:
    """Whether the characters inside the form, and not those outside, are typical of names."""
    text, start, end, length = spans.clauses, spans.start, spans.end, spans.length
    odds = np.vstack([text.name_likeness, text.surname_likeness, text.given_name_likeness])
    inside, first, last, surname, given = _clipped(odds, -4, 4) * text.is_han / 3
    japanese = len(spans.words) == 2 and looks_japanese(spans.words) and spans.ordinary_share < 1
    chinese_name = surname[start] + between(given, start + 1, end)
    return {
        "mean": spans.total(inside) / length,
        "total": _clipped(spans.total(inside), -4, 4),
        "first": first[start],
        "last": last[spans.last],
        "before": inside[spans.before],
        "after": inside[end],
        "chinese_name": chinese_name * ((length == 2) | (length == 3)),
        "chinese_surname": surname[start] * (length == 3),
        **{f"japanese_of_{size}": japanese & (length == size) for size in (2, 3, 4, 5)},
        "japanese_but_spelt": japanese * spans.total(inside) / length,
    }


def _clipped(values: Floats, low: int, high: int) -> Floats:
    """`np.clip`, without the checks that take longer than the work on a short array."""
    clipped: Floats = np.minimum(np.maximum(values, low), high)
    return clipped


def _ramps(name: str, values: Floats, *knots: int) -> Columns:
    """Columns that rise from 0 to 1 between each two knots, so that weights can draw a curve."""
    return {
        f"{name}_over_{low}": (_clipped(values, low, high) - low) / (high - low)
        for low, high in pairwise(knots)
    }
