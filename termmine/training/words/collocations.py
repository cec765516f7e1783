"""Counting how many of Chinese Wikipedia's titles have each name."""

import gzip
import re
from collections import Counter
from itertools import combinations
from math import log

import numpy as np

from termmine.lang.folding import DOT, HAN, fold_chinese
from termmine.models.folder import Models
from termmine.models.words.collocations import HASHES, LEVELS, hashes_of
from termmine.parameters.arrays import Parameters
from termmine.training.training_data import TrainingData

TITLES = "lists/zhwiki-titles.txt.gz"
_TITLE = re.compile(f"^[{HAN}{DOT}-]+$", re.MULTILINE)
_BITS_A_KEY, _FEWEST_BYTES, _A_LEVEL = 10, 509, 3
#: A guess that is longer is seldom right in every word.
_LONGEST = 10


def count_collocations(data: TrainingData, _: Models) -> dict[str, Parameters]:
    text = fold_chinese(gzip.decompress((data.folder / TITLES).read_bytes()).decode())
    titles = set(_TITLE.findall(text))
    counts = Counter[str]()
    for title in titles:
        stretches = (title[start:end] for start, end in combinations(range(len(title) + 1), 2))
        counts.update(titles.intersection(stretches))
    keys = [
        hashes_of(text, level)
        for text, count in counts.items()
        if len(text) <= _LONGEST or DOT in text
        for level in range(min(int(log(count + 0.5, _A_LEVEL)) + 1, LEVELS))
    ]
    places, steps = np.array(keys, np.int64).reshape(-1, 2).T
    bits = np.zeros(8 * max(_BITS_A_KEY * len(keys) // 8 + 1, _FEWEST_BYTES), np.bool_)
    for n in range(1, HASHES + 1):
        bits[(places + n * steps) % len(bits)] = True
    return {"collocations.npz": {"bits": np.packbits(bits, bitorder="little")}}
