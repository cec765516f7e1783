"""Importing a glossary as decisions."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from itertools import combinations

from termmine.answers import Candidate, Evidence
from termmine.errors import InputError
from termmine.formats.glossaries.rows import GlossaryRow
from termmine.formats.reading import check_decoded
from termmine.lang.chinese import Script, form_key, script_of
from termmine.lang.names import clean_name, is_acronym, name_key
from termmine.lang.regions import Region
from termmine.lang.scripts import script_for
from termmine.lexicon.entries import Entry
from termmine.lexicon.store import Lexicon


def import_glossary(
    lexicon: Lexicon,
    rows: Sequence[GlossaryRow],
    region: Region | None,
    warn: Callable[[str], None],
) -> int:
    """Stores each pair as accepted, and returns how many. An earlier decision always stands."""
    imported, cased = 0, _told_apart_by_case(rows)
    with lexicon.writing():
        for row in rows:
            try:
                check_decoded(f"{row.name} {row.form}")
                named = row._replace(name=clean_name(row.name))
                imported += _import_row(lexicon, named, region, name_key(row.name) in cased)
            except InputError as error:
                warn(f"not imported: {error}")
    return imported


def _told_apart_by_case(rows: Sequence[GlossaryRow]) -> set[str]:
    by_key: dict[str, dict[str, str]] = defaultdict(dict)
    for row in rows:
        by_key[name_key(row.name)].setdefault(row.name, form_key(row.form))
    return {
        key
        for key, forms in by_key.items()
        if any(_differ_by_case(a, b) and forms[a] != forms[b] for a, b in combinations(forms, 2))
    }


def _differ_by_case(one: str, other: str) -> bool:
    """Turkey and turkey do, and WHO and Who. TURKEY only shouts."""
    shouts = any(name.isupper() and not is_acronym(name) for name in (one, other))
    return one != other and one.lower() == other.lower() and not shouts


def _import_row(lexicon: Lexicon, row: GlossaryRow, default: Region | None, is_cased: bool) -> bool:
    is_for_default = default and row.language.script in (None, script_for(default))
    region = row.language.region or (default if is_for_default else None)
    script = None if region else row.language.script
    known = lexicon.homographs(row.name, region)
    entry = next((each for each in known if not _is_another(each, row, is_cased)), None)
    if entry is not None and entry.decision != "undecided":
        lexicon.forbid(entry, row.forbidden)
        _check_agreement(entry, row)
        if entry.script and entry.script != script and script_of(row.form) is None:
            # The glossary gives one form for both scripts.
            lexicon.annotate(entry, None, row.note)
        return False
    if entry is None and known:
        script = script or _script_against(known, row)
        lexicon.add_homograph(row.name, region, script)
    name, own = (entry.name, entry.script) if entry else (row.name, script)
    if row.is_rejected:
        entry = lexicon.reject(name, region, own)
    else:
        entry = lexicon.accept(name, region, row.form, own)
    lexicon.forbid(entry, row.forbidden)
    lexicon.annotate(entry, script, row.note, _alternatives(row))
    return True


def _is_another(entry: Entry, row: GlossaryRow, is_cased: bool) -> bool:
    """Whether the row is not about this entry, but about one that differs by case or script."""
    differs = entry.approved and entry.form != row.form
    if _differ_by_case(entry.name, row.name):
        return is_cased or entry.cased or (differs and entry.name.islower() != row.name.islower())
    return differs and _script_against([entry], row) is not None


def _script_against(known: Sequence[Entry], row: GlossaryRow) -> Script | None:
    """The row's script, if an entry of that name and for no region has the other."""
    own = row.language.script or script_of(row.form)
    theirs = {
        each.script or script_of(each.form or "")
        for each in known
        if each.region is None and not _differ_by_case(each.name, row.name)
    }
    return own if theirs - {own, None} else None


def _check_agreement(entry: Entry, row: GlossaryRow) -> None:
    standing = form_key(entry.form or "") if entry.approved else None
    if standing != (None if row.is_rejected else form_key(row.form)):
        state = f"settled as {entry.form}" if entry.approved else "rejected"
        raise InputError(f"“{row.name}” as {row.form}, because it is already {state}")


def _alternatives(row: GlossaryRow) -> list[Candidate]:
    forms = (row.form, *row.alternatives) if row.alternatives else ()
    evidence = Evidence("glossary", f"{row.name}: {' / '.join(forms)}", "glossary")
    return [Candidate(form, 0, "dictionary", (evidence,)) for form in forms]
