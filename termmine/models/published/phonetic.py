"""Learned phonetic similarity (Lin and Chen, 2002): the best alignment of two phoneme strings."""

from collections.abc import Mapping
from functools import partial

from termmine.models.published.aligning import AligningModel
from termmine.models.published.lattice import Inventory
from termmine.models.published.phonemes import chinese_phonemes, english_phonemes
from termmine.parameters.arrays import Parameters, unpack_strings

#: Match two phonemes, or either with a gap.
MOVES = ((1, 1), (1, 0), (0, 1))


def phonetic_model(parameters: Parameters, pronunciations: Mapping[str, str]) -> AligningModel:
    """A true pair scores about +10 a phoneme, and a mismatched one about -10."""
    phonemes = Inventory(unpack_strings(parameters["phonemes"]))
    contexts, sounds = (unpack_strings(parameters[part]) for part in ("contexts", "sounds"))
    rules = dict(zip(contexts, sounds, strict=True))
    spoken = partial(english_phonemes, rules=rules, listed=pronunciations)
    return AligningModel(MOVES, phonemes, spoken, phonemes, chinese_phonemes, parameters["matrix"])
