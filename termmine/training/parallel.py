"""Fitting the weights that rank a name's spans in a translated sentence.

The dev half of the gold text has only a few hundred names, most of them famous. So it is also
copied with names that no model has seen put in their places, and with some of those dropped.
"""

import random
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from termmine.evaluation.parallel import GoldSentence, read_gold_sentences
from termmine.formats.bitexts.segments import Segment
from termmine.lang.class_nouns import PLACE_NOUNS
from termmine.lang.folding import DOT
from termmine.manuscript.tagging import tag_names
from termmine.models.folder import Models
from termmine.parallel.pairs.candidates import ChoiceFinder, SpanReading
from termmine.parallel.pairs.extraction import likeliest_pairs, tag_given_names, tag_segments
from termmine.parallel.pairs.renderings import Features, Rendering
from termmine.parameters.arrays import Parameters, pack_weights
from termmine.training.log_linear import Choices, as_columns, fit_named_weights
from termmine.training.names.pairs import Transliteration, clean, read_pairs
from termmine.training.training_data import TrainingData

_COPIES = 6
#: What becomes of a planted name: its shares of being dropped, glossed, or given a form that has
#: nothing to do with its sound; and a full name's of losing its dot, or its given name.
_DROPPED, _GLOSSED, _UNSPELT, _UNDOTTED, _SHORTENED = 0.15, 0.05, 0.15, 0.1, 0.1
_PLANTED_WEIGHT, _MISMATCHED_WEIGHT = 0.4, 0.3
_PENALTY = 1.0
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


def fit_parallel(data: TrainingData, models: Models) -> dict[str, Parameters]:
    texts = _texts(data, random.Random(data.seed), models)
    examples = [(own, weight) for text, weight in texts for own in _examples(text, models)]
    rows = [(n, *span, weight) for n, (own, weight) in enumerate(examples) for span in own]
    question, features, right, importance = zip(*rows, strict=True)
    choices = Choices(np.array(question), np.array(right), np.array(importance))
    weights = fit_named_weights(as_columns(features), choices, _PENALTY, _EXPECTED)
    return {"parallel.npz": pack_weights(weights)}


def fit_calibration(data: TrainingData, models: Models) -> dict[str, Parameters]:
    """On the tagger's names, and on other planted ones than those that the weights have seen."""
    rows = []
    for sentences, weight in _texts(data, random.Random(data.seed + 1), models):
        segments = [Segment(str(n), each.english, each.chinese) for n, each in enumerate(sentences)]
        for pair in likeliest_pairs(segments, tag_segments(segments, models), models):
            if (right := sentences[int(pair.segment.id)].bears_out(pair)) is not None:
                rows.append((pair.signals, right, weight))
    signals, labels, importance = zip(*rows, strict=True)
    choices = Choices(np.arange(len(rows)), np.array(labels), np.array(importance))
    weights = fit_named_weights(as_columns(signals), choices, _PENALTY, {"log_odds": 1})
    return {"pairs.npz": pack_weights(weights)}


def _texts(
    data: TrainingData, generator: random.Random, models: Models
) -> list[tuple[Sequence[GoldSentence], float]]:
    """The dev half and its copies, with how much each counts."""
    sentences = [each for each in read_gold_sentences(data.folder) if each.half == "dev"]
    unseen = clean(list(read_pairs(data.folder / "names" / "dev.tsv")))
    planted = [_with_planted_names(sentences, unseen, generator) for _ in range(_COPIES)]
    return [
        (sentences, 1.0),
        (_mismatched(sentences, models), _MISMATCHED_WEIGHT),
        *((text, _PLANTED_WEIGHT) for text in planted),
    ]


def _examples(
    sentences: Sequence[GoldSentence], models: Models
) -> Iterator[list[tuple[Features, bool]]]:
    """For each name that the gold text settles, its spans' features and which are right."""
    segments = [Segment(each.id, each.english, each.chinese) for each in sentences]
    names = [tag_given_names(each.english, each.english_names) for each in sentences]
    for choice in ChoiceFinder(segments, names, models):
        sentence = sentences[choice.row]
        gold, _ = sentence.gold.get(choice.name.text, (None, ""))
        spans = [(span.features, _is_right(span, gold, sentence)) for span in choice.spans]
        if gold == "" or any(right for _, right in spans):
            yield spans


def _is_right(span: SpanReading, gold: str | None, sentence: GoldSentence) -> bool:
    form = sentence.chinese[span.start : span.end]
    if gold is not None:
        return form == gold and not any(map(_is_luck, span.renderings))
    # Where the gold text does not say which Chinese name it is, any that renders every word does.
    missing = span.features["missing_name_word"] + span.features["missing_ordinary_word"]
    return form in sentence.chinese_names and not missing


def _is_luck(rendering: Rendering) -> bool:
    """A form that only chance put among the spellings must not teach the model to trust them."""
    return rendering.features.get("spelt_over_names", 0) < -0.5


def _mismatched(sentences: Sequence[GoldSentence], models: Models) -> list[GoldSentence]:
    """Every tagged name, against the Chinese of a sentence far away that does not have it."""
    middle = len(sentences) // 2
    others = [*sentences[middle:], *sentences[:middle]]
    tagged = tag_names([sentence.english for sentence in sentences], models.vocabulary)
    copies = []
    for sentence, other, own in zip(sentences, others, tagged, strict=True):
        names = [name.text for name in own if name.text[:4] not in other.english]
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
                form += max(filter(chinese.endswith, ("", *PLACE_NOUNS)), key=len)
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
