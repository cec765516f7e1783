"""What a lexicon holds."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Literal

from termmine.answers import Basis, Candidate, EntryKind, Evidence
from termmine.lang.chinese import Script, form_key
from termmine.lang.genders import Gender
from termmine.lang.regions import Region

Decision = Literal["undecided", "accepted", "corrected", "rejected"]
#: Where a form came from: the user's own translations, a search, a pass over a whole corpus, a
#: glossary that gave several, the spelling of a manuscript's cast, or decisions on its parts. A
#: form that a glossary forbids is no candidate.
Origin = Literal["translation", "search", "corpus", "glossary", "cast", "carried", "forbidden"]
Order = Literal["doubt", "count"]
Change = Literal["new", "changed", "unchanged", "not_found", "failed"]


@dataclass(frozen=True, slots=True)
class Entry:
    """One name in one region, or in no particular region."""

    name: str
    region: Region | None
    #: A person's form if they accepted or corrected one, or else the best candidate.
    form: str | None
    #: That of `form` among the candidates; 0 if it is not one of them.
    probability: float
    basis: Basis | None
    decision: Decision
    #: The sources that failed in the last search, by name.
    failure: str | None = None
    #: Best first.
    candidates: tuple[Candidate, ...] = ()
    #: Whether another entry differs from it by case alone, as turkey does from Turkey.
    cased: bool = False
    #: Whom a glossary meant it for, if it named a script and no region.
    script: Script | None = None
    #: What a glossary said beside the form.
    note: str | None = None
    #: The form that stronger evidence displaced, while that change can be undone.
    previous: str | None = None
    #: The rest is what the user's documents show.
    kind: EntryKind | None = None
    gender: Gender | None = None
    #: The main name of its bearer: Elizabeth Bennet for Lizzy. A family's name has none.
    entity: str | None = None
    count: int = 0
    contexts: tuple[str, ...] = ()

    @property
    def approved(self) -> bool:
        """Whether a person chose the form."""
        return self.decision in ("accepted", "corrected")

    @property
    def stays_latin(self) -> bool:
        """Whether a person chose to leave the name as it is."""
        return self.approved and self.form == self.name

    @property
    def is_a_guess(self) -> bool:
        """A form that is made of decided and conventional parts alone is none."""
        ways = {part.provenance for part in self.chosen.parts} if self.chosen else set()
        follows_a_decision = "decision" in ways and "sound" not in ways
        return self.basis == "generated" and not (self.approved or follows_a_decision)

    @property
    def chosen(self) -> Candidate | None:
        """The candidate that `form` is."""
        return candidate_for(self.form or "", self.candidates)


@dataclass(frozen=True, slots=True)
class Mentions:
    """What some documents show of a name."""

    name: str
    kind: EntryKind
    gender: Gender | None
    entity: str | None
    #: By document: how often it has the name, and a few of its sentences.
    uses: Mapping[str, tuple[int, tuple[str, ...]]]


@dataclass(frozen=True, slots=True)
class Attestation:
    """A name and the form that it has in one place in a translated text."""

    name: str
    form: str
    probability: float
    evidence: Evidence


@dataclass(frozen=True, slots=True)
class Update:
    """What storing an answer did to an entry's form. A guess counts as no form."""

    before: str | None
    after: str | None
    failure: str | None

    @property
    def change(self) -> Change:
        if self.failure:
            return "failed"
        if self.before is None:
            return "new" if self.after else "not_found"
        return "unchanged" if form_key(self.before) == form_key(self.after or "") else "changed"


@dataclass(frozen=True, slots=True)
class Displacement:
    """A change of form that stronger evidence made."""

    name: str
    region: Region | None
    before: str
    after: str
    #: In seconds since 1970.
    time: float


@dataclass(frozen=True, slots=True)
class Filter:
    """Which entries to list. The default lists them all."""

    #: Part of the name or of the form, in any case and either script.
    text: str = ""
    region: Region | None = None
    decision: Decision | None = None
    kind: EntryKind | None = None
    #: Whether the form is a guess, or has evidence.
    guessed: bool | None = None
    #: The main name of the person or place.
    entity: str = ""


def candidate_for(form: str, candidates: Iterable[Candidate]) -> Candidate | None:
    key = form_key(form)
    return next((c for c in candidates if form_key(c.text) == key), None)
