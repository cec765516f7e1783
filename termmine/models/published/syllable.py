"""The syllable generator and the TL similarity (Jiang, Zhou, Chien and Niu, 2007)."""

import heapq
import math
import re
from collections.abc import Iterator, Sequence
from functools import lru_cache

import numpy as np

from termmine.lang.pinyin import syllable_of
from termmine.models.published.sparse import SparseTable
from termmine.models.sound.base import Guess, NameModel
from termmine.parameters.arrays import Floats, Parameters

#: Up to this many syllables may share one character, as s/ch/mi does in 施密.
MOST_SYLLABLES = 3
#: Pads a form on both sides for the trigram model.
EDGE = "#"
#: In a trigram row, the item that holds the share left for the shorter history.
BACK_OFF = ""
MIN_BEAM = 12
_SKIP = math.log(1e-6)

_VOWEL = "(?:[aeiou]|y(?![aeiou]))"
_NASAL_BETWEEN_VOWELS = re.compile(f"(?<=[aeiouy])[mn](?={_VOWEL})")
_SYLLABLE = re.compile(f"(?:(?!{_VOWEL}).)?{_VOWEL}+[mn]?|.")


class _Pinyin(dict[int, str]):
    """A table for `str.translate` that leaves only toneless syllables."""

    def __missing__(self, code: int) -> str:
        self[code] = syllable_of(chr(code))
        return self[code]


_PINYIN = _Pinyin()


def split_word(word: str) -> list[str]:
    """The paper's syllables: clinton is c, lin, ton."""
    return _SYLLABLE.findall(_NASAL_BETWEEN_VOWELS.sub(r"\g<0>\g<0>", word))


def sound_similarity(guesses: Sequence[str], forms: Sequence[str]) -> Floats:
    """Each form's best TL to a guess: 1 - their pinyin's edit distance / its summed lengths."""
    from rapidfuzz import process
    from rapidfuzz.distance import Levenshtein

    ours, theirs = ([text.translate(_PINYIN) for text in texts] for texts in (guesses, forms))
    distances = process.cdist(ours, theirs, scorer=Levenshtein.distance, dtype=np.float32)
    lengths = np.add.outer(list(map(len, ours)), list(map(len, theirs)))
    similarity = np.where(lengths, 1 - distances / np.maximum(lengths, 1), 0)
    best: Floats = similarity.max(0, initial=0).astype(np.float32)
    return best


class SyllableModel(NameModel):
    """A name model that spells a word syllable by syllable, through pinyin.

    Guesses maximise P(syllables | pinyin) · P(form); a score is TL to the best guess.
    """

    def __init__(self, parameters: Parameters) -> None:
        self._spellings = SparseTable("spellings", parameters)
        self._trigrams = SparseTable("trigrams", parameters)
        self.best_form = lru_cache(maxsize=1024)(self._best_form)
        self._log_chance = lru_cache(maxsize=200_000)(self._continuation)

    def score(self, word: str, forms: Sequence[str]) -> Floats:
        return sound_similarity([self.best_form(word)], forms)

    def name_score(self, form: str) -> float:
        """log P(form) under the trigram model of names."""
        padded = f"{EDGE * 2}{form}{EDGE}"
        return sum(self._log_chance(padded[n : n + 2], c) for n, c in enumerate(padded[2:]))

    def guess(self, word: str, top: int) -> list[Guess]:
        """Probabilities are shares of all the forms that the search completed."""
        syllables = split_word(word)
        # The forms that spell each number of syllables, with their log probabilities.
        reached: list[dict[str, float]] = [{EDGE * 2: 0.0}, *({} for _ in syllables)]
        for start in range(len(syllables)):
            beam = heapq.nlargest(max(top, MIN_BEAM), reached[start].items(), lambda item: item[1])
            for end, characters, fit in self._moves(syllables, start):
                forms = reached[end]
                for form, score in beam:
                    score += fit + self._log_chance(form[-2:], characters)
                    if score > forms.get(longer := form + characters, -math.inf):
                        forms[longer] = score
        scores = {
            form[2:]: score + self._log_chance(form[-2:], EDGE)
            for form, score in reached[-1].items()
            if form[2:]
        }
        total = np.logaddexp.reduce(list(scores.values()))
        best = heapq.nlargest(top, scores, scores.__getitem__)
        return [Guess(form, math.exp(scores[form] - total)) for form in best]

    def _best_form(self, word: str) -> str:
        return "".join(guess.text for guess in self.guess(word, 1))

    def _moves(self, syllables: Sequence[str], start: int) -> Iterator[tuple[int, str, float]]:
        """Ways to go on from `start`: where each ends, what it writes, and how well that fits."""
        syllable = syllables[start]
        # A syllable that training never saw is read as its longest known beginning.
        while syllable and not self._spellings.row(syllable):
            syllable = syllable[:-1]
        for characters, fit in (self._spellings.row(syllable) or {"": _SKIP}).items():
            yield start + 1, characters, fit
        for end in range(start + 2, min(start + MOST_SYLLABLES, len(syllables)) + 1):
            for characters, fit in self._spellings.row(" ".join(syllables[start:end])).items():
                yield end, characters, fit

    def _continuation(self, history: str, characters: str) -> float:
        """log P(characters | the two before them) under the interpolated trigram model."""
        total = 0.0
        for character in characters:
            chance = 1e-4
            for context in ("", history[1:], history):
                row = self._trigrams.row(context)
                chance = row.get(character, 0) + row.get(BACK_OFF, 1) * chance
            total += math.log(chance)
            history = history[1:] + character
        return total
