"""Setting the forms that were found by sound among those that glosses and entries give."""

from collections.abc import Sequence
from dataclasses import replace

from termmine.answers import MOST_EVIDENCE, Candidate
from termmine.lang.chinese import form_key
from termmine.lang.folding import DOT
from termmine.mining.choice import is_found, outranks
from termmine.mining.rank.candidates import FOUND

#: How likely a form must be for its sound alone to find the name. Chosen on the dev names.
_SURE_OF_A_FULL_NAME, _SURE_OF_A_WORD = FOUND, 0.9


def with_unglossed(known: Sequence[Candidate], heard: Sequence[Candidate]) -> list[Candidate]:
    """What a gloss or an entry ties to the name is never displaced by sound alone."""
    found = [each for each in heard if _is_telling(each)]
    if not found:
        return list(known)
    by_key = {form_key(each.text): each for each in known if each.evidence}
    # An entry that seemed unlikely has now been seen in use.
    found = [_confirmed(by_key[k], c) if (k := form_key(c.text)) in by_key else c for c in found]
    tied = [each for each in known if is_found(each)]
    if not (tied or outranks(found[0], known)):
        return list(known)
    keys = {form_key(each.text) for each in tied}
    new = [each for each in found if form_key(each.text) not in keys]
    if not new:
        return list(known)
    keys |= {form_key(each.text) for each in new}
    rest = [each for each in known if each.evidence and form_key(each.text) not in keys]
    return [*(_completed(each, new) for each in tied), *new, *rest]


def _is_telling(heard: Candidate) -> bool:
    return heard.probability >= (_SURE_OF_A_FULL_NAME if DOT in heard.text else _SURE_OF_A_WORD)


def _confirmed(known: Candidate, heard: Candidate) -> Candidate:
    evidence = tuple(dict.fromkeys(known.evidence + heard.evidence))[:MOST_EVIDENCE]
    return replace(known, probability=max(known.probability, heard.probability), evidence=evidence)


def _completed(part: Candidate, heard: Sequence[Candidate]) -> Candidate:
    """A surname's full name as pages write it, in place of a guess at it."""
    wholes = (c.text for c in heard if part.covers and form_key(part.text) in form_key(c.text))
    return replace(part, whole=next(wholes, part.whole))
