"""The one matcher, for `find` and `align`: where a text may spell, romanise or translate a word.

Each way gives a table of gains, indexed [length - 1, start]. A gain is how much likelier some
characters are as the folded word's Chinese than as ordinary text, in nats.
"""

from collections.abc import Iterable, Iterator, Sequence
from math import log

import numpy as np

from termmine.lang.romanisation import romanised_spans
from termmine.matching.text import LONGEST_PART, MeasuredText
from termmine.matching.words import stems_of
from termmine.models.folder import Models
from termmine.parameters.arrays import Floats

NO_GAIN = np.float32(-40)

_LONGEST_SPELT_WORD = 30
_STEM_PENALTY = 3
#: Words times characters. Beyond this, the arrays outgrow the processor's cache.
_PLACES_AT_ONCE = 1500
#: Mandarin has about 400 syllables, and a name uses about one in 15 of a syllable's characters.
_GAIN_A_SYLLABLE = log(400 / 15)
#: Characters taken singly make any real word look rarer than it is, by about this much each.
_COHESION = 2.5


def prepare_spellings(words: Iterable[str], models: Models) -> None:
    """Has the neural model read the words together, which is faster than in turn."""
    models.neural.prepare(stem for word in words for stem in _spelt_stems(word))


def spelt(word: str, text: MeasuredText) -> Floats:
    return all_spelt([word], text)[0]


def all_spelt(words: Sequence[str], text: MeasuredText) -> list[Floats]:
    """A table for each word. On a short text, one pass for all is quicker than one for each."""
    stems = [(n, *each) for n, word in enumerate(words) for each in enumerate(_spelt_stems(word))]
    tables, at_once = [no_gains(text) for _ in words], 1 + _PLACES_AT_ONCE // (len(text.text) + 1)
    for batch in (stems[n : n + at_once] for n in range(0, len(stems), at_once)):
        scores = text.models.neural.span_scores([s for *_, s in batch], text.text, LONGEST_PART)
        for (word, place, _), own in zip(batch, scores - text.background, strict=True):
            gains = own - _STEM_PENALTY if place else own
            np.maximum(tables[word], gains, out=tables[word], where=text.all_han)
    return tables


def romanised(word: str, text: MeasuredText) -> Floats:
    gains = no_gains(text)
    for start, length in romanised_spans(word, text.text):
        gains[length - 1, start] = length * _GAIN_A_SYLLABLE
    return gains


def translated(word: str, text: MeasuredText) -> Floats:
    gains = no_gains(text)
    for form, chance in text.models.translations.of(word).items():
        for start, _ in text.places_of(form) if len(form) <= LONGEST_PART else ():
            cell = len(form) - 1, start
            gains[cell] = log(chance) - text.background[cell] - _COHESION * (len(form) - 1)
    return gains


def no_gains(text: MeasuredText) -> Floats:
    gains = np.empty_like(text.background)
    gains.fill(NO_GAIN)
    return gains


def matches(gains: Floats, least: float = float(NO_GAIN)) -> Iterator[tuple[int, int, float]]:
    """The start, end and gain of each stretch that gains more than `least`, best first."""
    lasts, starts = np.nonzero(gains > least)
    order = np.argsort(-gains[lasts, starts], kind="stable")
    columns = (starts, starts + lasts + 1, gains[lasts, starts])
    return zip(*(column[order].tolist() for column in columns), strict=True)


def _spelt_stems(word: str) -> list[str]:
    return [stem for stem in stems_of(word) if 0 < len(stem) <= _LONGEST_SPELT_WORD]
