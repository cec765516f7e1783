"""Where Chinese words begin and end, and how words behave around names and terms."""

from dataclasses import dataclass
from functools import cache, lru_cache

import numpy as np
from numpy.typing import NDArray

from termmine.parameters.arrays import Parameters, load_parameters, unpack_strings

LONGEST_WORD = 4
#: The number of every character that the vocabulary lacks, and of the edge of a text.
UNKNOWN = 0
#: The columns of `Segmenter.habits`, each a log-odds against the average word.
EDGE_ODDS = (
    "precedes_name",
    "follows_name",
    "opens_phrase",
    "closes_phrase",
    "inside_phrase",
    "precedes_person",
)
#: The columns of `Segmenter.characters`, each a log-probability.
CHARACTER_MODELS = ("text", "surname", "given_name")
#: Characters past the basic Han block share its last row.
CODE_POINTS = 0xA000


@dataclass(frozen=True, slots=True, eq=False)
class Segmenter:
    words: list[str]
    numbers: dict[str, int]
    log_probabilities: list[float]
    #: Each word's part of speech, as a small number.
    tags: NDArray[np.uint8]
    habits: NDArray[np.float16]
    characters: NDArray[np.float16]


@dataclass(frozen=True, slots=True)
class Boundaries:
    """What each of the `len(text) + 1` gaps of a text would be like as a word boundary."""

    #: How much log-probability the best segmentation loses by breaking here.
    cost: list[float]
    word_before: list[int]
    word_after: list[int]


@cache
def load_segmenter() -> Segmenter:
    return segmenter_from(load_parameters("segmenter"))


def segmenter_from(stored: Parameters) -> Segmenter:
    words = unpack_strings(stored["words"])
    return Segmenter(
        words,
        dict(zip(words, range(len(words)), strict=True)),
        stored["log_probabilities"].tolist(),
        stored["tags"],
        stored["habits"],
        stored["characters"],
    )


@lru_cache(maxsize=2048)
def boundaries(text: str, segmenter: Segmenter) -> Boundaries:
    """Viterbi from both ends, which gives the best segmentation through every gap."""
    lattice = word_lattice(text, segmenter)
    forward, word_before = _best_paths(lattice, len(text), segmenter)
    mirrored = [(len(text) - end, len(text) - start, word) for start, end, word in lattice[::-1]]
    backward, word_after = _best_paths(mirrored, len(text), segmenter)
    cost = [forward[-1] - left - right for left, right in zip(forward, backward[::-1], strict=True)]
    return Boundaries(cost, word_before, word_after[::-1])


def word_lattice(text: str, segmenter: Segmenter) -> list[tuple[int, int, int]]:
    """The start, end and number of every word in the text, in order of start."""
    number_of = segmenter.numbers.get
    lattice = []
    for start, character in enumerate(text):
        lattice.append((start, start + 1, number_of(character, UNKNOWN)))
        for end in range(start + 2, min(start + LONGEST_WORD, len(text)) + 1):
            if word := number_of(text[start:end]):
                lattice.append((start, end, word))
    return lattice


def _best_paths(
    lattice: list[tuple[int, int, int]], length: int, segmenter: Segmenter
) -> tuple[list[float], list[int]]:
    best = [0.0] + [-np.inf] * length
    last_word = [UNKNOWN] * (length + 1)
    log_probabilities = segmenter.log_probabilities
    for start, end, word in lattice:
        score = best[start] + log_probabilities[word]
        if score > best[end]:
            best[end], last_word[end] = score, word
    return best, last_word


def segment(text: str, segmenter: Segmenter, *, longest: int = LONGEST_WORD) -> list[str]:
    """The likeliest split of the text into words of at most `longest` characters."""
    lattice = [edge for edge in word_lattice(text, segmenter) if edge[1] - edge[0] <= longest]
    _, last_word = _best_paths(lattice, len(text), segmenter)
    words, end = [], len(text)
    while end:
        start = end - len(segmenter.words[last_word[end]])
        words.append(text[start:end])
        end = start
    return words[::-1]
