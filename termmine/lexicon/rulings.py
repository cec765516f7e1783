"""What people have decided about each name: the forms that it may have, and those it may not."""

import sqlite3
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from termmine.lang.chinese import form_key, has_han
from termmine.lang.class_nouns import without_division
from termmine.lang.folding import DOT
from termmine.lang.names import name_key
from termmine.lang.regions import Region
from termmine.lexicon.entries import Entry, candidate_for
from termmine.lexicon.forms import read_forms
from termmine.lexicon.selection import for_region


@dataclass(frozen=True, slots=True)
class Ruling:
    """The decisions on one name, against which `check` holds a translation."""

    name: str
    #: The forms that people chose: one for each region, and a glossary's alternatives.
    forms: tuple[str, ...] = ()
    forbidden: tuple[str, ...] = ()

    @property
    def keys(self) -> list[str]:
        """The Chinese forms, folded."""
        return [form_key(form) for form in self.forms if has_han(form)]

    @property
    def shortenings(self) -> list[str]:
        """A full name's surname or given name, its form without dots, and 黑森 for 黑森州."""
        pieces = (key.split(DOT) for key in self.keys if DOT in key and " " in self.name)
        short = [each for own in pieces for each in (own[0], own[-1], "-".join(own), "".join(own))]
        return [*short, *map(without_division, self.keys)]

    @property
    def is_a_term(self) -> bool:
        return self.name.islower()

    @property
    def stays_latin(self) -> bool:
        return any(name_key(form) == name_key(self.name) for form in self.forms)


def read_rulings(
    connection: sqlite3.Connection, decided: Sequence[tuple[int, Entry]], region: Region | None
) -> list[Ruling]:
    """One for each name. `decided` has the entries in the order of their names, with their ids."""
    ids = {id(entry): number for number, entry in decided}
    by_name = defaultdict(list)
    for entry in for_region((entry for _, entry in decided), region):
        by_name[entry.name if entry.cased else name_key(entry.name)].append(entry)
    rulings = []
    for own in by_name.values():
        forms = [form for each in own for form in _allowed(connection, ids[id(each)], each)]
        others = (form for each in own for form in _forbidden(connection, ids[id(each)], each))
        forbidden = [form for form in others if form_key(form) not in map(form_key, forms)]
        rulings.append(Ruling(own[0].name, tuple(dict.fromkeys(forms)), tuple(forbidden)))
    return rulings


def _allowed(connection: sqlite3.Connection, number: int, entry: Entry) -> list[str]:
    """A glossary's alternatives stand for as long as one of them is the decided form."""
    if not (entry.approved and entry.form):
        return []
    listed = [
        each for each in read_forms(connection, number, "glossary") if each.basis == "dictionary"
    ]
    return [entry.form, *(each.text for each in listed if candidate_for(entry.form, listed))]


def _forbidden(connection: sqlite3.Connection, number: int, entry: Entry) -> list[str]:
    """To reject what `align` read in a translation says that it is no name, and forbids nothing."""
    forms = [each.text for each in read_forms(connection, number, "forbidden")]
    if entry.decision == "rejected":
        query = "SELECT form FROM decisions WHERE entry = ? ORDER BY id DESC LIMIT 1 OFFSET 1"
        (withdrawn,) = connection.execute(query, (number,)).fetchone() or (None,)
        is_own = candidate_for(entry.form or "", read_forms(connection, number, "translation"))
        forms.append(withdrawn or ("" if is_own else entry.form or ""))
    return list(filter(has_han, forms))
