"""Counting how CC-CEDICT's English writes each word."""

import re
from collections import Counter
from itertools import pairwise

import numpy as np
from anyascii import anyascii

from termmine.lang import cedict
from termmine.lang.class_nouns import ENGLISH_CLASS_NOUNS
from termmine.lang.folding import LATIN_LETTER
from termmine.lang.function_words import FUNCTION_WORDS
from termmine.models.folder import Models
from termmine.parameters.arrays import Parameters, pack_strings
from termmine.training.training_data import TrainingData

_RUN = re.compile(r"[A-Z][A-Za-z]*(?: [A-Z][A-Za-z]*)+")
_WORD = re.compile(r"[A-Za-z]+")
_BRACKETED_READING = re.compile(r"\[[^]]*]")
_ATTRIBUTIVE = re.compile(
    r"\b([A-Z][a-z]*(?:an|ese|ish|[aeilnqt]i|ch|ic|eek|iss|elsh|iet)) ([a-z]+)"
)
#: These follow the names of places too, and so do not show that a word is an adjective.
_AFTER_NAME = FUNCTION_WORDS | ENGLISH_CLASS_NOUNS | {"township", "prefecture", "autonomous", "new"}


def count_vocabulary(_data: TrainingData, _models: Models) -> dict[str, Parameters]:
    text = "\n".join(gloss for entry in cedict.entries() for gloss in entry.glosses)
    text = _BRACKETED_READING.sub("", text)
    text = text.translate({ord(c): anyascii(c) for c in set(text) if LATIN_LETTER.match(c)})
    written = Counter(_WORD.findall(text))
    words = sorted({word.lower() for word in written if word.islower() or word.istitle()})
    runs = [run.lower().split() for run in _RUN.findall(text)]
    leading = Counter(run[0] for run in runs)
    counts = [(written[word], written[word.title()], leading[word]) for word in words]
    acronyms = (w.lower() for w in written if w.isupper() and written[w] > written[w.title()])
    attributive = Counter(w for w, noun in _ATTRIBUTIVE.findall(text) if noun not in _AFTER_NAME)
    adjectives = (
        word.lower()
        for word, count in attributive.items()
        if count > 2 and count * 4 > written[word] > written[word.lower()]
    )
    stored: Parameters = {
        "words": pack_strings(words),
        "counts": np.array(counts, np.int32),
        "neighbours": pack_strings(sorted({" ".join(two) for r in runs for two in pairwise(r)})),
        "acronyms": pack_strings(sorted(acronyms)),
        "adjectives": pack_strings(sorted(adjectives)),
    }
    return {"vocabulary.npz": stored}
