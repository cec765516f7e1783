"""Fitting the translation table: IBM Model 1 over CC-CEDICT and the pages' bracketed glosses."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import chain

import numpy as np

from termmine.evaluation.data import read_rows
from termmine.lang import cedict
from termmine.lang.cedict import senses
from termmine.lang.chinese import HAN_RUN
from termmine.lang.class_nouns import DETACHABLE_NOUNS
from termmine.lang.folding import fold_chinese
from termmine.lang.function_words import UNTRANSLATED
from termmine.lang.glosses import LATIN_RUN, Layout, windows_beside
from termmine.lang.names import name_key
from termmine.lang.romanisation import looks_japanese
from termmine.lang.segmentation import LONGEST_WORD, Segmenter
from termmine.lang.titles import CHINESE_TITLES
from termmine.models.folder import Models
from termmine.models.words.translations import headword_of
from termmine.parameters.arrays import Parameters, pack_strings
from termmine.parameters.form_lists import pack_form_lists
from termmine.training.ranking.augmentation import extra_examples
from termmine.training.training_data import TrainingData
from termmine.training.words.segmenter import name_likeness

_ITERATIONS = 5
_LONGEST_GLOSS = 6
#: Characters of a page that are read for each English word of its gloss.
_CHARACTERS_A_WORD = 3
_MIN_PROBABILITY, _MIN_COUNT = 0.002, 0.2
_BACKGROUND_WEIGHT = 15


@dataclass(frozen=True, slots=True)
class _Translation:
    english: tuple[str, ...]
    chinese: tuple[str, ...]
    weight: float


def fit_translations(data: TrainingData, models: Models) -> dict[str, Parameters]:
    """The train names' glosses are left out too, or the ranker would overrate the table."""
    extras = {extra.question.name for extra in extra_examples(data.passages, data.gold_names)}
    pairs = [
        *_dictionary_pairs(models, lambda head: head in extras or head in data.unseen_names),
        *_japanese_pairs(data, models),
        *_page_pairs(data.passages, models, lambda run: run in extras or run in data.gold_names),
    ]
    words = {name_key(word) for pair in pairs for word in pair.english}
    headwords = {word: headword_of(word, models.vocabulary) for word in words}
    pairs = [replace(p, english=tuple(headwords[name_key(w)] for w in p.english)) for p in pairs]
    ordinary = {headwords[word] for word in words if models.vocabulary.is_ordinary(word)}
    whole = {(*pair.english, *pair.chinese) for pair in pairs if len(pair.english) == 1}
    table: dict[str, dict[str, float]] = defaultdict(dict)
    for headword, form, probability, count in _model_one(pairs, models.segmenter):
        # A name's few entries say too little about which of their pieces is its own.
        recurs = count > 1 and len(form) > 1 and form not in DETACHABLE_NOUNS + CHINESE_TITLES
        attested = headword in ordinary or (headword, form) in whole or recurs
        if attested and probability >= _MIN_PROBABILITY and count >= _MIN_COUNT:
            table[headword][form] = probability
    return {"translations.npz": _packed(dict(sorted(table.items())))}


def _packed(table: dict[str, dict[str, float]]) -> Parameters:
    return {
        "headwords": pack_strings(table),
        **pack_form_lists(map(list, table.values())),
        "probabilities": np.array([p for own in table.values() for p in own.values()], np.float16),
    }


def _content_words(text: str) -> tuple[str, ...]:
    words = "".join(c if c.isalnum() else " " for c in text).split()
    return tuple(word for word in words if word.lower() not in UNTRANSLATED and len(word) > 1)


def _dictionary_pairs(models: Models, skip: Callable[[str], bool]) -> Iterator[_Translation]:
    for entry in cedict.entries():
        headword = fold_chinese(entry.simplified)
        # A word in daily use is a likelier translation than a literary one.
        commonness = models.segmenter.log_probability(headword)
        weight = float(np.clip(np.exp((commonness + 13) / 3), 0.3, 4))
        for head, _ in senses(entry) if HAN_RUN.fullmatch(headword) else ():
            english = _content_words(head)
            if not 0 < len(english) <= LONGEST_WORD or skip(head):
                continue
            if len(english) == 1:
                form = headword if head.islower() else _bare(headword, models)
                yield _Translation(english, (form,), weight)
            else:
                parts = models.segmenter.segment(
                    headword, longest=max(1, min(3, len(headword) - 1))
                )
                yield _Translation(english, tuple(parts), weight / 2)


def _bare(headword: str, models: Models) -> str:
    """A spelt name without its class noun: 帕提亚 for 帕提亚人, but 美国人 as it is."""
    bare = min((headword.removesuffix(noun) for noun in DETACHABLE_NOUNS), key=len)
    is_spelt = len(bare) > 1 and name_likeness(bare, models.segmenter, models).mean() > 0
    return bare if is_spelt else headword


def _japanese_pairs(data: TrainingData, models: Models) -> Iterator[_Translation]:
    """Japanese names keep their characters, so they are looked up as words are, not spelt."""
    rows = read_rows(data.folder / "names" / "train.tsv", "english", "chinese")
    for word, form in sorted({(name_key(r["english"]), fold_chinese(r["chinese"])) for r in rows}):
        if looks_japanese([word]) and HAN_RUN.fullmatch(form):
            is_unspelt = name_likeness(form, models.segmenter, models).min() < 0
            if is_unspelt and word.title() not in data.gold_names:
                yield _Translation((word,), (form,), 1.0)


def _page_pairs(
    passages: Iterable[str], models: Models, skip: Callable[[str], bool]
) -> Iterator[_Translation]:
    glosses = set()
    for text in passages:
        for run in LATIN_RUN.finditer(text):
            if text[max(0, run.start() - 1) : run.start()] not in ("（", "("):
                continue
            english = _content_words(run[0])
            if not 0 < len(english) <= _LONGEST_GLOSS or run[0].isupper() or skip(run[0]):
                continue
            for window in windows_beside(text, *run.span()):
                if window.layout is Layout.BRACKET and not window.follows:
                    clause = fold_chinese(text[window.start : window.end])
                    glosses.add((english, clause[-_CHARACTERS_A_WORD * len(english) - 1 :]))
    for english, clause in sorted(glosses):
        if "·" not in clause:
            runs = (models.segmenter.segment(run, longest=3) for run in HAN_RUN.findall(clause))
            yield _Translation(english, tuple(chain.from_iterable(runs)), 0.6)


def _model_one(
    pairs: list[_Translation], segmenter: Segmenter
) -> Iterator[tuple[str, str, float, float]]:
    """Each headword and Chinese word with its probability and expected count, likeliest first.

    A Chinese word comes from one of the English words, or from ordinary text.
    """
    numbers: dict[tuple[str, str], int] = {}
    weights: list[float] = []
    links, tokens, background = [], [], []
    for pair in pairs:
        for form in pair.chinese:
            links += [numbers.setdefault((key, form), len(numbers)) for key in pair.english]
            tokens += [len(weights)] * len(pair.english)
            weights.append(pair.weight)
            background.append(segmenter.log_probability(form))
    link, token = np.array(links), np.array(tokens)
    stem_of = np.unique([key for key, _ in numbers], return_inverse=True)[1]
    probability = np.full(len(numbers), 0.01)
    for _ in range(_ITERATIONS):
        total = np.bincount(token, probability[link]) + _BACKGROUND_WEIGHT * np.exp(background)
        counts = np.bincount(link, probability[link] * (np.array(weights) / total)[token])
        # The added count keeps a word seen once from claiming its neighbours for certain.
        probability = counts / (np.bincount(stem_of, counts)[stem_of] + 1)
    for (key, form), number in sorted(numbers.items(), key=lambda item: -probability[item[1]]):
        yield key, form, float(probability[number]), float(counts[number])
