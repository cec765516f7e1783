"""Fitting the glossary: IBM Model 1 over CC-CEDICT's entries and the pages' bracketed glosses."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from termmine.lang import cedict
from termmine.lang.cedict import senses
from termmine.lang.chinese import HAN_RUN
from termmine.lang.folding import fold_chinese
from termmine.lang.glosses import LATIN_RUN, Layout, windows_beside
from termmine.lang.names import name_key
from termmine.lang.segmentation import LONGEST_WORD, Segmenter, segment
from termmine.matching.words import CLASS_NOUNS, TITLES, looks_japanese
from termmine.models.translations import UNTRANSLATED, stem
from termmine.parameters.arrays import Parameters, pack_strings
from termmine.training.held_out import HeldOut
from termmine.training.ranking.augmentation import extra_examples
from termmine.training.words.segmenter import name_likeness

_ITERATIONS = 5
_LONGEST_GLOSS = 6
#: Characters of a page that are read for each English word of its gloss.
_CHARACTERS_A_WORD = 3
_MIN_PROBABILITY, _MIN_COUNT = 0.002, 0.2
_BACKGROUND_WEIGHT = 15
#: "Institute" mostly has a capital, and is an ordinary word all the same.
_LOWER_CASE_WEIGHT = 10


@dataclass(frozen=True, slots=True)
class _Translation:
    english: tuple[str, ...]
    chinese: tuple[str, ...]
    weight: float


def fit_translations(
    passages: Sequence[str],
    names: Iterable[tuple[str, str]],
    segmenter: Segmenter,
    unseen: HeldOut,
    all_keys: HeldOut,
) -> Parameters:
    """The train keys' glosses are left out too, or the ranker would overrate the glossary."""
    extras = {extra.question.name for extra in extra_examples(passages, all_keys)}
    pairs = [
        *_dictionary_pairs(segmenter, lambda head: head in extras or head in unseen),
        *_japanese_pairs(names, segmenter, all_keys),
        *_page_pairs(passages, segmenter, lambda run: run in extras or run in all_keys),
    ]
    case_balance: Counter[str] = Counter()
    for word in (word for pair in pairs for word in pair.english):
        case_balance[stem(name_key(word))] += _LOWER_CASE_WEIGHT if word.islower() else -1
    whole = {(stem(name_key(p.english[0])), *p.chinese) for p in pairs if len(p.english) == 1}
    table: dict[str, dict[str, float]] = defaultdict(dict)
    for key, form, probability, count in _model_one(pairs, segmenter):
        # A name's few entries say too little about which of their pieces is its own.
        recurs = count > 1 and len(form) > 1 and form not in CLASS_NOUNS + TITLES
        attested = case_balance[key] > 0 or (key, form) in whole or recurs
        if attested and probability >= _MIN_PROBABILITY and count >= _MIN_COUNT:
            table[key][form] = probability
    stems = sorted(table)
    forms = [pack_strings(table[key]) for key in stems]
    sizes = [(len(table[key]), len(packed)) for key, packed in zip(stems, forms, strict=True)]
    return {
        "stems": pack_strings(stems),
        "ordinary": np.array([case_balance[key] > 0 for key in stems]),
        "offsets": np.cumsum([(0, 0), *sizes], axis=0, dtype=np.int32),
        "forms": np.concatenate(forms),
        "probabilities": np.array([p for key in stems for p in table[key].values()], np.float16),
    }


def _content_words(text: str) -> tuple[str, ...]:
    words = "".join(c if c.isalnum() else " " for c in text).split()
    return tuple(word for word in words if word.lower() not in UNTRANSLATED and len(word) > 1)


def _dictionary_pairs(segmenter: Segmenter, skip: Callable[[str], bool]) -> Iterator[_Translation]:
    for entry in cedict.entries():
        headword = fold_chinese(entry.simplified)
        # A word in daily use is a likelier translation than a literary one.
        commonness = segmenter.log_probabilities[segmenter.numbers.get(headword, 0)]
        weight = float(np.clip(np.exp((commonness + 13) / 3), 0.3, 4))
        for head, _ in senses(entry) if HAN_RUN.fullmatch(headword) else ():
            english = _content_words(head)
            if not 0 < len(english) <= LONGEST_WORD or skip(head):
                continue
            if len(english) == 1:
                yield _Translation(
                    english, (headword if head.islower() else _bare(headword, segmenter),), weight
                )
            else:
                parts = segment(headword, segmenter, longest=max(1, min(3, len(headword) - 1)))
                yield _Translation(english, tuple(parts), weight / 2)


def _bare(headword: str, segmenter: Segmenter) -> str:
    """A spelt name without its class noun: 帕提亚 for 帕提亚人, but 美国人 as it is."""
    bare = min((headword.removesuffix(noun) for noun in CLASS_NOUNS), key=len)
    return bare if len(bare) > 1 and name_likeness(bare, segmenter).mean() > 0 else headword


def _japanese_pairs(
    names: Iterable[tuple[str, str]], segmenter: Segmenter, held_out: HeldOut
) -> Iterator[_Translation]:
    """Japanese names keep their characters, so they are looked up as words are, not spelt."""
    for english, chinese in sorted({(name_key(e).title(), fold_chinese(c)) for e, c in names}):
        is_word = english.isalpha() and looks_japanese(english) and HAN_RUN.fullmatch(chinese)
        if is_word and english not in held_out and name_likeness(chinese, segmenter).min() < 0:
            yield _Translation((english,), (chinese,), 1.0)


def _page_pairs(
    passages: Iterable[str], segmenter: Segmenter, skip: Callable[[str], bool]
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
            words = [
                w for run in HAN_RUN.findall(clause) for w in segment(run, segmenter, longest=3)
            ]
            yield _Translation(english, tuple(words), 0.6)


def _model_one(
    pairs: list[_Translation], segmenter: Segmenter
) -> Iterator[tuple[str, str, float, float]]:
    """Each stem and Chinese word with its probability and expected count, likeliest first.

    A Chinese word comes from one of the English words, or from ordinary text.
    """
    numbers: dict[tuple[str, str], int] = {}
    weights: list[float] = []
    links, tokens, background = [], [], []
    for pair in pairs:
        stems = [stem(name_key(word)) for word in pair.english]
        for form in pair.chinese:
            links += [numbers.setdefault((key, form), len(numbers)) for key in stems]
            tokens += [len(weights)] * len(stems)
            weights.append(pair.weight)
            background.append(segmenter.log_probabilities[segmenter.numbers.get(form, 0)])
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
