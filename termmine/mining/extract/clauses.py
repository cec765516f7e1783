"""The Chinese clauses beside a name, laid end to end so that numpy can judge them all at once."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from termmine.lang.folding import DOT, HAN, fold_chinese
from termmine.lang.glosses import Layout, Window
from termmine.matching.text import MeasuredText
from termmine.mining.extract.mentions import Mention
from termmine.models.folder import Models
from termmine.parameters.arrays import Floats, Numbers

#: More clauses than these add time, but no new forms.
_MAX_GLOSSES, _MAX_OTHERS = 24, 10
_STOP_AS_DOT = re.compile(rf"(?<=[{HAN}])\.(?= ?[{HAN}])")
_NOT_A_WORD = re.compile(r"[\W_]+")
_FINGERPRINT_REACH = 24


@dataclass(frozen=True, slots=True)
class Sighting:
    """One place where a clause stands."""

    mention: Mention
    window: Window

    @property
    def fingerprint(self) -> str:
        """The same for every copy of a text, whatever its script and punctuation."""
        text, start, end = self.mention.snippet.text, self.mention.start, self.mention.end
        before = _NOT_A_WORD.sub("", text[max(0, start - 2 * _FINGERPRINT_REACH) : start])
        after = _NOT_A_WORD.sub("", text[end : end + 2 * _FINGERPRINT_REACH])
        return fold_chinese(f"{before[-_FINGERPRINT_REACH:]} {after[:_FINGERPRINT_REACH]}").lower()


@dataclass(frozen=True, slots=True)
class Clause:
    """Folded text, with every place where it stands beside the name in the same way."""

    text: str
    sightings: Sequence[Sighting]

    @property
    def mention(self) -> Mention:
        return self.sightings[0].mention

    @property
    def window(self) -> Window:
        return self.sightings[0].window

    @property
    def independent_sightings(self) -> int:
        if len(self.sightings) == 1:
            return 1
        return len({sighting.fingerprint for sighting in self.sightings})


class ClauseText(MeasuredText):
    """Clauses as one text, with a line break on either side of each."""

    def __init__(self, clauses: Sequence[Clause], models: Models) -> None:
        super().__init__("".join(f"\n{clause.text}" for clause in clauses) + "\n", models)
        self.items = clauses
        lengths = np.array([len(clause.text) for clause in clauses], np.intp)
        self.ends: Numbers = np.cumsum(lengths + 1)
        self.starts: Numbers = self.ends - lengths
        #: The clause of each position. A line break belongs to the clause that it ends.
        self.clause_at: Numbers = np.concatenate([[0], np.arange(len(clauses)).repeat(lengths + 1)])
        self.layouts = np.array([clause.window.layout for clause in clauses], np.intp)
        self.follow = np.array([clause.window.follows for clause in clauses], np.bool_)

    def gaps(self, start: Numbers, end: Numbers) -> Numbers:
        """How many characters of its clause lie between each stretch and the name."""
        clause = self.clause_at[start]
        return np.where(self.follow[clause], start - self.starts[clause], self.ends[clause] - end)

    def each(self, value: Callable[[Clause], float]) -> Floats:
        return np.array([value(clause) for clause in self.items], np.float32)


def gather_clauses(mentions: Sequence[Mention]) -> list[Clause]:
    """The distinct clauses. If there are too many, each different form still gets its turn."""
    grouped: dict[tuple[object, ...], list[Sighting]] = {}
    for mention in mentions:
        snippet = mention.snippet
        for window in mention.windows:
            text = _STOP_AS_DOT.sub(DOT, fold_chinese(snippet.text[window.start : window.end]))
            setting = (window.layout, window.follows, window.quoted, mention.before, mention.after)
            grouped.setdefault((text, snippet.kind, setting), []).append(Sighting(mention, window))
    clauses = [Clause(str(key[0]), sightings) for key, sightings in grouped.items()]
    clauses.sort(key=lambda clause: (clause.window.layout, not clause.mention.is_whole_run))
    glosses = [clause for clause in clauses if clause.window.layout <= Layout.SEPARATED]
    others = clauses[len(glosses) :]
    return _most_varied(glosses, _MAX_GLOSSES) + _most_varied(others, _MAX_OTHERS)


def _most_varied(clauses: list[Clause], most: int) -> list[Clause]:
    if len(clauses) <= most:
        return clauses
    seen: Counter[str] = Counter()

    def turn(clause: Clause) -> tuple[bool, int]:
        nearest = clause.text[:2] if clause.window.follows else clause.text[-2:]
        seen[nearest] += 1
        # Half the room at most goes to any one form.
        return seen[nearest] > most // 2, (seen[nearest] > 2) + (not clause.mention.is_whole_run)

    return sorted(clauses, key=turn)[:most]
