"""Which characters stand for which English word, by sound, romanisation or translation.

Everything is measured as a gain: how much likelier some characters are as the word's Chinese than
as ordinary text, in nats. Tables of gains are indexed [length - 1, start].
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from math import log

import numpy as np
from numpy.lib.stride_tricks import as_strided

from termmine.lang.glosses import HYPHENS, REACH, Layout
from termmine.lang.names import letters_of
from termmine.lang.romanisation import romanised_spans
from termmine.lang.segmentation import CODE_POINTS, load_segmenter
from termmine.matching.words import content_words, related_words
from termmine.mining.extract.clauses import ClauseText, Flags, Floats, Numbers
from termmine.mining.extract.mentions import Mention
from termmine.models.registry import load_model
from termmine.models.translations import UNTRANSLATED, translations

LONGEST_PART = 9
NO_GAIN = np.float32(-40)
#: Owners of a position, besides the numbers of the name's own words.
NOBODY, RIVAL = -1, -2

_MIN_CLAIM = 2.0
_MAX_RIVALS = 4
_RELATED_WORD_PENALTY = _SWAP_PENALTY = np.float32(2)
#: About one in this many characters of a given reading is the one that a name uses.
_HOMOPHONES = 15
_LONGEST_SPOKEN_WORD = 30


@dataclass(frozen=True, slots=True)
class Claims:
    """The best reading of each clause, in which a word claims one stretch at most."""

    owner: Numbers
    #: The gain of each claim, shared out over its characters.
    gain: Floats
    #: Where a claim begins.
    opens: Flags


class WordAlignment:
    """Rivals are the other words of a Latin run: for Kirby in "John Kirby", John."""

    def __init__(self, clauses: ClauseText, words: Sequence[str], *, spelt: bool) -> None:
        """With `spelt`, even an everyday word may be a name and is tried by its sound."""
        self._strip = clauses
        self._words = words
        self._rivals = _commonest_rivals(clauses)
        self._spelt = spelt
        rows = np.minimum(clauses.codes, CODE_POINTS - 1)
        #: Each position's log-probability under each of the segmenter's character models.
        self.characters: Floats = load_segmenter().characters[rows].astype(np.float32)
        self._as_text = _ahead(self.characters[:, 0], LONGEST_PART, 0).cumsum(axis=0)
        self._all_han = _ahead(clauses.is_han, LONGEST_PART, False).cumprod(axis=0, dtype=np.bool_)
        spoken = [*words, *related_words(words[0])[:1], *self._rivals]
        load_model("neural").prepare([letters_of(w) for w in spoken if self._is_spoken(w)])
        self.sounds = [self._sound(word) for word in words]
        for related in related_words(words[0])[:1]:
            self.sounds[0] = np.maximum(
                self.sounds[0], self._sound(related) - _RELATED_WORD_PENALTY
            )
        self.gains = [self._with_meaning(*pair) for pair in zip(words, self.sounds, strict=True)]
        self._rival_gains = [
            np.where(
                places[clauses.clause_at], self._with_meaning(word, self._sound(word)), NO_GAIN
            )
            for word, places in self._rivals.items()
        ]

    @cached_property
    def any_word(self) -> Floats:
        return np.asarray(np.maximum.reduce(self.gains))

    @cached_property
    def any_rival(self) -> Floats:
        return np.asarray(
            np.maximum.reduce([np.full_like(self._as_text, NO_GAIN), *self._rival_gains])
        )

    @cached_property
    def in_order(self) -> Floats:
        """The gain of a stretch that is nothing but some of the words, in their order."""
        if len(self.gains) != 2:
            return self._chain(self.gains)
        # East Asian names, and "X of Y", come the other way round.
        swapped = self._chain(self.gains[::-1]) - _SWAP_PENALTY
        return np.asarray(np.maximum(self._chain(self.gains), swapped))

    @cached_property
    def claims(self) -> Claims:
        size = len(self._strip.text)
        owner, gain, opens = [NOBODY] * size, [0.0] * size, [False] * size
        tables = np.stack([*self.gains, *self._rival_gains])
        found = np.nonzero(tables > _MIN_CLAIM)
        offers = np.column_stack([*found, self._strip.clause_at[found[2]]])
        values = tables[found]
        order = np.argsort(-values, kind="stable")
        placed = set()
        for (word, last, start, clause), value in zip(
            offers[order].tolist(), values[order].tolist(), strict=True
        ):
            length, end = last + 1, start + last + 1
            if (word, clause) not in placed and owner[start:end].count(NOBODY) == length:
                placed.add((word, clause))
                owner[start:end] = [word if word < len(self._words) else RIVAL] * length
                gain[start:end] = [value / length] * length
                opens[start] = True
        return Claims(np.array(owner), np.array(gain, np.float32), np.array(opens))

    @cached_property
    def meaning(self) -> Floats:
        """How strongly each character alone hints at a translation of one of the words."""
        chances: dict[str, float] = {}
        present = set(self._strip.text)
        for word in self._words:
            characters = translations(word).characters
            for character in present & characters.keys():
                chances[character] = max(characters[character], chances.get(character, 0))
        ratios = [chances.get(c, 0) for c in self._strip.text] / np.exp(self.characters[:, 0])
        return np.asarray(np.log1p(ratios, dtype=np.float32))

    def _chain(self, words: Sequence[Floats]) -> Floats:
        """Row k is the best gain for k characters, as each word is added or skipped in turn."""
        chain = np.full((REACH + LONGEST_PART + 1, len(self._strip.text)), NO_GAIN)
        chain[0] = 0
        chain[1 : LONGEST_PART + 1] = words[0]
        for number, gains in enumerate(words[1:], 1):
            reach = min(REACH, number * LONGEST_PART + 1)
            so_far = chain[:reach].copy()
            for length, row in enumerate(self._after_separators(gains), 1):
                target = chain[length : length + reach]
                np.maximum(target, so_far + _ahead(row, reach, NO_GAIN), out=target)
        return chain[1 : REACH + 1]

    def _is_spoken(self, word: str) -> bool:
        letters = len(letters_of(word))
        return 0 < letters <= _LONGEST_SPOKEN_WORD and (
            self._spelt or not translations(word).ordinary
        )

    def _sound(self, word: str) -> Floats:
        if not self._is_spoken(word):
            return np.full_like(self._as_text, NO_GAIN)
        text = self._strip.text
        scores = load_model("neural").span_scores(letters_of(word), text, LONGEST_PART).T
        gains: Floats = np.where(
            self._all_han, np.maximum(scores - self._as_text, NO_GAIN), NO_GAIN
        )
        for start, length in romanised_spans(word, text):
            gains[length - 1, start] = max(
                gains[length - 1, start], length * log(400 / _HOMOPHONES)
            )
        return gains

    def _with_meaning(self, word: str, sounds: Floats) -> Floats:
        gains = sounds.copy()
        text = self._strip.text
        for form, chance in translations(word).words.items():
            start = text.find(form) if len(form) <= LONGEST_PART else -1
            while start >= 0:
                cell = len(form) - 1, start
                # Characters taken singly make any real word look far rarer than it is.
                gain = log(chance) - self._as_text[cell] - 2.5 * (len(form) - 1)
                gains[cell] = max(gains[cell], gain)
                start = text.find(form, start + 1)
        return gains

    def _after_separators(self, gains: Floats) -> Floats:
        """The same gains, for stretches that may also begin with dots, hyphens and initials."""
        clauses = self._strip
        separators = np.flatnonzero(clauses.marks(f"·{HYPHENS} ") | clauses.is_latin)
        result = np.vstack([gains, np.full_like(gains[:3], NO_GAIN)])
        for _ in range(3):
            result[1:, separators] = result[:-1, separators + 1]
        return result[:LONGEST_PART]


def _commonest_rivals(clauses: ClauseText) -> dict[str, Flags]:
    """The rivals that matter most, each with the clauses in which it is one."""
    each_clause = [_rivals_of(clause.mention, clause.window.layout) for clause in clauses.items]
    counts: Counter[str] = Counter()
    for clause, words in zip(clauses.items, each_clause, strict=True):
        counts.update(dict.fromkeys(words, 4 ** (Layout.APART - clause.window.layout)))
    return {
        word: np.array([word in words for words in each_clause])
        for word, _ in counts.most_common(_MAX_RIVALS)
    }


def _rivals_of(mention: Mention, layout: Layout) -> list[str]:
    words = mention.before[-2:] + mention.after[:2] if layout <= Layout.NEIGHBOUR else ()
    return [word for word in words if word not in UNTRANSLATED]


def words_to_encode(name: str, mentions: Sequence[Mention] = ()) -> list[str]:
    """The words whose sound an `WordAlignment` is likely to need."""
    rivals = Counter(word for mention in mentions for word in _rivals_of(mention, mention.layout))
    own = () if name.islower() else content_words(name)
    words = map(letters_of, (*own, *(word for word, _ in rivals.most_common(_MAX_RIVALS))))
    return [word for word in words if 0 < len(word) <= _LONGEST_SPOKEN_WORD]


def _ahead(values: np.ndarray, steps: int, padding: float | np.float32) -> np.ndarray:
    """A view in which [k, i] is values[i + k]."""
    padded = np.concatenate([values, np.full(steps, padding, values.dtype)])
    return as_strided(padded, (steps, len(values)), padded.strides * 2, writeable=False)
