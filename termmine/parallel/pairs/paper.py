"""Extraction as Lee and Chang (2003) describe it: the unit model's best path, and two rules."""

import math
from collections import defaultdict
from collections.abc import Sequence
from functools import cache

import numpy as np

from termmine.formats.bitexts.segments import Segment
from termmine.lang.folding import DOT
from termmine.lang.names import letters_of
from termmine.lang.pinyin import syllable_of
from termmine.lang.segmentation import Segmenter
from termmine.manuscript.tagging import TaggedName
from termmine.models.folder import Models
from termmine.parallel.pairs.candidates import is_left_in_latin
from termmine.parallel.pairs.extraction import Pair
from termmine.parallel.pairs.known import known_forms
from termmine.parallel.pairs.renderings import name_words
from termmine.parallel.pairs.sentence import ChineseSentence

#: A character is trimmed if fewer names than this end in it, as a log-probability.
_RARE_ENDING = -9.5
_RARE_SYLLABLE = 11.5
_LONGEST_FORM = 16


def extract_by_paper(
    segments: Sequence[Segment],
    names: Sequence[Sequence[TaggedName]],
    models: Models,
    *,
    known: bool = True,
    trim: bool = True,
) -> list[Pair]:
    """`known` and `trim` are the paper's rules R1 and R2. It assumes that no name is dropped."""
    pairs = []
    for segment, own in zip(segments, names, strict=True):
        sentence = ChineseSentence(segment, models)
        for name in dict.fromkeys(tagged.text for tagged in own):
            if is_left_in_latin(name_words(name, models.vocabulary), sentence):
                continue
            if found := (known and _known_span(name, sentence)) or _best_path(name, sentence, trim):
                start, end, probability = found
                pairs.append(Pair(segment, name, segment.chinese[start:end], probability))
    return pairs


def _known_span(name: str, sentence: ChineseSentence) -> tuple[int, int, float] | None:
    forms = known_forms(name, sentence.models)
    places = sorted(place for form in forms for place in sentence.places_of(form))
    return (*max(places, key=lambda place: place[1] - place[0]), 1.0) if places else None


def _best_path(name: str, sentence: ChineseSentence, trim: bool) -> tuple[int, int, float] | None:
    """The syllables outside the span match no letters, and cost what they do in ordinary text."""
    text, letters = sentence.text, letters_of(name)
    spans = [
        (start, end)
        for start in range(len(text))
        for end in _possible_ends(sentence, start, min(len(letters) + 1, _LONGEST_FORM))
    ]
    if not spans or not letters:
        return None
    forms = [text[start:end].replace(DOT, "") for start, end in spans]
    costs = _syllable_costs(sentence.models.segmenter)
    outside = [sum(costs.get(syllable_of(c), _RARE_SYLLABLE) for c in form) for form in forms]
    gains = sentence.models.unit.score(letters, forms) + np.array(outside)
    best = int(np.argmax(gains))
    start, end = spans[best]
    *_, endings = sentence.models.name_characters.of(text)
    while trim and end - start > 1 and endings[end - 1] < _RARE_ENDING:
        end -= 1
    return start, end, float(1 / np.exp(gains - gains[best]).sum())


@cache
def _syllable_costs(segmenter: Segmenter) -> dict[str, float]:
    chances = np.exp(segmenter.characters[:, 0], dtype=float)
    totals: dict[str, float] = defaultdict(float)
    for code in np.flatnonzero(chances > 1e-6):
        totals[syllable_of(chr(code))] += chances[code]
    return {syllable: min(-math.log(total), _RARE_SYLLABLE) for syllable, total in totals.items()}


def _possible_ends(sentence: ChineseSentence, start: int, longest: int) -> list[int]:
    ends: list[int] = []
    for end in range(start + 1, min(start + longest, len(sentence.text)) + 1):
        if sentence.has_han_at(end - 1):
            ends.append(end)
        elif sentence.text[end - 1] != DOT or not ends:
            break
    return ends
