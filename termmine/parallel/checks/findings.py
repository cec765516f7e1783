"""What `check` reports."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from termmine.formats.bitexts.segments import Segment
from termmine.lang.chinese import form_key

Problem = Literal["drift", "lexicon"]
#: What stands where the accepted form should.
How = Literal["another form", "another entry", "rejected form", "latin letters", "missing"]


@dataclass(frozen=True, slots=True)
class Place:
    """One mention of a name in a translated text."""

    segment: Segment
    #: The name and what stands for it, as the segment writes them.
    english: str
    chinese: str


@dataclass(frozen=True, slots=True)
class FormUsage:
    """One form of a name, as it is first written, with every place that has it."""

    form: str
    places: tuple[Place, ...]
    how: How | None = None


@dataclass(frozen=True, slots=True)
class Finding:
    """A name whose translation is inconsistent or against the lexicon, with its forms."""

    name: str
    problem: Problem
    #: The most used first. A conflict with the lexicon lists only the forms that conflict.
    usages: tuple[FormUsage, ...]
    accepted: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True)
class Report:
    """All that `check` found in a translated text."""

    findings: tuple[Finding, ...]
    #: How many mentions of names and decided terms were checked.
    mentions: int


def findings_from(
    name: str,
    problem: Problem,
    places: Iterable[tuple[How | None, Place]],
    accepted: tuple[str, ...] = (),
) -> Finding:
    groups = defaultdict(list)
    for how, place in places:
        groups[how, form_key(place.chinese).lower()].append(place)
    usages = (FormUsage(own[0].chinese, tuple(own), how) for (how, _), own in groups.items())
    return Finding(name, problem, tuple(sorted(usages, key=lambda u: -len(u.places))), accepted)
