"""Pooling support by form. Dots, a division's ending and a missing given name make no new form."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import zip_longest

from termmine.answers import MOST_EVIDENCE, Candidate
from termmine.lang.chinese import bare_key, form_key, script_of
from termmine.lang.class_nouns import PEOPLE_NOUNS, without_division
from termmine.lang.folding import DOT
from termmine.lang.scripts import to_traditional
from termmine.mining.choice.support import Support, Way
from termmine.mining.thresholds import FOUND


@dataclass(slots=True)
class Option:
    """One form with all its support, which is in the order in which it was gathered."""

    #: The form's `bare_key`.
    key: str
    support: list[Support] = field(default_factory=list)

    def by(self, *ways: Way) -> list[Support]:
        return [each for way in ways for each in self.support if each.way == way]

    def strength(self, way: Way) -> float:
        """Entries share out one probability, and so do guesses. Pages' forms do not."""
        chances = [each.candidate.probability for each in self.by(way)]
        return sum(chances) if way in ("entry", "guess") else max(chances, default=0)

    def shown(self) -> Candidate:
        """A whole name before a part of it, and a page's spelling before a dictionary's."""
        attested = [each.candidate for each in self.by("gloss", "entry", "sound")]
        if not attested:
            return self.support[0].candidate
        attested.sort(key=lambda each: (not each.glossed, each.covers is not None))
        same = [each for each in attested if bare_key(each.text) == bare_key(attested[0].text)]
        # Washington is 华盛顿, whether the city or the state is meant.
        first = same[0] if self.by("gloss") else min(same, key=_has_division)
        evidence = dict.fromkeys(
            e for turn in zip_longest(*(c.evidence for c in (first, *same))) for e in turn if e
        )
        leads = (each.candidate for way in ("gloss", "entry") for each in self.by(way)[:1])
        return replace(
            first,
            evidence=tuple(evidence)[:MOST_EVIDENCE],
            sites=max(sum(each.sites for each in leads if each in same), first.sites),
            usage=tuple(use for each in self.by("use") for use in each.candidate.usage),
        )


def options_of(support: Sequence[Support]) -> list[Option]:
    options: dict[str, Option] = {}
    for each in support:
        if each.candidate.covers and (whole := _whole(each.candidate, support)):
            each = replace(each, candidate=replace(each.candidate, whole=whole))
        key = bare_key(each.candidate.whole or each.candidate.text)
        # A guess of 帕提亚人 is one for the entries' 帕提亚.
        if each.way == "guess" and key.endswith(PEOPLE_NOUNS) and key[:-1] in options:
            key = key[:-1] if options[key[:-1]].by("entry", "gloss") else key
        options.setdefault(key, Option(key)).support.append(each)
    return list(options.values())


def _has_division(candidate: Candidate) -> bool:
    return without_division(form_key(candidate.text)) != form_key(candidate.text)


def _whole(part: Candidate, support: Sequence[Support]) -> str | None:
    """A full name that has evidence, or else the best guess with the part in its place."""
    if part.whole:
        return part.whole
    key, others = form_key(part.text), [each.candidate for each in support]
    for other in others:
        is_likely = other.evidence and other.probability >= FOUND
        if is_likely and not other.covers and key in form_key(other.text):
            return other.text
    for guess in (other for other in others if DOT in other.text and not other.evidence):
        pieces = guess.text.split(DOT)
        pieces[-1 if part.covers == "surname" else 0] = part.text
        whole = DOT.join(pieces)
        is_mixed = script_of(part.text) == "traditional" and script_of(guess.text) == "simplified"
        return to_traditional(whole) if is_mixed else whole
    return None
