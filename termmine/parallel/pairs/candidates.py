"""A name's possible Chinese spans: chains of renderings, each with the features that rank it."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from heapq import nlargest
from itertools import pairwise

from termmine.formats.bitexts.segments import Segment
from termmine.lang.class_nouns import PLACE_NOUNS
from termmine.lang.folding import DOT
from termmine.lang.names import name_key
from termmine.manuscript.tagging import TaggedName
from termmine.matching.matcher import prepare_spellings
from termmine.models.folder import Models
from termmine.parallel.pairs.recurrence import Recurrence
from termmine.parallel.pairs.renderings import (
    Features,
    NameWord,
    Rendering,
    find_renderings,
    glossed_renderings,
    may_be_spelt,
    name_words,
    recurring_renderings,
)
from termmine.parallel.pairs.sentence import ChineseSentence

Chain = tuple[Rendering, ...]

#: What may stand between the parts of a name, an initial included: 约翰·F·肯尼迪.
_JOINT = re.compile(rf" ?[{DOT}.\-–—－] ?(?:[A-Z][{DOT}. ]{{1,3}})*| ")
_BATCH = 100
_BEAM = 30
_LONGEST_CHAIN = 8


@dataclass(frozen=True, slots=True)
class SpanReading:
    """One reading of where the name is. Several readings may have the same start and end."""

    start: int
    end: int
    renderings: Chain
    features: Features


@dataclass(frozen=True, slots=True)
class SpanChoice:
    """A name in a segment, and the spans that it may have there."""

    row: int
    name: TaggedName
    words: list[NameWord]
    spans: list[SpanReading]


class ChoiceFinder:
    """Lists, for each name of a translated text, the spans that may be its form."""

    def __init__(
        self, segments: Sequence[Segment], names: Sequence[Sequence[TaggedName]], models: Models
    ) -> None:
        self._segments, self._models = segments, models
        self._named = [{name.text: name for name in reversed(own)} for own in names]
        self._recurrence = Recurrence(
            [segment.chinese for segment in segments], (map(name_key, own) for own in self._named)
        )
        #: The rows whose names the neural model reads at once.
        self.batches = [range(len(names))[at : at + _BATCH] for at in range(0, len(names), _BATCH)]

    def __iter__(self) -> Iterator[SpanChoice]:
        return (choice for rows in self.batches for choice in self.choices_in(rows))

    def choices_in(self, rows: range) -> Iterator[SpanChoice]:
        """One for each different name of each segment, unless it is left in Latin letters."""
        named = [
            (row, name, words, sentence)
            for row in rows
            if self._named[row]
            for sentence in [ChineseSentence(self._segments[row], self._models)]
            for name in sorted(self._named[row].values(), key=lambda name: name.start)
            for words in [name_words(name.text, self._models.vocabulary)]
            if not is_left_in_latin(words, sentence)
        ]
        spoken = (w for *_, words, sentence in named for w in words if may_be_spelt(w, sentence))
        prepare_spellings((word.letters for word in spoken), self._models)
        for row, name, words, sentence in named:
            renderings = _renderings(name, words, sentence, self._recurrence, row)
            spans = [
                SpanReading(
                    chain[0].start, end, chain, _features(chain, end, name, words, sentence)
                )
                for chain in _chains(renderings, sentence.text)
                for end in _ends(chain[-1].end, sentence.text)
            ]
            yield SpanChoice(row, name, words, spans)


def is_left_in_latin(words: Sequence[NameWord], sentence: ChineseSentence) -> bool:
    """A gloss in brackets does not count, since the Chinese form stands before it."""
    keys = (name_key(word.text).split() for word in words if not word.minor and word.text != "I")
    return any(sentence.latin_words.issuperset(key) for key in keys)


def _renderings(
    name: TaggedName,
    words: Sequence[NameWord],
    sentence: ChineseSentence,
    recurrence: Recurrence,
    row: int,
) -> list[Rendering]:
    # A lone "Government" or "Century" is a name only if it is rendered as one.
    renderings = find_renderings(words, sentence, by_meaning=len(words) > 1 or not name.ordinary)
    key = name_key(name.text)
    if not name.ordinary and not any(map(_is_convincing, renderings)):
        renderings += recurring_renderings(len(words), recurrence.spans(key, row, sentence))
    if gloss := sentence.glosses.get(key):
        renderings += glossed_renderings(len(words), gloss, sentence)
    return renderings


def _is_convincing(rendering: Rendering) -> bool:
    return any(rendering.features.get(each, 0) > 1 for each in ("spelt_over_names", "known_rarity"))


def _chains(renderings: Sequence[Rendering], text: str) -> Iterator[Chain]:
    """Neighbouring renderings for different words, in any order: Bank of Wales is 威尔士银行."""
    starting: dict[int, list[Rendering]] = defaultdict(list)
    for rendering in renderings:
        starting[rendering.start].append(rendering)

    def longer(chains: Iterable[Chain]) -> Iterator[Chain]:
        for chain in chains:
            used = {position for rendering in chain for position in rendering.words}
            joint = _JOINT.match(text, chain[-1].end)
            for rendering in starting.get(joint.end() if joint else chain[-1].end, ()):
                if used.isdisjoint(rendering.words):
                    yield (*chain, rendering)

    chains: list[Chain] = [(rendering,) for rendering in renderings]
    for _ in range(_LONGEST_CHAIN):
        anchored = (chain for chain in chains if any("tied" not in p.features for p in chain))
        yield from nlargest(_BEAM, anchored, key=_strength)
        chains = nlargest(4 * _BEAM, longer(chains), key=_strength)


def _strength(chain: Chain) -> float:
    return sum(rendering.strength for rendering in chain)


def _ends(end: int, text: str) -> list[int]:
    return [end, *(end + len(ending) for ending in PLACE_NOUNS if text.startswith(ending, end))]


def _features(
    chain: Chain, end: int, name: TaggedName, words: Sequence[NameWord], sentence: ChineseSentence
) -> Features:
    features: Features = defaultdict(float)
    for rendering in chain:
        for feature, value in rendering.features.items():
            features[feature] += value
    start = chain[0].start
    english_place = (name.start + name.end) / 2 / len(sentence.segment.english)
    return {
        **features,
        **_coverage(chain, words),
        **_edges(
            start, end, sum(len(rendering.words) for rendering in chain) < len(words), sentence
        ),
        "any": 1,
        "ordinary_name": all(word.ordinary for word in words),
        "generic_ending": end > chain[-1].end,
        "distance": abs(english_place - (start + end) / 2 / len(sentence.text)),
        "spoken_for": sum(sentence.spoken_for[start:end]) / (end - start),
        "glossed": end == sentence.glosses.get(name_key(name.text)),
    }


def _coverage(chain: Chain, words: Sequence[NameWord]) -> Features:
    used = {position for rendering in chain for position in rendering.words}
    missing = [word for at, word in enumerate(words) if at not in used and not word.minor]
    joints = list(pairwise(chain))
    return {
        "missing_name_word": sum(not word.ordinary for word in missing),
        "missing_ordinary_word": sum(word.ordinary for word in missing),
        "missing_last_word": len(words) - 1 not in used,
        "only_minor_words": all(words[at].minor or words[at].generic for at in used),
        "reordered": sum(
            left.words[0] > right.words[0] and not words[right.words[0]].ordinary
            for left, right in joints
        ),
        "joined_by_dot": sum(left.end < right.start for left, right in joints),
        "joined_directly": sum(left.end == right.start for left, right in joints),
    }


def _edges(start: int, end: int, partial: bool, sentence: ChineseSentence) -> Features:
    before, after = sentence.has_han_at(start - 1), sentence.has_han_at(end)
    dotted = DOT in (sentence.text[start - 1 : start], sentence.text[end : end + 1])
    return {
        "left_break_cost": min(sentence.break_cost[start], 8) / 4,
        "right_break_cost": min(sentence.break_cost[end], 8) / 4,
        "left_punctuation": not before,
        "right_punctuation": not after,
        "left_precedes_name": before and float(sentence.precedes_name[start]),
        "right_follows_name": after and float(sentence.follows_name[end]),
        "left_name_like": before and sentence.name_like[start - 1] / 3,
        "right_name_like": after and sentence.last_like[end] / 3,
        "left_spoken_for": before and sentence.spoken_for[start - 1],
        "right_spoken_for": sentence.spoken_for[end],
        "cuts_dotted_name": dotted and partial,
    }
