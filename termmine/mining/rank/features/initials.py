"""Features for an acronym, whose form translates the words that its letters stand for."""

import re
from collections import Counter
from functools import cache, lru_cache

import numpy as np

from termmine.lang import cedict
from termmine.lang.function_words import FUNCTION_WORDS
from termmine.lang.segmentation import LONGEST_WORD
from termmine.mining.extract.spans import Spans, between
from termmine.mining.rank.features.base import Columns, numeric
from termmine.parameters.arrays import Floats

_COLUMNS = (
    *("any", "spelt", "share_of_letters", "all_letters", "letters_outside", "needs_first_word"),
    *("first_word_fits", "word_before_fits", "idle_words", "characters", "opens_clause"),
)
_ENTRY = re.compile(rf"^\S+ (\S{{2,{LONGEST_WORD}}}) \[[^\]]*\] /(.*)/", re.MULTILINE)
_NOTE = re.compile(r"\([^)]*\)|CL:[^/]*")
#: A longer sense describes the word, and does not translate it.
_LONGEST_SENSE = 3


@numeric
def initials(spans: Spans) -> Columns:
    """Whether an acronym's letters begin the English of the form's words, and of no word beside."""
    if not spans.initials:
        return dict.fromkeys(_COLUMNS, np.zeros(len(spans), np.float32))
    letters, start, end = Counter(spans.initials), spans.start, spans.end
    wanted, (opens, fits) = np.array([*letters.values()])[:, None], _words(spans, [*letters])

    def covered(counts: Floats) -> Floats:
        return np.asarray(np.minimum(counts, wanted).sum(axis=0))

    inside = np.array([between(row, start, end) for row in fits])
    around = np.array([between(row, spans.clause_start, spans.clause_end) for row in fits])
    word_before = np.maximum.accumulate(np.arange(len(opens)) * opens)[spans.before].astype(int)
    before = fits[:, word_before] * (word_before >= spans.clause_start)
    count = covered(inside)
    columns = (
        np.ones(len(spans)),
        np.clip(spans.spelling, 0, 10) / 5,
        count / len(spans.initials),
        count == len(spans.initials),
        covered(around) - count,
        count > covered(inside - fits[:, start]),
        fits[:, start].any(axis=0),
        covered(inside + before) > count,
        np.maximum(spans.total(opens) - count, 0) / 2,
        np.log1p(spans.length),
        start == spans.clause_start,
    )
    return {name: each * spans.whole_run for name, each in zip(_COLUMNS, columns, strict=True)}


def _words(spans: Spans, letters: list[str]) -> tuple[Floats, Floats]:
    """Where each word of the clauses begins and, a row a letter, where one that fits it does."""
    size = len(spans.clauses.text)
    opens, fits = np.zeros(size), np.zeros((len(letters), size))
    for clause, position in zip(spans.clauses.items, spans.clauses.starts.tolist(), strict=True):
        for word in spans.models.segmenter.segment(clause.text):
            opens[position] = 1
            fits[:, position] = [letter in _letters_for(word) for letter in letters]
            position += len(word)
    return opens, fits


@lru_cache(maxsize=4096)
def _letters_for(word: str) -> frozenset[str]:
    """The first letters of its English, or of its halves': 理事会 is a council, so it has c."""
    halves = {word[:2], word[-2:]} if len(word) == LONGEST_WORD else set()
    glosses = "/".join(_glosses().get(each, "") for each in {word} | halves)
    senses = (sense.split() for sense in re.split("[/;,]", _NOTE.sub("", glosses).lower()))
    short = (sense for sense in senses if len(sense) <= _LONGEST_SENSE)
    return frozenset(each[0] for sense in short for each in sense if each not in FUNCTION_WORDS)


@cache
def _glosses() -> dict[str, str]:
    """By Simplified headword. It is read only once a page sets Chinese beside an acronym."""
    glosses: dict[str, str] = {}
    for word, text in _ENTRY.findall(cedict.file_bytes().decode()):
        glosses[word] = f"{glosses[word]}/{text}" if word in glosses else text
    return glosses
