"""Which segments have each English word and each Chinese string."""

import re
from collections import defaultdict
from collections.abc import Sequence, Set
from functools import cache, cached_property, lru_cache

from termmine.formats.bitexts.segments import Segment
from termmine.lang.chinese import with_one_dot
from termmine.lang.folding import LATIN, fold_chinese, fold_latin
from termmine.lang.inflection import possible_stems
from termmine.models.folder import Models

#: Code, an option such as --merge, an address and a cross-reference. None is translated.
CODE = re.compile(
    r"`[^`]{1,200}`|(?<![\w-])--?[a-z][\w-]*+|<<?[a-z_][\w ,#-]{0,80}>|https?://\S++|\w++[_/.]\w[\w_/.-]*+"
)
#: Uses in the encyclopedia.
_A_KNOWN_WORD = 30
_TOKEN = re.compile(rf"[{LATIN}]+(?:[-'’][{LATIN}]+)*|\S")


def without_code(english: str) -> str:
    """Offsets are kept."""
    return CODE.sub(lambda code: "¤" * len(code[0]), english)


def dice(one: Set[int], other: Set[int]) -> float:
    return 2 * len(one & other) / (len(one) + len(other) or 1)


class Concordance:
    """An index of a translated text: the segments that have each word or string."""

    def __init__(self, segments: Sequence[Segment], models: Models) -> None:
        self.segments, self.models = segments, models
        #: Folded, with one dot. Offsets are those of `written`.
        self.written = [with_one_dot(segment.chinese) for segment in segments]
        self.chinese = list(map(fold_chinese, self.written))
        self.rows_with = lru_cache(maxsize=100_000)(self._rows_with)
        self.lemma = cache(self._lemma)

    @cached_property
    def tokens(self) -> list[list[str]]:
        """Each segment's English words and marks, as written."""
        return [_TOKEN.findall(without_code(segment.english)) for segment in self.segments]

    @cached_property
    def rows_by_lemma(self) -> dict[str, set[int]]:
        rows = defaultdict(set)
        for row, tokens in enumerate(self.tokens):
            for token in tokens:
                rows[self.lemma(token)].add(row)
        return rows

    @cached_property
    def _words(self) -> frozenset[str]:
        return frozenset(fold_latin(token) for tokens in self.tokens for token in tokens)

    @cached_property
    def _rows_by_character(self) -> dict[str, set[int]]:
        rows = defaultdict(set)
        for row, text in enumerate(self.chinese):
            for character in set(text):
                rows[character].add(row)
        return rows

    def as_written(self, row: int, folded: str) -> str:
        at = self.chinese[row].index(folded)
        return self.written[row][at : at + len(folded)]

    def _rows_with(self, string: str) -> frozenset[int]:
        rarest = min((self._rows_by_character.get(each, set()) for each in string), key=len)
        return frozenset(row for row in rarest if string in self.chinese[row])

    def _lemma(self, token: str) -> str:
        """The form without its ending, if this text has that too or the word is a known plural."""
        word = fold_latin(token).removesuffix("'s")
        profiles = self.models.profiles
        uses = profiles.of(word).lower
        stems = [
            stem
            for stem in possible_stems(word, derived_too=False)
            # Not "new" for "news", nor "alia" for "alias".
            if stem in self._words or profiles.of(stem).lower > max(uses / 2, _A_KNOWN_WORD)
            if (stem in self._words or word.endswith("s")) and 10 * profiles.of(stem).lower >= uses
        ]
        # Of "stag" and "stage", the text says which is meant.
        return max(stems, key=lambda stem: (stem in self._words, len(stem)), default=word)
