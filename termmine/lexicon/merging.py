"""What a new answer adds to what is known of a name, and when it displaces the form."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from termmine.answers import Answer, Candidate, Evidence, Step
from termmine.lang.chinese import form_key
from termmine.lexicon.entries import candidate_for
from termmine.lexicon.forms import pooled, without_address

#: Probabilities that differ by less are a tie, in which the form stays.
_TIE = 0.05


def merged(known: Sequence[Candidate], answer: Answer, chosen: str | None) -> list[Candidate]:
    """Every form that has had evidence, with all of it. A guess is kept only for want of one.

    `chosen` is a person's form, which stays even if it was a guess.
    """
    attested = [each for each in known if each.basis != "generated"]
    kept = [each for each in known if each.text == chosen]
    if not answer.best:
        guesses = [] if attested else _guesses(answer) or known
        return list(pooled([*attested, *guesses, *kept]))
    fresh = [each for each in answer.candidates if each.basis != "generated"]
    earlier = [
        each
        for each in attested
        if not (_was_weighed_again(each, answer) and candidate_for(each.text, fresh))
    ]
    order = dict.fromkeys(form_key(each.text) for each in (*answer.candidates, *attested, *kept))
    strongest_first = sorted([*fresh, *earlier], key=_strength, reverse=True)
    by_key = {form_key(each.text): each for each in pooled([*strongest_first, *known])}
    return [by_key[key] for key in order if key in by_key]


def displaces(answer: Answer, standing: Candidate) -> bool:
    """Whether the answer's best form has stronger evidence than the one that stands."""
    new = answer.best
    if new is None or form_key(new.text) == form_key(standing.text):
        return False
    if _was_weighed_again(standing, answer):
        return True
    if new.glossed != standing.glossed:
        return new.glossed
    if new.basis == "dictionary" and standing.basis == "attested":
        return False
    if new.sites == standing.sites:
        return new.probability > standing.probability + _TIE
    return new.sites > standing.sites and new.probability > standing.probability - _TIE


def _guesses(answer: Answer) -> list[Candidate]:
    """In the answer's order. A near miss must not pass for a finding, so it loses its evidence."""
    return [replace(each, basis="generated", evidence=(), sites=0) for each in answer.candidates]


def _strength(candidate: Candidate) -> tuple[bool, bool, int, float]:
    return candidate.glossed, candidate.basis == "attested", candidate.sites, candidate.probability


def _was_weighed_again(known: Candidate, answer: Answer) -> bool:
    """Whether the answer had all the form's evidence before it, so that its verdict is newer."""
    if answer.failures:
        return False
    if known.basis == "dictionary":
        return _sources(known.evidence) <= _sources(answer.steps)
    again = candidate_for(known.text, answer.candidates)
    if again is None or again.sites < known.sites:
        return False
    return _sources(known.evidence) <= _sources(again.evidence)


def _sources(items: Iterable[Evidence | Step]) -> set[str]:
    return {without_address(each.source) for each in items}
