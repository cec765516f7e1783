"""The n-grams near a name that could be its form, with their counts and distances."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from termmine.lang.chinese import form_key
from termmine.lang.glosses import QUOTES, REACH, Layout
from termmine.lang.names import letters_of
from termmine.lang.segmentation import UNKNOWN
from termmine.matching.matcher import NO_GAIN
from termmine.matching.text import LONGEST_PART, ahead, rolled
from termmine.matching.words import content_words, ordinary_share
from termmine.mining.extract.clauses import Clause, ClauseText, gather_clauses
from termmine.mining.extract.mentions import Mention
from termmine.mining.extract.word_alignment import WordAlignment
from termmine.models.folder import Models
from termmine.parameters.arrays import Flags, Floats, Numbers

#: How far a form may stop short of the name, as in 弗契医生（Anthony Fauci）, by layout.
_MAX_GAP = np.array([3, 0, 2, 0, -1])
_MAX_LENGTH = np.array([REACH, 16, 16, 10, 0])
_MAX_CONTEXT = 4000
#: Wider than `is_acronym`, since the ranker can still tell by its sound that MACRON is none.
_CAPITALS = re.compile(r"(?:[A-Z]\.?){2,8}")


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

    def __init__(self, name: str, mentions: Sequence[Mention], models: Models) -> None:
        self.name = name
        self.models = models
        self.words = content_words(name)
        #: The folded letters of a name that may be an acronym; else empty.
        self.initials = letters_of(name) if _CAPITALS.fullmatch(name) else ""
        # An acronym stands for a phrase, and is mostly translated as one.
        self.ordinary_share = 1.0 if self.initials else ordinary_share(name, models.vocabulary)
        self.mentions = mentions
        self.counts: HitCounts | None = None
        #: Each feature's columns, kept so that new hit counts need not redo them all.
        self.measured: dict[str, Mapping[str, NDArray[Any]]] = {}
        self.clauses = clauses = ClauseText(gather_clauses(mentions), models)
        capitalised = any(not mention.text.islower() for mention in mentions)
        self.alignment = WordAlignment(clauses, self.words, capitalised=capitalised)
        self.start, self.end = _worth_ranking(clauses, self.alignment.in_order)
        self.length: Numbers = self.end - self.start
        #: The positions of the character before each span, and of its own last one.
        self.before, self.last = self.start - 1, self.end - 1
        self.clause: Numbers = clauses.clause_at[self.start]
        self.layout: Numbers = clauses.layouts[self.clause]
        self.follows: Flags = clauses.follow[self.clause]
        self.clause_start: Numbers = clauses.starts[self.clause]
        self.clause_end: Numbers = clauses.ends[self.clause]
        self.gap = clauses.gaps(self.start, self.end)
        numbers: dict[str, int] = {}
        texts = map(clauses.text.__getitem__, map(slice, self.start.tolist(), self.end.tolist()))
        has_spaces = " " in clauses.text
        keys = (form_key(text) if " " in text else text for text in texts) if has_spaces else texts
        #: The number, in `forms`, of each span's folded text.
        self.form: Numbers = np.array([numbers.setdefault(k, len(numbers)) for k in keys], np.intp)
        self.forms = list(numbers)

    def __len__(self) -> int:
        return len(self.start)

    def clause_of(self, row: int) -> Clause:
        return self.clauses.items[int(self.clause[row])]

    def each(self, value: Callable[[Clause], float]) -> Floats:
        """A value of each span's clause."""
        return self.clauses.each(value)[self.clause]

    def total(self, per_position: Floats | Flags) -> Floats:
        running = per_position.cumsum(dtype=np.float64)
        totals: Floats = running[self.last] - running[self.before]
        return totals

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
        return self.each(lambda clause: clause.mention.is_whole_run) > 0

    @cached_property
    def listed(self) -> Flags:
        """Whether the clause is a dictionary's headword or a wiki's title."""
        return self.each(lambda clause: clause.mention.snippet.kind != "text") > 0

    @cached_property
    def breaks_headword(self) -> Flags:
        """A headword for the name itself may add a class noun, but it begins with the name."""
        inside = (self.start > self.clause_start) & ~self.clauses.is_dot[self.before]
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
            text = clause.text if number in needed else " " * len(clause.text)
            found = self.models.segmenter.boundaries(text)
            cost += found.cost
            before += found.word_before
            after += found.word_after
        return np.array(cost, np.float32), np.array(before), np.array(after)


def between(per_position: Floats | Flags, start: Numbers, end: Numbers) -> Floats:
    """The sum over each stretch. None holds position 0, which is a line break."""
    running = per_position.cumsum(dtype=np.float64)
    return np.asarray(running[end - 1] - running[start - 1])


def _worth_ranking(clauses: ClauseText, gains: Floats) -> tuple[Numbers, Numbers]:
    start, end = _stretches(clauses)
    is_worth = _touches_the_name(clauses, start, end) | (gains[end - start - 1, start] > 0)
    is_worth &= between(clauses.is_han, start, end) > 0
    is_worth &= between(clauses.marks(QUOTES), start, end) == 0
    return start[is_worth], end[is_worth]


def _stretches(clauses: ClauseText) -> tuple[Numbers, Numbers]:
    """Every stretch of one clause that begins and ends with a Han character or a whole word."""
    latin = clauses.is_latin
    may_begin = clauses.is_han | (latin & ~rolled(latin, 1))
    may_end = clauses.is_han | (latin & ~rolled(latin, -1))
    same_clause = ahead(clauses.clause_at, REACH, -1) == clauses.clause_at
    last, start = np.nonzero(may_begin & ahead(may_end, REACH, False) & same_clause)
    return start, start + last + 1


def _touches_the_name(clauses: ClauseText, start: Numbers, end: Numbers) -> Flags:
    """Or stops just short of it, if the stretch is no longer than one word's form."""
    layout, gap = clauses.layouts[clauses.clause_at[start]], clauses.gaps(start, end)
    is_near = (gap <= _MAX_GAP[layout]) & (end - start <= _MAX_LENGTH[layout])
    return np.asarray(is_near & ((gap == 0) | (end - start <= LONGEST_PART)))
