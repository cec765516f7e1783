"""Which characters of the clauses stand for which of the name's words, by the matcher's gains."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, reduce

import numpy as np

from termmine.lang.folding import DOT
from termmine.lang.function_words import UNTRANSLATED
from termmine.lang.glosses import HYPHENS, REACH, Layout
from termmine.matching import matcher
from termmine.matching.matcher import NO_GAIN, all_spelt, romanised, translated
from termmine.matching.text import ahead
from termmine.matching.words import content_words
from termmine.mining.extract.clauses import ClauseText
from termmine.mining.extract.mentions import Mention
from termmine.parameters.arrays import Flags, Floats, Numbers

#: Owners of a position, besides the numbers of the name's own words.
NOBODY, RIVAL = -1, -2

_MIN_CLAIM = 2.0
_MAX_RIVALS = 4
_SWAP_PENALTY = np.float32(2)
#: Dots, hyphens and initials between two words' parts: the ·F· of 约翰·F·肯尼迪.
_LONGEST_JOINT = 3


@dataclass(frozen=True, slots=True)
class Claims:
    """The best reading of each clause, in which a word claims one stretch at most."""

    owner: Numbers
    #: The gain of each claim, shared out over its characters.
    gain: Floats
    #: Where a claim begins.
    opens: Flags


class WordAlignment:
    """How well each stretch of the clauses renders each of the name's words, or a rival.

    Rivals are the other words of a Latin run: for Kirby in "John Kirby", John.
    """

    def __init__(self, clauses: ClauseText, words: Sequence[str], *, capitalised: bool) -> None:
        """If `capitalised`, even an ordinary word may be a name and is tried by its sound."""
        self._clauses = clauses
        self._words = words
        rivals = _commonest_rivals(clauses)
        is_ordinary = clauses.models.vocabulary.is_ordinary
        spoken = [word for word in (*words, *rivals) if capitalised or not is_ordinary(word)]
        matcher.prepare_spellings(spoken, clauses.models)
        sounds = dict.fromkeys((*words, *rivals), matcher.no_gains(clauses))
        for word, spelling in zip(spoken, all_spelt(spoken, clauses), strict=True):
            sounds[word] = np.maximum(spelling, romanised(word, clauses))
        gains = {word: np.maximum(own, translated(word, clauses)) for word, own in sounds.items()}
        #: A table for each of the name's words: by sound alone, and by sound or meaning.
        self.sounds, self.gains = [sounds[w] for w in words], [gains[w] for w in words]
        self.rival_gains = [
            np.where(is_rival[clauses.clause_at], gains[word], NO_GAIN)
            for word, is_rival in rivals.items()
        ]

    @cached_property
    def in_order(self) -> Floats:
        """The gain of a stretch that is nothing but some of the words, in their order."""
        nothing = np.full((REACH + 1, len(self._clauses.text)), -np.inf, np.float32)
        nothing[0] = 0
        first, *rest = self.gains
        gains = reduce(_then, map(self._with_joints, rest), _then(nothing, first))
        if len(rest) == 1:
            # East Asian names, and "X of Y", come the other way round.
            swapped = _then(_then(nothing, rest[0]), self._with_joints(first))
            gains = np.maximum(gains, swapped - _SWAP_PENALTY)
        return np.asarray(np.maximum(gains[1:], NO_GAIN))

    @cached_property
    def claims(self) -> Claims:
        size = len(self._clauses.text)
        owner, gain, opens = [NOBODY] * size, [0.0] * size, [False] * size
        clause_at, placed = self._clauses.clause_at.tolist(), set()
        tables = enumerate([*self.gains, *self.rival_gains])
        offers = [(n, *each) for n, table in tables for each in matcher.matches(table, _MIN_CLAIM)]
        for word, start, end, value in sorted(offers, key=lambda offer: -offer[3]):
            clause, length = clause_at[start], end - start
            if (word, clause) not in placed and owner[start:end].count(NOBODY) == length:
                placed.add((word, clause))
                owner[start:end] = [word if word < len(self._words) else RIVAL] * length
                gain[start:end] = [value / length] * length
                opens[start] = True
        return Claims(np.array(owner), np.array(gain, np.float32), np.array(opens))

    @cached_property
    def meaning(self) -> Floats:
        """How strongly each character alone hints at a translation of one of the words."""
        clauses = self._clauses
        tables = map(clauses.models.translations.characters_of, self._words)
        chances = np.max([[table.get(c, 0) for c in clauses.text] for table in tables], axis=0)
        return np.asarray(np.log1p(chances / np.exp(clauses.in_text), dtype=np.float32))

    def _with_joints(self, gains: Floats) -> Floats:
        """The same gains, for stretches that may also begin with a joint."""
        clauses = self._clauses
        joints = np.flatnonzero(clauses.marks(f"{DOT}{HYPHENS} ") | clauses.is_latin)
        result = gains.copy()
        for _ in range(_LONGEST_JOINT):
            result[1:, joints] = result[:-1, joints + 1]
        return result


def _then(so_far: Floats, word: Floats) -> Floats:
    """The best gains once one more word is added at the end, or skipped.

    Row k of `so_far`, and of the result, is for stretches of k characters.
    """
    best = so_far.copy()
    for length, gains in enumerate(word, 1):
        added = so_far[:-length] + ahead(gains, len(so_far) - length, NO_GAIN)
        np.maximum(best[length:], added, out=best[length:])
    return best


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
    """The words whose sound a `WordAlignment` is likely to need."""
    rivals = Counter(word for mention in mentions for word in _rivals_of(mention, mention.layout))
    own = () if name.islower() else content_words(name)
    return [*own, *(word for word, _ in rivals.most_common(_MAX_RIVALS))]
