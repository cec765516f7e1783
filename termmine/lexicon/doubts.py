"""Putting the rows of a glossary that `verify` doubts up for review."""

from termmine.answers import Candidate, Verification
from termmine.lang.regions import Region
from termmine.lexicon.store import Lexicon

_DOUBTS = {"attested": "is in use, but less usual", "unattested": "was found nowhere"}


def put_up_for_review(lexicon: Lexicon, row: Verification, region: Region | None) -> bool:
    """Says whether it now awaits review. An entry that a person has decided only gains a note."""
    if row.verdict not in _DOUBTS or row.answer is None:
        return False
    own = Candidate(row.chinese, 0, "generated")
    if row.verdict == "attested":
        own = Candidate(row.chinese, 0, "attested", row.evidence)
    with lexicon.writing():
        lexicon.store(row.answer, region)
        entry = lexicon.entry(row.english, region)
        assert entry is not None
        doubt = f"{row.chinese}, which {_DOUBTS[row.verdict]}"
        note = (
            entry.note
            if doubt in (entry.note or "")
            else "; ".join(filter(None, (entry.note, doubt)))
        )
        lexicon.annotate(entry, entry.script, note or "", [own])
    return entry.decision == "undecided"
