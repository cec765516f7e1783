"""Sentence alignment, from the sentences' lengths and the words that they share.

The best path is found for blocks of sentences first, and each finer search keeps near the last
one's path. That takes nearly linear time, and still finds its way past a missing chapter.
"""

import math
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from itertools import pairwise

from termmine.models.folder import Models
from termmine.parallel.overlap import Words, rendered_words, sentence_words

#: A step's size on the English and the Chinese side.
Shape = tuple[int, int]
Point = tuple[int, int]
#: The English and the Chinese sentences that translate each other. One range may be empty.
Bead = tuple[range, range]

_PRIORS = {(1, 1): 0.85, (1, 2): 0.04, (2, 1): 0.04, (1, 0): 0.025, (0, 1): 0.025}
_PRIORS |= {(2, 2): 0.005, (1, 3): 0.005, (3, 1): 0.005, (1, 4): 0.001, (4, 1): 0.001}
_STEPS = {shape: math.log(prior) for shape, prior in _PRIORS.items()}
_BLOCK_STEPS = {(1, 1): 0.0, (1, 0): 0.0, (0, 1): 0.0}
_BLOCK = 4
#: How far a search may stray from the coarser path, in that path's blocks.
_MARGIN = 2
_SMALL_ENOUGH = 40
#: The chance that the translation table recognises a word's translation.
_RECOGNISED = 0.45
#: How many sentences' worth of doubt a word's rarity starts with.
_SMOOTHING = 20
#: English letters to a Chinese character, and the spread of the logarithm of that ratio between
#: translations and between unrelated sentences.
_USUAL_RATIO, _SPREAD, _CHANCE_SPREAD = 3.0, 0.22, 0.8


def align_sentences(english: Sequence[str], chinese: Sequence[str], models: Models) -> list[Bead]:
    """Beads that cover both lists in order, with merges, splits and omissions."""
    words = [sentence_words(sentence) for sentence in english]
    rendered = rendered_words(chinese, frozenset().union(*words), models)
    band = _band(words, rendered)
    evidence = _Evidence(words, rendered)
    english_sizes, chinese_sizes = list(map(_size, english)), list(map(_size, chinese))

    def path_for(ratio: float) -> list[Bead]:
        def score(i: int, j: int, shape: Shape) -> float:
            rows, columns = shape
            shared = sum(evidence.of(row, j - columns, j) for row in range(i - rows, i))
            sizes = sum(english_sizes[i - rows : i]), sum(chinese_sizes[j - columns : j])
            return shared + _length_evidence(*sizes, ratio)

        path = _best_path(band, _STEPS, score)
        return [(range(i, k), range(j, m)) for (i, j), (k, m) in pairwise(path)]

    beads = path_for(_USUAL_RATIO)
    # A terse or a wordy translator has a ratio of their own, which the first pass shows.
    ratios = sorted(
        english_sizes[rows[0]] / chinese_sizes[columns[0]]
        for rows, columns in beads
        if len(rows) == len(columns) == 1
    )
    ratio = ratios[len(ratios) // 2] if len(ratios) > _SMOOTHING else _USUAL_RATIO
    return path_for(ratio) if abs(math.log(ratio / _USUAL_RATIO)) > _SPREAD / 2 else beads


class _Evidence:
    """The log-likelihood ratio that some Chinese sentences hold an English one's translation."""

    def __init__(self, words: Sequence[Words], rendered: Sequence[Words]) -> None:
        counts = Counter(word for sentence in rendered for word in sentence)
        self._chance = {word: n / (len(rendered) + _SMOOTHING) for word, n in counts.items()}
        # A word that no sentence renders says nothing about any of them.
        self._words = [sentence & counts.keys() for sentence in words]
        self._rendered = rendered
        self.of = lru_cache(maxsize=4096)(self._of)

    def _of(self, row: int, start: int, end: int) -> float:
        words = self._words[row]
        found = {word for sentence in self._rendered[start:end] for word in words & sentence}
        by_chance = (1 - (1 - self._chance[word]) ** (end - start) for word in found)
        hits = math.fsum(math.log(1 - _RECOGNISED + _RECOGNISED / chance) for chance in by_chance)
        return hits + (len(words) - len(found)) * math.log(1 - _RECOGNISED)


def _size(sentence: str) -> int:
    """A Latin word in Chinese counts as the two characters that it might have been."""
    letters = sum(c.isascii() and c.isalpha() for c in sentence)
    others = sum(c.isalnum() for c in sentence) - letters
    return 1 + others + (letters if letters > 8 * others else letters // 3)


def _length_evidence(english: int, chinese: int, ratio: float) -> float:
    # Short sentences vary more, and the long tails forgive a loose translation.
    spread = _SPREAD * math.sqrt(1 + 8 / chinese)
    error = math.log(english / chinese / ratio)
    return math.log(_CHANCE_SPREAD / spread) - 3 * math.log1p((error / spread) ** 2 / 5)


def _band(words: Sequence[Words], rendered: Sequence[Words]) -> list[range]:
    """For each number of English sentences, the numbers of Chinese ones that may go with it."""
    rows, columns = len(words), len(rendered)
    if min(rows, columns) <= _SMALL_ENOUGH:
        return [range(columns + 1)] * (rows + 1)
    word_blocks, rendered_blocks = _blocks(words), _blocks(rendered)
    counts = Counter(word for block in rendered_blocks for word in block)
    rarity = {word: math.log(len(rendered_blocks) / count) for word, count in counts.items()}

    def score(i: int, j: int, _: Shape) -> float:
        return math.fsum(map(rarity.__getitem__, word_blocks[i - 1] & rendered_blocks[j - 1]))

    path = _best_path(_band(word_blocks, rendered_blocks), _BLOCK_STEPS, score)
    first, last = dict(reversed(path)), dict(path)
    return [
        range(
            max((first[max(block - _MARGIN, 0)] - 1) * _BLOCK, 0),
            min((last[min(block + _MARGIN, len(word_blocks))] + 1) * _BLOCK, columns) + 1,
        )
        for block in ((row + _BLOCK // 2) // _BLOCK for row in range(rows + 1))
    ]


def _blocks(sentences: Sequence[Words]) -> list[Words]:
    starts = range(0, len(sentences), _BLOCK)
    return [frozenset().union(*sentences[start : start + _BLOCK]) for start in starts]


def _best_path(
    band: Iterable[range], steps: dict[Shape, float], score: Callable[[int, int, Shape], float]
) -> list[Point]:
    """From (0, 0) to the band's far corner. `score` judges a step that ends at a point."""
    totals: list[dict[int, float]] = []
    shapes: list[dict[int, Shape]] = []
    for i, columns in enumerate(band):
        totals.append({} if i else {0: 0.0})
        shapes.append({})
        for j in columns:
            for shape, prior in steps.items():
                before = totals[i - shape[0]].get(j - shape[1]) if shape[0] <= i else None
                if before is not None:
                    total = before + prior + (score(i, j, shape) if all(shape) else 0)
                    if total > totals[i].get(j, -math.inf):
                        totals[i][j], shapes[i][j] = total, shape
    path = [(len(totals) - 1, max(totals[-1]))]
    while path[-1] != (0, 0):
        i, j = path[-1]
        path.append((i - shapes[i][j][0], j - shapes[i][j][1]))
    return path[::-1]
