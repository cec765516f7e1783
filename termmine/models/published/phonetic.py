"""Learned phonetic similarity (Lin and Chen, 2002): the best alignment of two phoneme strings."""

from collections.abc import Sequence

from termmine.models.published.aligning import AligningModel
from termmine.models.published.lattice import Inventory
from termmine.models.published.phonemes import chinese_phonemes, english_phonemes
from termmine.parameters.arrays import Parameters, unpack_strings

#: Match two phonemes, or either with a gap.
MOVES = ((1, 1), (1, 0), (0, 1))


class PhoneticModel(AligningModel):
    """A true pair scores about +10 a phoneme, and a mismatched one about -10."""

    moves = MOVES
    sharpness = 0.05

    def __init__(self, parameters: Parameters) -> None:
        phonemes = Inventory(unpack_strings(parameters["phonemes"]))
        super().__init__(phonemes, phonemes, parameters["matrix"])
        contexts, sounds = (unpack_strings(parameters[part]) for part in ("contexts", "sounds"))
        self._rules = dict(zip(contexts, sounds, strict=True))

    def english_symbols(self, word: str) -> Sequence[str]:
        return english_phonemes(word, self._rules)

    def chinese_symbols(self, form: str) -> Sequence[str]:
        return chinese_phonemes(form)
