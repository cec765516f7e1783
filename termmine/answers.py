"""What a look-up returns."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, Self, get_args

from termmine.errors import InputError
from termmine.lang.regions import Region

Kind = Literal["person", "place", "organisation", "work", "term"]
KINDS: tuple[Kind, ...] = get_args(Kind)
#: What a name of a manuscript is.
EntryKind = Literal[Kind, "other"]
#: Where a part of a guess comes from: how names usually write it, its meaning, its sound, the
#: English itself, or a person's decision in the lexicon.
Provenance = Literal["convention", "translation", "sound", "kept", "decision"]
Status = Literal["found", "not_found", "error"]
Basis = Literal["attested", "dictionary", "generated"]
Verdict = Literal["usual", "attested", "unattested", "error"]

MOST_EVIDENCE = 5
#: Parts of these provenances keep the name's sound.
SPELT: tuple[Provenance, ...] = ("convention", "sound")


@dataclass(frozen=True, slots=True)
class Evidence:
    """Where a form was seen. The snippet is plain text, as the source wrote it."""

    url: str
    snippet: str
    source: str = ""


@dataclass(frozen=True, slots=True)
class GuessPart:
    """A word or a few of the name, and what a guess has for them."""

    english: str
    chinese: str
    provenance: Provenance


@dataclass(frozen=True, slots=True)
class RegionalUse:
    """How much one region's pages use a form, whatever they mean by it."""

    #: None for pages that show no region.
    region: Region | None
    pages: int
    sites: tuple[str, ...]


class Contributions(tuple[tuple[str, float], ...]):
    """Each feature's share of a score. `--explain` also shows the `columns` that make it up."""

    columns: dict[str, float]

    @classmethod
    def of(cls, columns: dict[str, float]) -> Self:
        shares: dict[str, float] = defaultdict(float)
        for name, share in columns.items():
            shares[name.partition(".")[0]] += share
        contributions = cls(sorted(shares.items(), key=lambda share: -abs(share[1])))
        contributions.columns = columns
        return contributions


@dataclass(frozen=True, slots=True)
class Candidate:
    """One possible answer."""

    text: str
    probability: float
    basis: Basis
    evidence: tuple[Evidence, ...] = ()
    pinyin: str | None = None
    #: The region that uses this form, where the evidence shows one.
    region: Region | None = None
    #: How many independent sites attest it. Copies of one text count once.
    sites: int = 0
    #: The part of a full name that the form stands for, if not all of it.
    covers: Literal["surname", "given name"] | None = None
    #: The word that the pages use, if not the one asked for: Sassanid for Sassanian.
    matched: str | None = None
    #: Each feature's share of the ranker's score, largest first.
    contributions: tuple[tuple[str, float], ...] = ()
    #: Where `covers` is set: the full name, completed from known parts or by sound.
    whole: str | None = None
    #: What a guess is made of, in the order of the Chinese.
    parts: tuple[GuessPart, ...] = ()
    #: False where pages use the form but never give the English, so that only its sound ties it.
    glossed: bool = True
    #: Counted only where the name has rival forms.
    usage: tuple[RegionalUse, ...] = ()


@dataclass(frozen=True, slots=True)
class Step:
    """One query that the engine sent."""

    source: str
    query: str
    purpose: str
    snippets: int
    hits: int | None = None


@dataclass(frozen=True, slots=True)
class Failure:
    """A source that could not answer."""

    source: str
    reason: str
    #: No connection could be made, as opposed to a service that answered badly.
    unreachable: bool = False


@dataclass(frozen=True, slots=True)
class Answer:
    """The candidates for one name, best first, and how they were found."""

    name: str
    status: Status
    candidates: tuple[Candidate, ...] = ()
    steps: tuple[Step, ...] = ()
    failures: tuple[Failure, ...] = ()
    #: Why the search stopped, or why the name could not be searched.
    reason: str = ""
    #: What the user could do for a better answer.
    advice: tuple[str, ...] = ()
    #: The rules that struck a form out: "no_insults", "as_the_user_means".
    rules: tuple[str, ...] = ()

    @property
    def queries(self) -> int:
        """How many queries were sent, those for hit counts included."""
        return len(self.steps)

    @property
    def best(self) -> Candidate | None:
        """The first candidate, unless nothing was found."""
        return self.candidates[0] if self.status == "found" else None


@dataclass(frozen=True, slots=True)
class Verification:
    """What the sources say of a form that somebody proposes for a name."""

    english: str
    chinese: str
    verdict: Verdict
    #: The usual form, if one was found.
    best: str | None = None
    #: For the proposed form or, if that was found nowhere, for the usual one.
    evidence: tuple[Evidence, ...] = ()
    #: What failed, if anything did.
    reason: str = ""
    #: The look-up of the name itself.
    answer: Answer | None = None


def as_kind(text: str | None) -> Kind | None:
    return next((kind for kind in KINDS if kind == text), None)


def unanswered(text: str, clean: Callable[[str], str]) -> Answer:
    """An answer with no candidates yet, or an `error` that says why `clean` refuses the text."""
    try:
        clean(text)
    except InputError as error:
        return Answer(text.strip(), "error", reason=str(error))
    return Answer(text.strip(), "not_found")
