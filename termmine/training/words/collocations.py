"""Counting which characters go together in Chinese Wikipedia's titles."""

import gzip
import re
from collections import Counter

import numpy as np

from termmine.lang.folding import DOT, HAN, fold_chinese
from termmine.models.folder import Models
from termmine.models.words.collocations import EDGE, HASHES, LEVELS, hashes_of
from termmine.parameters.arrays import Parameters
from termmine.training.training_data import TrainingData

TITLES = "lists/zhwiki-titles.txt.gz"
_TITLE = re.compile(f"^[{HAN}{DOT}-]+$", re.MULTILINE)
_BITS_A_KEY = 9
_LEAST_COUNT = 2


def count_collocations(data: TrainingData, _: Models) -> dict[str, Parameters]:
    text = fold_chinese(gzip.decompress((data.folder / TITLES).read_bytes()).decode())
    titles = set(_TITLE.findall(text))
    counts: Counter[str] = Counter()
    for title in titles:
        if DOT in title:
            counts.update([DOT + part for part in title.split(DOT)] * _LEAST_COUNT)
        elif len(title) > 1:
            edged = f"{EDGE}{title}{EDGE}"
            counts.update([edged[n : n + k] for k in (2, 3, 4) for n in range(len(edged) - k + 1)])
    counts.update({f"{EDGE}{title}{EDGE}": _LEAST_COUNT for title in titles})
    keys = [
        hashes_of(each, level)
        for each, count in counts.items()
        if count >= _LEAST_COUNT
        for level in range(LEVELS)
        if count >= _LEAST_COUNT * 4**level
    ]
    places, steps = np.array(keys, np.int64).reshape(-1, 2).T
    bits = np.zeros(8 * (_BITS_A_KEY * len(keys) // 8 + 1), np.bool_)
    for n in range(1, HASHES + 1):
        bits[(places + n * steps) % len(bits)] = True
    return {"collocations.npz": {"bits": np.packbits(bits, bitorder="little")}}
