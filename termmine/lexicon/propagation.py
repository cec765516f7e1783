"""Propagating a person's decision on a name to the undecided names that hold it.

The carried form is worked out afresh from the decisions, so undoing one takes it back too.
"""

import sqlite3
from collections.abc import Collection, Iterator

from termmine.answers import Candidate, GuessPart
from termmine.lang.names import name_key
from termmine.lexicon.forms import read_forms
from termmine.manuscript.cast.full_names import forms_by_word, respelt

_APPROVED = "decision IN ('accepted', 'corrected')"
_WORTH_FILTERING = 8


def carried_form(connection: sqlite3.Connection, entry: int, form: Candidate) -> Candidate | None:
    """What decisions make of an undecided entry's form, if they bear on it."""
    query = "SELECT name, key, region, kind, count FROM entries WHERE id = ?"
    name, key, region, kind, count = connection.execute(query, (entry,)).fetchone()
    # Names in a list need not be related, so what a source gives for one of those stands.
    if name.islower() or (form.basis != "generated" and not count):
        return None
    decided = dict(_decided_in_full_names(connection, region)) if kind == "person" else {}
    if key in decided:
        part = GuessPart(name, decided[key], "decision")
        return respelt(name, form, [part], {key: [form.text]})
    is_a_family = any(part.english == "s" for part in form.parts)
    spans, others = list(_spans(key)) if " " in key or is_a_family else [], {}
    rows = connection.execute(
        f"SELECT id, key, name, form, kind FROM entries WHERE +{_APPROVED} AND region = ?"
        f" AND key IN ({', '.join('?' * len(spans))}) ORDER BY length(key)",
        (region, *spans),
    )
    for row, part_key, part_name, part_form, part_kind in rows.fetchall():
        # Neither the word "bank" nor the country Jordan is a part of anybody's name.
        if not part_name.islower() and (kind != "person" or part_kind in (None, "person")):
            decided[part_key] = part_form
            others[part_key] = [each.text for each in read_forms(connection, row)]
    parts = [GuessPart(span, decided[span], "decision") for span in spans if span in decided]
    return respelt(name, form, parts, others) if parts else None


def holders(connection: sqlite3.Connection, entries: Collection[int]) -> list[int]:
    """The undecided entries that decisions on these may bear on."""
    keys = set()
    for entry in entries:
        query = "SELECT key, kind = 'person' FROM entries WHERE id = ?"
        key, is_a_person = connection.execute(query, (entry,)).fetchone()
        keys.update([key, *key.split() * bool(is_a_person)])
    few = list(keys) if len(keys) <= _WORTH_FILTERING else [""]
    rows = connection.execute(
        "SELECT id, key FROM entries WHERE decision = 'undecided'"
        f" AND ({' OR '.join(['instr(key, ?)'] * len(few))})",
        few,
    )
    return [row for row, key in rows if key in keys or not keys.isdisjoint(_spans(key))]


def _spans(key: str) -> Iterator[str]:
    """Each run of its words but the whole, the shortest first. The Bennets hold Bennet."""
    words = key.split()
    if len(words) == 1:
        yield from (key.removesuffix(ending) for ending in ("s", "es") if key.endswith(ending))
    for size in range(1, min(len(words), 5)):
        yield from (" ".join(words[at : at + size]) for at in range(len(words) - size + 1))


def _decided_in_full_names(
    connection: sqlite3.Connection, region: str
) -> Iterator[tuple[str, str]]:
    """Each word of a manuscript's decided full names and its form, the most used name's last."""
    rows = connection.execute(
        "SELECT name, form FROM entries WHERE id IN (SELECT entry FROM mentions)"
        f" AND +{_APPROVED} AND +region = ? AND kind = 'person' ORDER BY count, key",
        (region,),
    )
    for name, form in rows.fetchall():
        if name_key(form) != name_key(name):
            yield from forms_by_word(name, form).items()
