"""Fitting the models that count: affix, syllable and unit."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence

import numpy as np

from termmine.lang.pinyin import syllable_of, syllables_of
from termmine.models.published import syllable, unit
from termmine.models.published.affix import prefixes, suffixes
from termmine.models.published.lattice import EMPTY, Inventory
from termmine.models.published.sparse import pack_table
from termmine.parameters.arrays import Parameters, pack_strings
from termmine.training.names.pairs import Transliteration, distinct_pairs
from termmine.training.names.viterbi import align, common_units

#: Several syllables to a character, one to two characters (lia, 利亚), or a silent one.
SYLLABLE_MOVES = (*((size + 1, 1) for size in range(syllable.MOST_SYLLABLES)), (1, 2), (1, 0))
SPELLINGS_KEPT = 10
DISCOUNT = 0.8


def fit_affix(pairs: Sequence[Transliteration]) -> Parameters:
    distinct = distinct_pairs(pairs)
    ends = {
        "first": tally((affix, form[0]) for word, form in distinct for affix in prefixes(word)),
        "last": tally((affix, form[-1]) for word, form in distinct for affix in suffixes(word)),
    }
    parameters: Parameters = {}
    for name, rows in ends.items():
        # The added one keeps an affix that was seen once from being certain.
        parameters |= pack_table(name, {key: _shares(row, 1) for key, row in rows.items()})
    return parameters


def fit_syllable(pairs: Sequence[Transliteration]) -> Parameters:
    distinct = distinct_pairs(pairs)
    words = [syllable.split_word(word) for word, _ in distinct]
    sounds = [list(map(syllable_of, form)) for _, form in distinct]
    english = Inventory(common_units(words, syllable.MOST_SYLLABLES, least=5))
    chinese = Inventory(common_units(sounds, 2, least=3))
    matches = align(words, sounds, english, chinese, SYLLABLE_MOVES).tolist()
    spelt = [(" ".join(words[n][a:b]), distinct[n][1][c:d]) for n, a, b, c, d in matches]
    by_pinyin = tally((_pinyin(characters), letters) for letters, characters in spelt)
    # Silence is not a pinyin that the trigram model pays for, so it pays for itself.
    totals = {pinyin: row.total() + 1 for pinyin, row in by_pinyin.items()} | {"": len(spelt)}
    spellings = {
        letters: {
            characters: math.log(
                by_pinyin[_pinyin(characters)][letters] / totals[_pinyin(characters)]
            )
            for characters, count in row.most_common(SPELLINGS_KEPT)
            if count > 1 or " " not in letters
        }
        for letters, row in tally(spelt).items()
    }
    trigrams = _trigrams(form for _, form in distinct)
    return pack_table("spellings", spellings) | pack_table("trigrams", trigrams)


def fit_unit(pairs: Sequence[Transliteration]) -> Parameters:
    distinct = distinct_pairs(pairs)
    words = [word for word, _ in distinct]
    parts = [unit.pinyin_parts(form) for _, form in distinct]
    characters = [unit.pinyin_parts(c) for c in {c for _, form in distinct for c in form}]
    english = Inventory(common_units(words, 3, least=40))
    chinese = Inventory(common_units(characters, 2, least=1))
    english_numbers, chinese_numbers = english.numbers | {"": EMPTY}, chinese.numbers | {"": EMPTY}
    matches = align(words, parts, english, chinese, unit.MOVES).tolist()
    counts = Counter(
        (" ".join(words[n][a:b]), " ".join(parts[n][c:d])) for n, a, b, c, d in matches
    )
    cells = [
        (english_numbers[letters], chinese_numbers[sounds], count)
        for (letters, sounds), count in sorted(counts.items())
        if letters in english_numbers and sounds in chinese_numbers
    ]
    return {
        "english": pack_strings(english.units),
        "chinese": pack_strings(chinese.units),
        "matches": np.array(cells, np.int32).T,
    }


def _trigrams(forms: Iterable[str]) -> dict[str, dict[str, float]]:
    """Absolute discounting. A trigram seen once is left to the bigram, which halves the table."""
    padded = [f"{syllable.EDGE * 2}{form}{syllable.EDGE}" for form in forms]
    rows = tally(
        (form[end - size : end], form[end])
        for form in padded
        for end in range(2, len(form))
        for size in range(3)
    )
    table = {}
    for history, row in rows.items():
        total, least = row.total(), len(history)
        if kept := {c: (count - DISCOUNT) / total for c, count in row.items() if count >= least}:
            table[history] = kept | {syllable.BACK_OFF: 1 - sum(kept.values())}
    return table


def tally(sightings: Iterable[tuple[str, str]]) -> dict[str, Counter[str]]:
    rows: dict[str, Counter[str]] = defaultdict(Counter)
    for key, item in sightings:
        rows[key][item] += 1
    return rows


def _shares(counts: Counter[str], extra: int) -> dict[str, float]:
    total = counts.total() + extra
    return {item: count / total for item, count in counts.items()}


def _pinyin(characters: str) -> str:
    return " ".join(syllables_of(characters))
