"""Which rows of a glossary `verify` judges, and putting those that it doubts up for review."""

from collections.abc import Iterable

from termmine.answers import Candidate, Verification
from termmine.formats.glossaries.rows import GlossaryRow
from termmine.lang.chinese import Script, has_han, script_of
from termmine.lang.regions import Region
from termmine.lexicon.store import Lexicon

_DOUBTS = {"attested": "is in use, but less usual", "unattested": "was found nowhere"}


def to_verify(
    rows: Iterable[GlossaryRow], region: Region | None
) -> list[tuple[str, str, Region | None]]:
    """Each name, form and region, but for rejected rows and those kept in Latin letters."""
    return [
        (name, form, language.region or region or region_of_form(form, language.script))
        for name, form, language, is_rejected, *_ in rows
        if has_han(form) and not is_rejected
    ]


def region_of_form(form: str, script: Script | None = None) -> Region | None:
    """With nothing else to go by, a form in Traditional characters is judged as Taiwan's."""
    return "tw" if (script or script_of(form)) == "traditional" else None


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
