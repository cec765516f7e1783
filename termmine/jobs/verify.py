"""The verify job: judging a glossary's rows, and putting the doubtful ones up for review."""

import asyncio
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from termmine.answers import Candidate, Verification
from termmine.api import Finder
from termmine.formats.glossaries.rows import GlossaryRow
from termmine.jobs.progress import Progress, abandon, until_cancelled
from termmine.lang.chinese import Script, has_han, script_of
from termmine.lang.regions import Region
from termmine.lexicon.store import Lexicon

#: Their names are guessed in batches, which is much faster than one by one.
ROWS_IN_FLIGHT = 100
_DOUBTS = {"attested": "is in use, but less usual", "unattested": "was found nowhere"}


class Claim(NamedTuple):
    """That a form is a name's usual one in a region."""

    name: str
    form: str
    region: Region | None


def claim_of(name: str, form: str, region: Region | None, script: Script | None = None) -> Claim:
    """With nothing else to go by, a form in Traditional characters is judged as Taiwan's."""
    is_traditional = (script or script_of(form)) == "traditional"
    return Claim(name, form, region or ("tw" if is_traditional else None))


def claims_in(rows: Iterable[GlossaryRow], region: Region | None) -> list[Claim]:
    """Rejected rows and those kept in Latin letters make none."""
    return [
        claim_of(name, form, language.region or region, language.script)
        for name, form, language, is_rejected, *_ in rows
        if has_han(form) and not is_rejected
    ]


async def run_verify(
    claims: Sequence[Claim], finder: Finder, progress: Progress
) -> list[tuple[Claim, Verification]]:
    """In order. If it is cancelled, all that were judged by then, even behind a slow one."""
    waiting, judged = enumerate(claims), dict[int, Verification]()

    async def judge() -> None:
        for number, (name, form, region) in waiting:
            judged[number] = await finder.verify(name, form, region=region)
            progress.report("verified", len(judged), len(claims))
            if progress.is_cancelled:
                return

    async def judge_all() -> None:
        judges = [asyncio.create_task(judge()) for _ in claims[:ROWS_IN_FLIGHT]]
        try:
            await asyncio.gather(*judges)
        finally:
            await abandon(judges)

    finder.expect(claim.name for claim in claims)
    progress.report("verified", 0, len(claims))
    await until_cancelled(progress, judge_all())
    return [(claims[number], judged[number]) for number in sorted(judged)]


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
