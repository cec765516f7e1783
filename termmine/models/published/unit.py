"""The unit model (Lee and Chang, 2003): letters match pinyin initials, finals and syllables."""

from functools import cache

import numpy as np

from termmine.lang.pinyin import split_syllable, syllable_of
from termmine.models.published.aligning import AligningModel
from termmine.models.published.lattice import UNKNOWN, Inventory
from termmine.parameters.arrays import Parameters, unpack_strings

#: The match types: up to three letters against nothing, an initial or a final, or a syllable.
MOVES = tuple((a, b) for a in range(4) for b in range(3) if a or b)
#: Added to an English unit's count, so that a rare unit is not sure of its few matches.
SMOOTHING = 5.0
_UNSEEN = 1e-3


def pinyin_parts(form: str) -> list[str]:
    return [part for character in form for part in _character_parts(character)]


@cache
def _character_parts(character: str) -> list[str]:
    return split_syllable(syllable_of(character)) or ["?"]


def unit_model(parameters: Parameters) -> AligningModel:
    """A score is the best split's Σ log P(Chinese unit | English unit) + log P(match type)."""
    english = Inventory(unpack_strings(parameters["english"]))
    chinese = Inventory(unpack_strings(parameters["chinese"]))
    rows, columns, counts = parameters["matches"]
    english_sizes, chinese_sizes = _sizes(english), _sizes(chinese)
    types = np.ones(np.max(MOVES, axis=0) + 1)
    np.add.at(types, (english_sizes[rows], chinese_sizes[columns]), counts)
    totals = np.bincount(rows, counts, english.size) + SMOOTHING
    # Unknown units pay for all their symbols: they must not be a short cut.
    totals[UNKNOWN] = totals.sum() ** 2
    table = np.log(types / types.sum(), dtype=np.float32)[english_sizes][:, chinese_sizes]
    table += np.log(_UNSEEN / totals, dtype=np.float32)[:, None]
    table[:, UNKNOWN] *= 2
    table[rows, columns] += np.log(counts / _UNSEEN)
    return AligningModel(MOVES, english, list, chinese, pinyin_parts, table)


def _sizes(inventory: Inventory) -> np.ndarray:
    return np.array([0, 1, *(unit.count(" ") + 1 for unit in inventory.units)])
