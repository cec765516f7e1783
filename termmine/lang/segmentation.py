"""Where Chinese words begin and end, and how words behave around names and terms."""

from dataclasses import dataclass
from enum import IntEnum
from functools import lru_cache

import numpy as np

from termmine.parameters.arrays import Parameters, unpack_strings

LONGEST_WORD = 4
#: The number of every character that the vocabulary lacks, and of the edge of a text.
UNKNOWN = 0
#: Characters past the basic Han block share its last row.
CODE_POINTS = 0xA000


class Edge(IntEnum):
    """Where a word may stand. `Segmenter.edge_odds` has its log-odds against the average word's."""

    PRECEDES, FOLLOWS = 0, 1  # A name.
    OPENS, CLOSES, INSIDE = 2, 3, 4  # A phrase.
    PRECEDES_PERSON = 5


@dataclass(frozen=True, slots=True)
class Boundaries:
    """What each of the `len(text) + 1` gaps of a text would be like as a word boundary."""

    #: How much log-probability the best segmentation loses by breaking here.
    cost: list[float]
    word_before: list[int]
    word_after: list[int]


class Segmenter:
    """A unigram model of Chinese words, which splits text and prices each possible boundary."""

    def __init__(self, stored: Parameters) -> None:
        self.words = unpack_strings(stored["words"])
        self.numbers = dict(zip(self.words, range(len(self.words)), strict=True))
        self.log_probabilities: list[float] = stored["log_probabilities"].tolist()
        #: Each word's part of speech, as a small number.
        self.tags = stored["tags"]
        self.edge_odds = stored["habits" if "habits" in stored else "edge_odds"]  # As in format 1.
        #: By code point: its log-probability in ordinary text, a surname and a given name.
        self.characters = stored["characters"]
        self.boundaries = lru_cache(maxsize=2048)(self._boundaries)

    def segment(self, text: str, *, longest: int = LONGEST_WORD) -> list[str]:
        """The likeliest split of the text into words of at most `longest` characters."""
        lattice = [edge for edge in self._lattice(text) if edge[1] - edge[0] <= longest]
        _, last_word = self._best_paths(lattice, len(text))
        words, end = [], len(text)
        while end:
            start = end - len(self.words[last_word[end]])
            words.append(text[start:end])
            end = start
        return words[::-1]

    def log_probability(self, word: str) -> float:
        return self.log_probabilities[self.numbers.get(word, UNKNOWN)]

    def _boundaries(self, text: str) -> Boundaries:
        """Viterbi from both ends, which gives the best segmentation through every gap."""
        lattice, size = self._lattice(text), len(text)
        forward, word_before = self._best_paths(lattice, size)
        mirrored = [(size - end, size - start, word) for start, end, word in lattice[::-1]]
        backward, word_after = self._best_paths(mirrored, size)
        cost = [forward[-1] - a - b for a, b in zip(forward, backward[::-1], strict=True)]
        return Boundaries(cost, word_before, word_after[::-1])

    def _lattice(self, text: str) -> list[tuple[int, int, int]]:
        """The start, end and number of every word in the text, in order of start."""
        number_of = self.numbers.get
        lattice = []
        for start, character in enumerate(text):
            lattice.append((start, start + 1, number_of(character, UNKNOWN)))
            for end in range(start + 2, min(start + LONGEST_WORD, len(text)) + 1):
                if word := number_of(text[start:end]):
                    lattice.append((start, end, word))
        return lattice

    def _best_paths(
        self, lattice: list[tuple[int, int, int]], length: int
    ) -> tuple[list[float], list[int]]:
        best = [0.0] + [-np.inf] * length
        last_word = [UNKNOWN] * (length + 1)
        log_probabilities = self.log_probabilities
        for start, end, word in lattice:
            score = best[start] + log_probabilities[word]
            if score > best[end]:
                best[end], last_word[end] = score, word
        return best, last_word
