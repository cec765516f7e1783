"""Fitting the weights that rank a name's spans in a translated sentence.

The dev half of the key has only a few hundred names, most of them famous. So it is also copied
with names that no model has seen put in their places, and with some of those dropped.
"""

import random
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from termmine.evaluation.parallel import GoldSentence, read_gold_sentences
from termmine.formats.segments import Segment
from termmine.lang.folding import DOT
from termmine.manuscript.tagging import tag_names
from termmine.parallel.candidates import Span, find_choices
from termmine.parallel.extraction import WEIGHTS, tag_given_names
from termmine.parallel.known import GENERIC_ENDINGS
from termmine.parallel.renderings import Features, Rendering
from termmine.parameters.arrays import pack_strings, save_parameters
from termmine.training.names.pairs import Transliteration, clean, read_pairs

_COPIES = 6
#: What becomes of a planted name: its shares of being dropped, glossed, or given a form that has
#: nothing to do with its sound; and a full name's of losing its dot, or its given name.
_DROPPED, _GLOSSED, _UNSPELT, _UNDOTTED, _SHORTENED = 0.15, 0.05, 0.15, 0.1, 0.1
_PLANTED_WEIGHT, _MISMATCHED_WEIGHT = 0.4, 0.3
_PENALTY = 0.5
#: Where the penalty pulls the weights that so few sentences cannot settle. The rest go to zero.
_EXPECTED = {
    "known": 2.0,
    "known_phrase": 2.0,
    "known_rarity": 2.0,
    "cuts_dotted_name": -4.0,
    "generic_ending": 2.0,
    "glossed": 4.0,
    "missing_name_word": -2.0,
    "missing_ordinary_word": -2.0,
    "only_minor_words": -3.0,
    "pinyin": 4.0,
    "pinyin_character": -3.0,
    "pinyin_ordinary": -2.0,
    "pinyin_personal": 1.0,
    "recurring_support": 2.0,
    "translated_gain": 1.5,
}


@dataclass(frozen=True, slots=True)
class Example:
    """The first option is that the name has no span."""

    options: list[Features]
    right: list[bool]
    weight: float


def train_parallel(data: Path, folder: Path, *, seed: int = 0) -> Path:
    """Writes the weights to `folder`. They depend on the neural model, segmenter and glossary."""
    sentences = [sentence for sentence in read_gold_sentences(data) if sentence.half == "dev"]
    weights = fit_weights(list(make_examples(sentences, data, seed)))
    stored = {"features": pack_strings(weights), "weights": np.round(list(weights.values()), 3)}
    return save_parameters(folder, WEIGHTS, stored)


def make_examples(sentences: Sequence[GoldSentence], data: Path, seed: int) -> Iterator[Example]:
    yield from _examples(sentences, 1.0)
    yield from _examples(_mismatched(sentences), _MISMATCHED_WEIGHT)
    unseen = clean(list(read_pairs(data / "names" / "dev.tsv")))
    generator = random.Random(seed)
    for _ in range(_COPIES):
        yield from _examples(_with_planted_names(sentences, unseen, generator), _PLANTED_WEIGHT)


def _examples(sentences: Sequence[GoldSentence], weight: float) -> Iterator[Example]:
    segments = [Segment(each.id, each.english, each.chinese) for each in sentences]
    mentions = [tag_given_names(each.english, each.english_names) for each in sentences]
    for choice in find_choices(segments, mentions):
        sentence = sentences[choice.row]
        gold, _ = sentence.gold.get(choice.mention.text, (None, ""))
        right = [_is_right(span, gold, sentence) for span in choice.spans]
        if any(right) or gold == "":
            options = [{}, *(span.features for span in choice.spans)]
            yield Example(options, [not any(right), *right], weight)


def _is_right(span: Span, gold: str | None, sentence: GoldSentence) -> bool:
    form = sentence.chinese[span.start : span.end]
    if gold is not None:
        return form == gold and not any(map(_is_luck, span.pieces))
    # Where the key does not say which Chinese name it is, any that renders every word will do.
    missing = span.features["missing_name_word"] + span.features["missing_ordinary_word"]
    return form in sentence.chinese_names and not missing


def _is_luck(piece: Rendering) -> bool:
    """A form that only chance put among the spellings must not teach the model to trust them."""
    return piece.features.get("spelt_over_names", 0) < -0.5


def _mismatched(sentences: Sequence[GoldSentence]) -> list[GoldSentence]:
    """Every tagged name, against the Chinese of a sentence far away that does not have it."""
    middle = len(sentences) // 2
    others = [*sentences[middle:], *sentences[:middle]]
    tagged = tag_names([sentence.english for sentence in sentences])
    copies = []
    for sentence, other, mentions in zip(sentences, others, tagged, strict=True):
        names = [mention.text for mention in mentions if mention.text[:4] not in other.english]
        gold = dict.fromkeys(names, ("", ""))
        copies.append(
            GoldSentence("", sentence.english, other.chinese, dict.fromkeys(names, ""), gold=gold)
        )
    return copies


def _with_planted_names(
    sentences: Sequence[GoldSentence], unseen: Sequence[Transliteration], generator: random.Random
) -> list[GoldSentence]:
    slots = [list(_slots(sentence)) for sentence in sentences]
    uses = [english for own in slots for english, _ in own]
    stand_ins = {
        english: _stand_in(english, uses.count(english), unseen, generator) for english in uses
    }
    copies = []
    for sentence, own in zip(sentences, slots, strict=True):
        copy = replace(sentence, english_names={}, chinese_names={}, gold={})
        for english, chinese in own:
            name, form = stand_ins[english]
            if sentence.chinese_names[chinese] == "LOC":
                form += max(filter(chinese.endswith, ("", *GENERIC_ENDINGS)), key=len)
            written = f"{form}（{name}）" if generator.random() < _GLOSSED else form
            if generator.random() < _DROPPED:
                form, written = "", generator.choice(("他", "她", "其", ""))
            if english in copy.english and chinese in copy.chinese:
                copy = replace(
                    copy,
                    english=copy.english.replace(english, name),
                    chinese=copy.chinese.replace(chinese, written),
                )
                copy.english_names[name] = ""
                copy.gold[name] = form, ""
        copies.append(copy)
    return copies


def _slots(sentence: GoldSentence) -> Iterator[tuple[str, str]]:
    """People and places that stand at about the same point on both sides."""
    for tag in ("PER", "LOC"):
        english, chinese = (
            [name for name, own in names.items() if own == tag]
            for names in (sentence.english_names, sentence.chinese_names)
        )
        if len(english) == len(chinese):
            yield from zip(english, chinese, strict=True)


def _stand_in(
    english: str, uses: int, unseen: Sequence[Transliteration], generator: random.Random
) -> tuple[str, str]:
    given, last, other = generator.sample(unseen, 3)
    if " " not in english:
        unspelt = uses > 2 and generator.random() < _UNSPELT
        return last.word.title(), other.written if unspelt else last.written
    joint = "" if generator.random() < _UNDOTTED else DOT
    first = "" if generator.random() < _SHORTENED else given.written + joint
    unspelt = DOT in first and generator.random() < _UNSPELT / 3
    return f"{given.word} {last.word}".title(), first + (other if unspelt else last).written


def fit_weights(examples: Sequence[Example]) -> dict[str, float]:
    """Maximises the probability of each example's right options, taken together."""
    from scipy.optimize import minimize

    options = [option for example in examples for option in example.options]
    names = sorted({name for option in options for name in option})
    matrix = np.array([[option.get(name, 0) for name in names] for option in options], float)
    right = np.array([flag for example in examples for flag in example.right])
    sizes = [len(example.options) for example in examples]
    owner = np.repeat(np.arange(len(examples)), sizes)
    firsts = np.cumsum([0, *sizes[:-1]])
    centre = np.array([_EXPECTED.get(name, 0) for name in names])
    importance = np.array([example.weight for example in examples])

    def normalised(scores: NDArray[np.float64]) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        totals = np.logaddexp.reduceat(scores, firsts)
        return totals, np.exp(scores - totals[owner])

    def loss(weights: NDArray[np.float64]) -> tuple[float, NDArray[np.float64]]:
        scores = matrix @ weights
        every, expected = normalised(scores)
        wanted, observed = normalised(np.where(right, scores, -np.inf))
        value = importance @ (every - wanted) + _PENALTY * np.square(weights - centre).sum()
        slope = (importance[owner] * (expected - observed)) @ matrix
        return float(value), slope + 2 * _PENALTY * (weights - centre)

    fitted = minimize(loss, centre, jac=True, method="L-BFGS-B").x
    return dict(zip(names, fitted.tolist(), strict=True))
