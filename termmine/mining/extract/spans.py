"""The n-grams near a name that could be its form, with their counts and distances."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from termmine.lang.chinese import form_key
from termmine.lang.glosses import QUOTES, REACH, Layout
from termmine.lang.segmentation import UNKNOWN, boundaries, load_segmenter
from termmine.matching.words import content_words, ordinary_share
from termmine.mining.extract.clauses import (
    Clause,
    ClauseText,
    Flags,
    Floats,
    Numbers,
    gather_clauses,
)
from termmine.mining.extract.mentions import Mention
from termmine.mining.extract.word_alignment import LONGEST_PART, NO_GAIN, WordAlignment

#: How far a form may stop short of the name, as in 弗契医生（Anthony Fauci）, by layout.
_MAX_GAP = np.array([3, 0, 2, 0, -1])
_MAX_LENGTH = np.array([REACH, 16, 16, 10, 0])
_MAX_CONTEXT = 4000


@dataclass(frozen=True, slots=True)
class HitCounts:
    """What one source says about how many documents hold the name, a form, and both."""

    documents: int
    name: int
    #: By form key: documents with the form, and documents with the form and the name.
    forms: Mapping[str, tuple[int, int]] = field(default_factory=dict)


class Spans:
    """Every stretch of the clauses worth ranking. Each array has one row a span.

    A span either touches the name's side of its clause, or sounds or translates like the name.
    """

    def __init__(self, name: str, mentions: Sequence[Mention]) -> None:
        self.name = name
        self.words = content_words(name)
        self.ordinary_share = ordinary_share(name)
        self.mentions = mentions
        self.counts: HitCounts | None = None
        #: Each feature's columns, kept so that new hit counts need not redo them all.
        self.measured: dict[str, Sequence[NDArray[Any]]] = {}
        self.clauses = clauses = ClauseText(gather_clauses(mentions))
        self.alignment = WordAlignment(
            clauses, self.words, spelt=any(not mention.text.islower() for mention in mentions)
        )
        self._layouts = np.array([clause.window.layout for clause in clauses.items], np.intp)
        self._follows = np.array([clause.window.follows for clause in clauses.items], np.bool_)
        self.start, self.end = self._choose()
        self.length: Numbers = self.end - self.start
        self.clause: Numbers = clauses.clause_at[self.start]
        self.layout: Numbers = self._layouts[self.clause]
        self.follows: Flags = self._follows[self.clause]
        self.clause_start: Numbers = clauses.starts[self.clause]
        self.clause_end: Numbers = clauses.ends[self.clause]
        #: How many characters of the clause lie between the span and the name.
        self.gap: Numbers = np.where(
            self.follows, self.start - self.clause_start, self.clause_end - self.end
        )
        numbers: dict[str, int] = {}
        texts = map(clauses.text.__getitem__, map(slice, self.start.tolist(), self.end.tolist()))
        keys = (form_key(text) if " " in text else text for text in texts)
        #: The number, in `forms`, of each span's folded text.
        self.form: Numbers = np.array([numbers.setdefault(k, len(numbers)) for k in keys], np.intp)
        self.forms = list(numbers)

    def __len__(self) -> int:
        return len(self.start)

    def clause_of(self, row: int) -> Clause:
        return self.clauses.items[int(self.clause[row])]

    def total(self, per_position: Floats | Flags) -> Floats:
        return self.between(per_position, self.start, self.end)

    def between(self, per_position: Floats | Flags, start: Numbers, end: Numbers) -> Floats:
        running = per_position.cumsum(dtype=np.float64)
        # No stretch holds position 0, which is a line break.
        return np.asarray(running[end - 1] - running[start - 1])

    def exactly(self, gains: Floats) -> Floats:
        """Each span's cell in a table of gains."""
        rows = np.minimum(self.length, len(gains)) - 1
        return np.where(self.length <= len(gains), gains[rows, self.start], NO_GAIN)

    def count(self, where: Flags) -> Floats:
        """How often the span's form is seen in spans like `where`. Copies count once."""
        return np.bincount(self.form, self.weight * where)[self.form].astype(np.float32)

    @cached_property
    def clause_weight(self) -> Floats:
        return self.clauses.each(lambda clause: clause.independent_sightings)

    @cached_property
    def weight(self) -> Floats:
        return self.clause_weight[self.clause]

    @cached_property
    def whole_run(self) -> Flags:
        """Whether the name stands alone, rather than as part of a longer one."""
        return self.clauses.each(lambda clause: clause.mention.is_whole_run)[self.clause] > 0

    @cached_property
    def listed(self) -> Flags:
        """Whether the clause is a dictionary's headword or a wiki's title."""
        return (
            self.clauses.each(lambda clause: clause.mention.snippet.kind != "text")[self.clause] > 0
        )

    @cached_property
    def breaks_headword(self) -> Flags:
        """A headword for the name itself may add a class noun, but it begins with the name."""
        inside = (self.start > self.clause_start) & ~self.clauses.is_dot[self.start - 1]
        return np.asarray(self.listed & self.whole_run & inside)

    @cached_property
    def spelling(self) -> Floats:
        return self.exactly(self.alignment.in_order)

    @cached_property
    def distance(self) -> Floats:
        """The form's mean distance from the name, in characters."""
        distances = self.gap + (self.layout == Layout.APART) + (self.layout == Layout.ASIDE)
        return np.asarray((np.bincount(self.form, distances) / np.bincount(self.form))[self.form])

    @cached_property
    def context(self) -> str:
        """The folded text of the snippets, each once."""
        passages = dict.fromkeys(clause.mention.snippet.text for clause in self.clauses.items)
        return form_key("\n".join(passages)[:_MAX_CONTEXT])

    @cached_property
    def occurrences(self) -> Floats:
        """How often the form is anywhere in the snippets."""
        return np.array(list(map(self.context.count, self.forms)), np.float32)[self.form]

    @cached_property
    def word_edges(self) -> tuple[Floats, Numbers, Numbers]:
        """At each position: the cost of a word boundary, the word before and the word after."""
        cost, before, after = [0.0], [UNKNOWN], [UNKNOWN]
        needed = set(self.clause.tolist())
        for number, clause in enumerate(self.clauses.items):
            found = boundaries(
                clause.text if number in needed else " " * len(clause.text), load_segmenter()
            )
            cost += found.cost
            before += found.word_before
            after += found.word_after
        return np.array(cost, np.float32), np.array(before), np.array(after)

    def _choose(self) -> tuple[Numbers, Numbers]:
        clauses = self.clauses
        latin, size = clauses.is_latin, len(clauses.text)
        joined = np.concatenate([[False], latin[1:] & latin[:-1], [False]])
        in_word = clauses.is_han | latin
        starts = np.flatnonzero(in_word & ~joined[:-1])
        clause = clauses.clause_at[starts]
        lengths = np.arange(1, REACH + 1)[:, None]
        ends = np.minimum(starts + lengths, size)
        gaps = np.where(
            self._follows[clause], starts - clauses.starts[clause], clauses.ends[clause] - ends
        )
        layouts = self._layouts[clause]
        touching = (gaps <= _MAX_GAP[layouts]) & (lengths <= _MAX_LENGTH[layouts])
        touching &= (gaps == 0) | (lengths <= LONGEST_PART)
        spelling = self.alignment.in_order[:, starts]
        keep = (touching | (spelling > 0)) & (ends <= clauses.ends[clause])
        keep &= in_word[ends - 1] & ~joined[ends]
        rows, columns = np.nonzero(keep)
        start, end = starts[columns], ends[rows, columns]
        whole = (self.between(clauses.marks(QUOTES), start, end) == 0) & (
            self.between(clauses.is_han, start, end) > 0
        )
        return start[whole], end[whole]
