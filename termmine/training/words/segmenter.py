"""Fitting the segmenter: jieba's word list, with each word's edge odds counted on the pages."""

import re
import warnings
from collections import Counter
from importlib.resources import files

import numpy as np
from numpy.typing import NDArray

from termmine.lang.chinese import HAN_RUN
from termmine.lang.folding import DOT, fold_chinese
from termmine.lang.glosses import CLOSERS, OPENERS
from termmine.lang.segmentation import CODE_POINTS, LONGEST_WORD, UNKNOWN, Edge, Segmenter
from termmine.models.folder import Models
from termmine.parameters.arrays import Floats, Parameters, pack_strings
from termmine.training.training_data import TrainingData

#: jieba's parts of speech, by prefix; the first that fits wins, and the rest share number 0.
_TAGS = ("", "nr", "ns", "nt", "nz", "vn", "n", "v", "a", "b", "c", "d", "f", "j", "l", "m", "p")
_TAGS_OF_FUNCTION_WORDS = ("q", "r", "t", "u")
_MIN_FREQUENCY = 10
_PRIOR_COUNT = 20
_NAME_AHEAD = re.compile(" ?[A-Za-z“「《]")
_NAME_BEHIND = re.compile(f"[A-Za-z”」》{re.escape(CLOSERS)}] ?$")
_OPENS_PHRASE, _CLOSES_PHRASE = tuple("“「《、"), tuple("”」》、" + OPENERS)
_LONGEST_PHRASE = 10
#: A third of the pages is plenty.
_SAMPLE_STEP = 3


def fit_segmenter(data: TrainingData, models: Models) -> dict[str, Parameters]:
    listed = _word_list()
    kept = {w: entry for w, entry in listed.items() if entry[0] >= _MIN_FREQUENCY or len(w) == 1}
    words = ["\ufffd", *kept]
    frequencies = np.array([1, *(frequency for frequency, _ in kept.values())], np.float64)
    texts = [fold_chinese(p) for p in data.passages[::_SAMPLE_STEP] if p not in data.unseen_names]
    stored: Parameters = {
        "words": pack_strings(words),
        "log_probabilities": np.log(frequencies / frequencies.sum()),
        "tags": np.array([0, *(_tag_number(tag) for _, tag in kept.values())], np.uint8),
        "edge_odds": np.zeros(0),
        "characters": _character_models(texts, listed),
    }
    seen, at_edges = _count_edges(texts, Segmenter(stored), models)
    mixed = (frequencies / frequencies.sum() + seen / seen.sum()) / 2
    stored["log_probabilities"] = np.log(mixed).astype(np.float16)
    stored["edge_odds"] = _log_odds(at_edges, seen, stored["tags"])
    return {"segmenter.npz": stored}


def _word_list() -> dict[str, tuple[int, str]]:
    with warnings.catch_warnings(action="ignore"):
        lines = files("jieba").joinpath("dict.txt").read_text("utf-8").splitlines()
    return {
        word: (int(frequency), tag)
        for word, frequency, tag in map(str.split, lines)
        if len(word) <= LONGEST_WORD and HAN_RUN.fullmatch(word) and fold_chinese(word) == word
    }


def _tag_number(tag: str) -> int:
    prefixes = enumerate(_TAGS + _TAGS_OF_FUNCTION_WORDS)
    return next((number for number, prefix in prefixes if prefix and tag.startswith(prefix)), 0)


def _character_models(texts: list[str], listed: dict[str, tuple[int, str]]) -> Floats:
    people = [word for word, (_, tag) in listed.items() if tag == "nr" and len(word) == 3]
    samples = (
        "".join(run for text in texts for run in HAN_RUN.findall(text)),
        "".join(name[0] for name in people),
        "".join(name[1:] for name in people),
    )
    counts = np.full((CODE_POINTS, len(samples)), 0.2)
    for column, sample in enumerate(samples):
        for character, count in Counter(sample).items():
            counts[min(ord(character), CODE_POINTS - 1), column] += count
    return np.asarray(np.log(counts / counts.sum(axis=0)), np.float16)


def _count_edges(texts: list[str], segmenter: Segmenter, models: Models) -> tuple[Floats, Floats]:
    """Latin words and quotations stand in for names, since their edges need no labelling."""
    seen: Counter[int] = Counter()
    at_edges: Counter[tuple[int, int]] = Counter()
    for text in texts:
        for run in HAN_RUN.finditer(text):
            words = [segmenter.numbers.get(word, 0) for word in segmenter.segment(run[0])]
            seen.update(words)
            before, after = text[max(0, run.start() - 2) : run.start()], text[run.end() :][:2]
            opens, closes = before.endswith(_OPENS_PHRASE), after.startswith(_CLOSES_PHRASE)
            at_edges[words[-1], Edge.PRECEDES] += bool(_NAME_AHEAD.match(after))
            at_edges[words[0], Edge.FOLLOWS] += bool(_NAME_BEHIND.search(before))
            at_edges[words[0], Edge.OPENS] += opens
            at_edges[words[-1], Edge.CLOSES] += closes
            if after.startswith(DOT) and not before.endswith(DOT):
                at_edges[
                    _word_before_given_name(words, segmenter, models), Edge.PRECEDES_PERSON
                ] += 1
            if opens and closes and len(run[0]) <= _LONGEST_PHRASE:
                at_edges.update((word, Edge.INSIDE) for word in words)
    del at_edges[UNKNOWN, Edge.PRECEDES_PERSON]
    numbers = range(len(segmenter.words))
    table = [[at_edges[word, edge] for edge in Edge] for word in numbers]
    return np.array([seen[word] for word in numbers], float), np.array(table, float)


def _word_before_given_name(words: list[int], segmenter: Segmenter, models: Models) -> int:
    """In 发言人约翰·, the last word that is not made of the characters of names."""
    likeness = {w: name_likeness(segmenter.words[w], segmenter, models) for w in words[-2::-1]}
    return next((word for word, own in likeness.items() if own.mean() < 0), UNKNOWN)


def name_likeness(text: str, segmenter: Segmenter, models: Models) -> Floats:
    """How much likelier each character is in a transliterated name than in ordinary text."""
    rows = [min(ord(character), CODE_POINTS - 1) for character in text]
    return np.asarray(models.name_characters.of(text)[0] - segmenter.characters[rows, 0])


def _log_odds(at_edges: Floats, seen: Floats, tags: NDArray[np.uint8]) -> Floats:
    """A rare word takes the odds of its part of speech."""
    average = at_edges.sum(axis=0) / seen.sum()
    by_tag = np.stack([np.bincount(tags, column) for column in at_edges.T], axis=1)
    prior = (by_tag + average) / (np.bincount(tags, seen)[:, None] + 1)
    rates = (at_edges + _PRIOR_COUNT * prior[tags]) / (seen[:, None] + _PRIOR_COUNT)
    # Rounding costs nothing that the ranker can tell, and lets the file compress.
    return np.asarray(np.round(np.log(rates / average), 1), np.float16)
