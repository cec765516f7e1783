"""Fitting the segmenter: jieba's word list, with each word's habits counted on the pages."""

import re
from collections import Counter
from collections.abc import Sequence
from importlib.util import find_spec
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from termmine.errors import TermMineError
from termmine.lang.chinese import HAN_RUN
from termmine.lang.folding import DOT, fold_chinese
from termmine.lang.glosses import CLOSERS, OPENERS
from termmine.lang.segmentation import (
    CODE_POINTS,
    EDGE_ODDS,
    LONGEST_WORD,
    UNKNOWN,
    Segmenter,
    segment,
    segmenter_from,
)
from termmine.models.characters import name_characters
from termmine.parameters.arrays import Parameters, pack_strings

#: jieba's parts of speech, by prefix; the first that fits wins, and the rest share number 0.
_TAGS = ("", "nr", "ns", "nt", "nz", "vn", "n", "v", "a", "b", "c", "d", "f", "j", "l", "m", "p")
_TAGS_OF_FUNCTION_WORDS = ("q", "r", "t", "u")
_MIN_FREQUENCY = 10
_PRIOR_COUNT = 20
_NAME_AHEAD = re.compile(" ?[A-Za-z“「《]")
_NAME_BEHIND = re.compile(f"[A-Za-z”」》{re.escape(CLOSERS)}] ?$")
_OPENS_PHRASE, _CLOSES_PHRASE = tuple("“「《、"), tuple("”」》、" + OPENERS)
_LONGEST_PHRASE = 10


def fit_segmenter(passages: Sequence[str]) -> Parameters:
    listed = _word_list()
    kept = {w: entry for w, entry in listed.items() if entry[0] >= _MIN_FREQUENCY or len(w) == 1}
    words = ["\ufffd", *kept]
    frequencies = np.array([1, *(frequency for frequency, _ in kept.values())], np.float64)
    texts = [fold_chinese(passage) for passage in passages]
    stored: Parameters = {
        "words": pack_strings(words),
        "log_probabilities": np.log(frequencies / frequencies.sum()),
        "tags": np.array([0, *(_tag_number(tag) for _, tag in kept.values())], np.uint8),
        "habits": np.zeros(0),
        "characters": _character_models(texts, listed),
    }
    seen, habits = _count_habits(texts, segmenter_from(stored))
    mixed = (frequencies / frequencies.sum() + seen / seen.sum()) / 2
    return stored | {
        "log_probabilities": np.log(mixed).astype(np.float16),
        "habits": _log_odds(habits, seen, stored["tags"]),
    }


def _word_list() -> dict[str, tuple[int, str]]:
    package = find_spec("jieba")
    if not package or not package.origin:
        raise TermMineError("training needs jieba; install TermMine with the `train` extra")
    lines = Path(package.origin).with_name("dict.txt").read_text("utf-8").splitlines()
    return {
        word: (int(frequency), tag)
        for word, frequency, tag in map(str.split, lines)
        if len(word) <= LONGEST_WORD and HAN_RUN.fullmatch(word) and fold_chinese(word) == word
    }


def _tag_number(tag: str) -> int:
    prefixes = enumerate(_TAGS + _TAGS_OF_FUNCTION_WORDS)
    return next((number for number, prefix in prefixes if prefix and tag.startswith(prefix)), 0)


def _character_models(texts: list[str], listed: dict[str, tuple[int, str]]) -> NDArray[np.float16]:
    people = [word for word, (_, tag) in listed.items() if tag == "nr" and len(word) == 3]
    samples = (
        "".join(run for text in texts for run in HAN_RUN.findall(text)),
        "".join(name[0] for name in people),
        "".join(name[1:] for name in people),
    )
    counts = np.full((CODE_POINTS, len(samples)), 0.2)
    for column, sample in enumerate(samples):
        for character, count in Counter(sample).items():
            counts[min(ord(character), CODE_POINTS - 1), column] += count
    return np.asarray(np.log(counts / counts.sum(axis=0)), np.float16)


def _count_habits(
    texts: list[str], segmenter: Segmenter
) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Latin words and quotations stand in for names, since their edges need no labelling."""
    seen: Counter[int] = Counter()
    habits: Counter[tuple[int, str]] = Counter()
    for text in texts:
        for run in HAN_RUN.finditer(text):
            words = [segmenter.numbers.get(word, 0) for word in segment(run[0], segmenter)]
            seen.update(words)
            before, after = text[max(0, run.start() - 2) : run.start()], text[run.end() :][:2]
            opens, closes = before.endswith(_OPENS_PHRASE), after.startswith(_CLOSES_PHRASE)
            habits[words[-1], "precedes_name"] += bool(_NAME_AHEAD.match(after))
            habits[words[0], "follows_name"] += bool(_NAME_BEHIND.search(before))
            habits[words[0], "opens_phrase"] += opens
            habits[words[-1], "closes_phrase"] += closes
            if after.startswith(DOT) and not before.endswith(DOT):
                habits[_word_before_given_name(words, segmenter), "precedes_person"] += 1
            if opens and closes and len(run[0]) <= _LONGEST_PHRASE:
                habits.update((word, "inside_phrase") for word in words)
    del habits[UNKNOWN, "precedes_person"]
    numbers = range(len(segmenter.words))
    return (
        np.array([seen[word] for word in numbers], np.float64),
        np.array([[habits[word, habit] for habit in EDGE_ODDS] for word in numbers], np.float64),
    )


def _word_before_given_name(words: list[int], segmenter: Segmenter) -> int:
    """In 发言人约翰·, the last word that is not made of the characters of names."""
    others = (w for w in words[-2::-1] if name_likeness(segmenter.words[w], segmenter).mean() < 0)
    return next(others, UNKNOWN)


def name_likeness(text: str, segmenter: Segmenter) -> NDArray[np.float32]:
    """How much likelier each character is in a transliterated name than in ordinary text."""
    rows = [min(ord(character), CODE_POINTS - 1) for character in text]
    return name_characters().inside(text) - segmenter.characters[rows, 0]


def _log_odds(
    habits: NDArray[np.float64], seen: NDArray[np.float64], tags: NDArray[np.uint8]
) -> NDArray[np.float16]:
    """A rare word takes the habits of its part of speech."""
    average = habits.sum(axis=0) / seen.sum()
    by_tag = np.stack([np.bincount(tags, column) for column in habits.T], axis=1)
    prior = (by_tag + average) / (np.bincount(tags, seen)[:, None] + 1)
    rates = (habits + _PRIOR_COUNT * prior[tags]) / (seen[:, None] + _PRIOR_COUNT)
    # Rounding costs nothing that the ranker can tell, and lets the file compress.
    log_odds: NDArray[np.float16] = np.round(np.log(rates / average), 1).astype(np.float16)
    return log_odds
