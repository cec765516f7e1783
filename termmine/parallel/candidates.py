"""A name's possible Chinese spans: chains of pieces, each with the features that rank it."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from heapq import nlargest
from itertools import pairwise

from termmine.formats.segments import Segment
from termmine.lang.folding import DOT
from termmine.lang.names import name_key
from termmine.manuscript.tagging import TaggedName
from termmine.parallel.known import GENERIC_ENDINGS
from termmine.parallel.recurrence import Recurrence
from termmine.parallel.renderings import (
    Features,
    NameWord,
    Rendering,
    find_pieces,
    glossed_pieces,
    name_words,
    prepare_spellings,
    recurring_pieces,
)
from termmine.parallel.sentence import Sentence

Chain = tuple[Rendering, ...]

#: What may stand between the parts of a name, an initial included: 约翰·F·肯尼迪.
_JOINT = re.compile(rf" ?[{DOT}.\-–—－] ?(?:[A-Z][{DOT}. ]{{1,3}})*| ")
#: Segments whose names the neural model reads at once.
_BATCH = 50
_BEAM = 30
_LONGEST_CHAIN = 8


@dataclass(frozen=True, slots=True)
class Span:
    """One reading of where the name is. Several readings may have the same start and end."""

    start: int
    end: int
    pieces: Chain
    features: Features


@dataclass(frozen=True, slots=True)
class Choice:
    """A name in a segment, and the spans that it may have there."""

    row: int
    mention: TaggedName
    words: list[NameWord]
    spans: list[Span]


def find_choices(
    segments: Sequence[Segment], mentions: Sequence[Sequence[TaggedName]]
) -> Iterator[Choice]:
    """One for each different name of each segment, unless it is left in Latin letters."""
    named = [{mention.text: mention for mention in reversed(own)} for own in mentions]
    recurrence = Recurrence(
        [segment.chinese for segment in segments],
        (map(name_key, own) for own in named),
    )
    for row, segment in enumerate(segments):
        if row % _BATCH == 0:
            prepare_spellings(name for own in named[row : row + _BATCH] for name in own)
        if not named[row]:
            continue
        sentence = Sentence(segment)
        for mention in sorted(named[row].values(), key=lambda mention: mention.start):
            words = name_words(mention.text)
            if is_left_in_latin(words, sentence):
                continue
            pieces = _pieces(mention, words, sentence, recurrence, row)
            spans = [
                Span(chain[0].start, end, chain, _features(chain, end, mention, words, sentence))
                for chain in _chains(pieces, sentence.text)
                for end in _ends(chain[-1].end, sentence.text)
            ]
            yield Choice(row, mention, words, spans)


def is_left_in_latin(words: Sequence[NameWord], sentence: Sentence) -> bool:
    """A gloss in brackets does not count, since the Chinese form stands before it."""
    keys = (name_key(word.text).split() for word in words if not word.minor and word.text != "I")
    return any(sentence.latin_words.issuperset(key) for key in keys)


def _pieces(
    mention: TaggedName,
    words: Sequence[NameWord],
    sentence: Sentence,
    recurrence: Recurrence,
    row: int,
) -> list[Rendering]:
    # A lone "Government" or "Century" is a name only if it is rendered as one.
    pieces = find_pieces(words, sentence, by_meaning=len(words) > 1 or not mention.ordinary)
    key = name_key(mention.text)
    if not mention.ordinary and not any(map(_is_convincing, pieces)):
        pieces += recurring_pieces(len(words), recurrence.spans(key, row, sentence))
    if gloss := sentence.glosses.get(key):
        pieces += glossed_pieces(len(words), gloss, sentence)
    return pieces


def _is_convincing(piece: Rendering) -> bool:
    return any(piece.features.get(name, 0) > 1 for name in ("spelt_over_names", "known_rarity"))


def _chains(pieces: Sequence[Rendering], text: str) -> Iterator[Chain]:
    """Neighbouring pieces for different words, in any order: Bank of Wales is 威尔士银行."""
    starting: dict[int, list[Rendering]] = defaultdict(list)
    for piece in pieces:
        starting[piece.start].append(piece)

    def longer(chains: Iterable[Chain]) -> Iterator[Chain]:
        for chain in chains:
            used = {position for piece in chain for position in piece.words}
            joint = _JOINT.match(text, chain[-1].end)
            for piece in starting.get(joint.end() if joint else chain[-1].end, ()):
                if used.isdisjoint(piece.words):
                    yield (*chain, piece)

    chains: list[Chain] = [(piece,) for piece in pieces]
    for _ in range(_LONGEST_CHAIN):
        anchored = (chain for chain in chains if any("tied" not in p.features for p in chain))
        yield from nlargest(_BEAM, anchored, key=_strength)
        chains = nlargest(4 * _BEAM, longer(chains), key=_strength)


def _strength(chain: Chain) -> float:
    return sum(piece.strength for piece in chain)


def _ends(end: int, text: str) -> list[int]:
    return [end, *(end + len(ending) for ending in GENERIC_ENDINGS if text.startswith(ending, end))]


def _features(
    chain: Chain, end: int, mention: TaggedName, words: Sequence[NameWord], sentence: Sentence
) -> Features:
    features: Features = defaultdict(float)
    for piece in chain:
        for name, value in piece.features.items():
            features[name] += value
    start = chain[0].start
    english_place = (mention.start + mention.end) / 2 / len(sentence.segment.english)
    return {
        **features,
        **_coverage(chain, words),
        **_edges(start, end, sum(len(piece.words) for piece in chain) < len(words), sentence),
        "any": 1,
        "ordinary_name": all(word.ordinary for word in words),
        "generic_ending": end > chain[-1].end,
        "distance": abs(english_place - (start + end) / 2 / len(sentence.text)),
        "spoken_for": sum(sentence.spoken_for[start:end]) / (end - start),
        "glossed": end == sentence.glosses.get(name_key(mention.text)),
    }


def _coverage(chain: Chain, words: Sequence[NameWord]) -> Features:
    used = {position for piece in chain for position in piece.words}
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


def _edges(start: int, end: int, partial: bool, sentence: Sentence) -> Features:
    before, after = sentence.is_han(start - 1), sentence.is_han(end)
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
