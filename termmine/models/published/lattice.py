"""Best alignments of many pairs of sequences at once.

An alignment is a path of moves. A move (a, b) matches the next a English symbols with the next b
Chinese ones; each such run of symbols is a unit. Arrays have the pair as their last axis.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from termmine.parameters.arrays import Floats, Numbers

Move = tuple[int, int]

#: The numbers of the unit of no symbols, and of any unit outside the inventory.
EMPTY, UNKNOWN = 0, 1
_BATCH = 512


class Inventory:
    """The units that a model knows, each written as its symbols with spaces between."""

    def __init__(self, units: Iterable[str]) -> None:
        self.units = list(units)
        self.numbers = {unit: number for number, unit in enumerate(self.units, UNKNOWN + 1)}
        self.size = len(self.units) + UNKNOWN + 1

    def encode(self, sequences: Sequence[Sequence[str]], longest: int) -> "Units":
        lengths = np.fromiter(map(len, sequences), np.intp)
        filled = np.arange(lengths.max(initial=0)) < lengths[:, None]
        numbers = np.full((longest + 1, len(sequences), filled.shape[1] + 1), UNKNOWN, np.int32)
        numbers[0] = EMPTY
        symbols = ending = [symbol for sequence in sequences for symbol in sequence]
        for size in range(1, longest + 1):
            numbers[size, :, 1:][filled] = [self.numbers.get(unit, UNKNOWN) for unit in ending]
            # Units that reach back into the previous sequence are made, but no move reads them.
            ending = [f"{a} {b}" for a, b in zip(["", *ending], symbols, strict=False)]
        return Units(numbers.transpose(0, 2, 1), lengths)


@dataclass(frozen=True, slots=True)
class Units:
    """Some sequences as [size, end, sequence]: the unit of each size that ends at each place."""

    numbers: np.ndarray
    lengths: Numbers

    def select(self, sequences: Numbers) -> "Units":
        lengths = self.lengths[sequences]
        return Units(self.numbers[:, : lengths.max() + 1, sequences], lengths)


@dataclass(frozen=True, slots=True)
class Lattice:
    """A batch of pairs. `pairs` holds their positions among all the pairs."""

    pairs: Numbers
    english: Units
    chinese: Units
    moves: Sequence[Move]

    def cells(self, columns: int) -> np.ndarray:
        """Where each move into each point is, in a flat [English unit, Chinese unit] table."""
        a, b = np.transpose(self.moves)
        rows = self.english.numbers[a].astype(np.intp) * columns
        cells: np.ndarray = rows[:, :, None] + self.chinese.numbers[b][:, None]
        return cells

    def fill(self, gains: Floats) -> Floats:
        """The best score up to each point, from gains as [move, English end, Chinese end, pair]."""
        best = np.full(gains.shape[1:], -np.inf, np.float32)
        best[0, 0] = 0
        width = gains.shape[2]
        for i, row in enumerate(best):
            for gain, (a, b) in zip(gains[:, i], self.moves, strict=True):
                if 0 < a <= i and b < width:
                    np.maximum(row[b:], best[i - a, : width - b] + gain[b:], out=row[b:])
            sideways = [(gains[k, i], b) for k, (a, b) in enumerate(self.moves) if a == 0]
            for j in range(1, width):
                for gain, b in sideways:
                    if b <= j:
                        np.maximum(row[j], row[j - b] + gain[j], out=row[j])
        return best

    def totals(self, best: Floats) -> Floats:
        return best[self.english.lengths, self.chinese.lengths, np.arange(len(self.pairs))]

    def paths(self, gains: Floats, best: Floats) -> tuple[Numbers, ...]:
        """The steps of every best path, as an index into `gains`."""
        a, b = np.transpose(self.moves)[:, :, None]
        i, j, pair = self.english.lengths, self.chinese.lengths, np.arange(len(self.pairs))
        going = np.isfinite(self.totals(best))
        steps = [np.zeros((4, 0), np.intp)]
        while (going := going & (i + j > 0)).any():
            i, j, pair = i[going], j[going], pair[going]
            before = best[np.maximum(i - a, 0), np.maximum(j - b, 0), pair]
            move = np.where((i >= a) & (j >= b), before + gains[:, i, j, pair], -np.inf).argmax(0)
            steps.append(np.stack([move, i, j, pair]))
            i, j, going = i - a[move, 0], j - b[move, 0], going[going]
        return tuple(np.hstack(steps))


def lattices(
    english: Units, chinese: Units, word_of: Numbers, form_of: Numbers, moves: Sequence[Move]
) -> Iterator[Lattice]:
    """The pairs in batches of like lengths, so that little of a batch is padding."""
    order = np.lexsort((chinese.lengths[form_of], english.lengths[word_of]))
    for start in range(0, len(order), _BATCH):
        pairs = order[start : start + _BATCH]
        yield Lattice(pairs, english.select(word_of[pairs]), chinese.select(form_of[pairs]), moves)
