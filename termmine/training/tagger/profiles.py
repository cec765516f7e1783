"""Counting how the English pages use each word."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import cache

import numpy as np

from termmine.lang.folding import LATIN
from termmine.lang.genders import PRONOUNS
from termmine.lang.names import name_key
from termmine.lang.word_lists import listed
from termmine.models.folder import Models
from termmine.models.words.profiles import Profile
from termmine.parameters.arrays import Parameters, pack_strings
from termmine.training.tagger.texts import read_articles
from termmine.training.training_data import TrainingData

_CAPITALISED = f"[A-ZÀ-Þ][{LATIN}]+"
_RUN = re.compile(rf"\b([a-z]+,?) ({_CAPITALISED}(?: {_CAPITALISED})*+)(?=('s|[,.]| [a-z]+|))")
_LOWER = re.compile(r"\b[a-z]+\b")
_PRONOUN = re.compile(rf"(?i)\b(?:{'|'.join(sorted(PRONOUNS))})\b")
_PRONOUN_REACH = 80
_LOCATING = listed("cues", shows="place")
_FEWEST_USES, _FEWEST_USES_OF_A_RUN = 3, 5
_MOST = np.iinfo(np.uint16).max


def count_profiles(data: TrainingData, _: Models) -> dict[str, Parameters]:
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    lower: Counter[str] = Counter()
    key_of = cache(name_key)
    for article in read_articles(data.folder):
        lower.update(_LOWER.findall(article))
        for run in _RUN.finditer(article):
            for text, column in _uses(run):
                counts[key_of(text)][column] += 1
    for word, count in lower.items():
        counts[word]["lower"] = count
    keys = sorted(
        key
        for key, own in counts.items()
        if own["lower"] + own["capital"] >= (_FEWEST_USES_OF_A_RUN if " " in key else _FEWEST_USES)
    )
    table = np.array([[counts[key][column] for column in Profile._fields] for key in keys], float)
    # Only ratios matter for the commonest words, so their rows are scaled to fit.
    table *= np.minimum(1, _MOST / table.max(axis=1, keepdims=True))
    return {"profiles.npz": {"keys": pack_strings(keys), "counts": table.astype(np.uint16, "F")}}


def _uses(run: re.Match[str]) -> Iterator[tuple[str, str]]:
    before, text, after = run[1], run[2], run[3].strip()
    words = text.split()
    yield from ((each, "capital") for each in {text, *words})
    if len(words) > 1:
        yield from ((words[0], "leading"), (words[-1], "closing"))
    seen = {
        "located": before in _LOCATING,
        "definite": before == "the",
        "after_of": before == "of",
        "possessing": after == "'s",
        "acting": after.endswith("ed") or after in ("said", "wrote", "had", "who"),
        "pausing": after in (",", "."),
    }
    yield from ((text, column) for column, is_seen in seen.items() if is_seen)
    if pronoun := _PRONOUN.search(run.string, run.end(), run.end() + _PRONOUN_REACH):
        yield words[0], PRONOUNS[pronoun[0].lower()]
