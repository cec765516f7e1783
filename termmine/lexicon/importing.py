"""Importing a glossary as decisions."""

from collections.abc import Callable, Iterable

from termmine.errors import InputError
from termmine.formats.glossaries import GlossaryRow
from termmine.formats.reading import check_decoded
from termmine.lang.chinese import form_key
from termmine.lang.names import name_key
from termmine.lang.regions import REGION_CODES, REGIONS, Region
from termmine.lexicon.store import Lexicon


def import_glossary(
    lexicon: Lexicon,
    rows: Iterable[GlossaryRow],
    region: Region | None,
    warn: Callable[[str], None],
) -> int:
    """Stores each pair as accepted, and returns how many. An earlier decision always stands."""
    imported = 0
    with lexicon.writing():
        for row in rows:
            try:
                imported += _import_row(lexicon, row, region)
            except InputError as error:
                warn(f"not imported: {error}")
    return imported


def _import_row(lexicon: Lexicon, row: GlossaryRow, region: Region | None) -> bool:
    check_decoded(f"{row.name} {row.form}")
    code = name_key(row.language).split() or ["zh"]
    if code[0] not in ("zh", "auto", *REGIONS):
        raise InputError(f"“{row.name}” is for “{row.language}”, not for Chinese")
    region = REGION_CODES.get(code[-1], region)
    is_rejected = row.decision.lower() == "rejected"
    entry = lexicon.entry(row.name, region)
    if entry is None or entry.decision == "undecided":
        if is_rejected:
            lexicon.reject(row.name, region)
        else:
            lexicon.accept(row.name, region, row.form)
        return True
    standing = form_key(entry.form or "") if entry.approved else None
    if standing != (None if is_rejected else form_key(row.form)):
        state = f"settled as {entry.form}" if entry.approved else "rejected"
        raise InputError(f"“{row.name}” as {row.form}, because it is already {state}")
    return False
