"""Choosing the entries that go into an export or a text."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import groupby

from termmine.answers import EntryKind
from termmine.errors import InputError
from termmine.lang.names import name_key
from termmine.lang.regions import Region
from termmine.lang.scripts import script_for, suits
from termmine.lexicon.entries import Decision, Entry

NOT_REJECTED: tuple[Decision, ...] = ("undecided", "accepted", "corrected")
_RECURRING = 2


@dataclass(frozen=True, slots=True)
class Selection:
    """Which entries an export or a text is to have."""

    region: Region | None = None
    #: A form that a person chose passes whatever its probability.
    min_probability: float = 0.0
    decisions: tuple[Decision, ...] = NOT_REJECTED
    guesses: bool = False
    #: How often the documents must use a name.
    min_count: int = 0
    #: With none, every kind.
    kinds: tuple[EntryKind, ...] = ()

    def admits(self, entry: Entry) -> bool:
        if entry.form is None or entry.decision not in self.decisions:
            return False
        if entry.count < self.min_count or (self.kinds and entry.kind not in self.kinds):
            return False
        is_wanted = self.guesses or not entry.is_a_guess
        return entry.approved or (is_wanted and entry.probability >= self.min_probability)


def select(entries: Iterable[Entry], selection: Selection) -> Iterator[Entry]:
    """Filters entries that come in the order of their names, as a lexicon's do."""
    return filter(selection.admits, for_region(entries, selection.region))


def for_region(entries: Iterable[Entry], region: Region | None) -> Iterable[Entry]:
    """With a region, the one entry of each name that serves it best."""
    return _one_a_name(entries, region) if region else entries


def guesses_left_out(entries: Iterable[Entry], selection: Selection) -> list[Entry]:
    """Those that recur in the documents, the most used first."""
    wider = replace(selection, guesses=True, min_count=max(selection.min_count, _RECURRING))
    left_out = (entry for entry in select(entries, wider) if not selection.admits(entry))
    return sorted(left_out, key=lambda entry: -entry.count)


def select_pairs(entries: Iterable[Entry], selection: Selection) -> Iterator[Entry]:
    """As `select`, for a use that has room for one form a name and none for a rejection."""
    if "rejected" in selection.decisions:
        raise InputError("rejected entries can be exported only as csv, tsv, xlsx or json")
    regions: set[str] = set()
    last = ""
    for entry in select(entries, selection):
        regions.add(entry.region or "no particular region")
        if entry.name == last and len(regions) == 1:
            raise InputError(f"“{last}” has a form in each script; choose with --region")
        last = entry.name
        if selection.region is None and len(regions) > 1:
            raise InputError(
                f"the lexicon has forms for {' and for '.join(sorted(regions))};"
                " choose a region with --region"
            )
        yield entry


def _one_a_name(entries: Iterable[Entry], region: Region) -> Iterator[Entry]:
    """A decision before a finding, and the region's own entry before one for no region."""
    for _, group in groupby(entries, key=lambda entry: name_key(entry.name)):
        usable = [entry for entry in group if _serves(entry, region)]
        is_cased = any(entry.cased for entry in usable)
        for name in dict.fromkeys(entry.name if is_cased else None for entry in usable):
            yield min((each for each in usable if name in (None, each.name)), key=_precedence)


def _precedence(entry: Entry) -> tuple[bool, bool, bool]:
    is_undecided = entry.decision == "undecided"
    is_unattested = is_undecided and entry.basis in (None, "generated")
    return is_undecided, is_unattested, entry.region is None


def _serves(entry: Entry, region: Region) -> bool:
    if entry.region is not None:
        return entry.region == region
    if entry.script is not None:
        return entry.script == script_for(region)
    marked = None if entry.approved or entry.chosen is None else entry.chosen.region
    return marked in (None, region) and suits(entry.form or "", region)
