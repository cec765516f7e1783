"""A lexicon: names, their forms and evidence, and people's decisions about them."""

import json
import secrets
import time
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Self

from termmine.answers import Answer, Candidate
from termmine.errors import InputError
from termmine.lang.chinese import Script, form_key
from termmine.lang.names import clean_name, clean_text, name_key
from termmine.lang.regions import Region
from termmine.lexicon import changes, mentions, propagation
from termmine.lexicon.database import connect, explained, transaction
from termmine.lexicon.entries import (
    Attestation,
    Decision,
    Displacement,
    Entry,
    Filter,
    Mentions,
    Order,
    Origin,
    Update,
    candidate_for,
)
from termmine.lexicon.forms import found_forms, pooled, read_forms, with_attestations, write_forms
from termmine.lexicon.listing import search_key, where_clause
from termmine.lexicon.merging import displaces, merged
from termmine.lexicon.rulings import Ruling, read_rulings
from termmine.lexicon.schema import failed_sources, without_addresses
from termmine.lexicon.selection import Selection, select

_ENTRY = (
    "SELECT id, name, region, form, probability, basis, decision, failure, cased, script, note,"
    f" {changes.PREVIOUS}, kind, gender, entity, count FROM entries"
)
#: Among a name's homographs, the one that is written so and is for the script.
_NAMED = (
    "WHERE key = ? AND region = ? ORDER BY cased AND name != ?, script IS NOT ?, homograph LIMIT 1"
)
_EVERYTHING = Filter()
_ORDERS = {"doubt": "probability, key, region", "count": "count DESC, key, region"}


class Lexicon:
    """One connection to a lexicon file, for one thread at a time.

    Any number may be open on a file, and reading never waits for a writer. Decisions are kept
    apart from what searches find, so nothing but another decision can change one.
    """

    def __init__(self, path: Path, *, create: bool = False) -> None:
        self.path = path
        self._connection = connect(path, create=create)
        #: The entries whose decisions the open transaction has changed.
        self._decided: set[int] = set()
        self._respelt: list[int] = []

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._connection.close()

    @contextmanager
    def writing(self, *, durable: bool = True) -> Iterator[None]:
        """Makes the writes inside it one transaction."""
        is_outermost = not self._connection.in_transaction
        with explained(self.path), transaction(self._connection, durable=durable):
            if is_outermost:
                self._decided = set()
            yield
            if is_outermost and self._decided:
                holders = propagation.holders(self._connection, self._decided)
                self._respelt = [entry for entry in holders if self._sum_up(entry)]

    def entry(
        self, name: str, region: Region | None = None, script: Script | None = None
    ) -> Entry | None:
        rows = self._rows(f"{_ENTRY} {_NAMED}", name_key(name), region or "", name, script)
        return next(map(self._entry, list(rows)), None)

    def homographs(self, name: str, region: Region | None) -> list[Entry]:
        """The name's entries in the region: one at most, unless a glossary tells several apart."""
        query = f"{_ENTRY} WHERE key = ? AND region = ? ORDER BY homograph"
        return [self._entry(row) for row in self._rows(query, name_key(name), region or "")]

    def entries(
        self,
        where: Filter = _EVERYTHING,
        *,
        limit: int = 50,
        offset: int = 0,
        order: Order = "doubt",
    ) -> list[Entry]:
        """One page of entries: the least sure first, or those that the documents use most."""
        clause, values = where_clause(where)
        query = f"{_ENTRY} {clause} ORDER BY {_ORDERS[order]} LIMIT ? OFFSET ?"
        return [self._entry(row) for row in self._rows(query, *values, limit, offset)]

    def count(self, where: Filter = _EVERYTHING) -> int:
        clause, values = where_clause(where)
        return int(self._value(f"SELECT count(*) FROM entries {clause}", *values))

    def __iter__(self) -> Iterator[Entry]:
        """Every entry, in the order of the names."""
        return map(self._entry, self._rows(f"{_ENTRY} ORDER BY key, region, homograph"))

    def mentioned(self) -> Iterator[Entry]:
        """The entries of the names that documents have, in any region, in the same order."""
        keys = "SELECT key FROM entries WHERE id IN (SELECT entry FROM mentions)"
        query = f"{_ENTRY} WHERE key IN ({keys}) ORDER BY key, region, homograph"
        return map(self._entry, self._rows(query))

    def accepted_forms(self, region: Region | None = None) -> dict[str, tuple[str, ...]]:
        """The forms that people chose, by `name_key`.

        Where a region has no decision of its own, one for no particular region serves if it is
        in the right script. With no `region`, every region's form is listed.
        """
        rows = self._rows(
            f"{_ENTRY} WHERE decision IN ('accepted', 'corrected') ORDER BY key, region, homograph"
        )
        forms: dict[str, tuple[str, ...]] = defaultdict(tuple)
        for entry in select(map(self._entry, rows), Selection(region)):
            forms[name_key(entry.name)] += (entry.form or "",)
        return dict(forms)

    def rulings(self, region: Region | None = None) -> list[Ruling]:
        """What people have decided. Regions are chosen as for `accepted_forms`."""
        rows = self._rows(f"{_ENTRY} WHERE decision != 'undecided' ORDER BY key, region, homograph")
        decided = [(row[0], self._entry(row)) for row in list(rows)]
        with explained(self.path):
            return read_rulings(self._connection, decided, region)

    def has_counts(self) -> bool:
        """Whether any of its names come from documents."""
        return bool(self._value("SELECT 1 FROM mentions LIMIT 1"))

    def respelt(self) -> list[Entry]:
        """The other entries whose forms this connection's latest decisions have changed."""
        return [self._entry_at(entry) for entry in self._respelt]

    def changes(self) -> list[Displacement]:
        """Those that can be undone, latest first."""
        with explained(self.path):
            return changes.standing_changes(self._connection)

    def due(
        self, names: Iterable[str], region: Region | None, *, since: float, setup: str
    ) -> list[str]:
        """The names to search for: new ones first, then those that have waited longest.

        A name is not due if a person has decided on it, or if a search with this `setup`
        succeeded after the time `since`.
        """
        query = (
            "SELECT ifnull(searched_at, 0), decision != 'undecided'"
            " OR (failure IS NULL AND searched_at > ? AND searched_with = ?)"
            f" FROM entries {_NAMED}"
        )
        waiting: dict[str, float] = {}
        for name in names:
            rows = self._rows(query, since, setup, name_key(name), region or "", name, None)
            searched_at, is_settled = next(rows, (0, False))
            if not is_settled:
                waiting[name] = searched_at
        return sorted(waiting, key=waiting.__getitem__)

    def store(
        self,
        answer: Answer,
        region: Region | None = None,
        *,
        origin: Origin = "search",
        setup: str = "",
    ) -> Update:
        """Adds to what is known of the name. Its form changes only for stronger evidence."""
        failure = "; ".join(f"{f.source}: {f.reason}" for f in answer.failures) or None
        if answer.status == "error":
            failure = failure or answer.reason or "the search failed"
        with self.writing(durable=False):
            entry = self._entry_id(answer.name, region)
            before = self._attested_form(entry)
            self._merge(entry, origin, answer)
            if origin == "search":
                self._connection.execute(
                    "UPDATE entries SET searched_at = ?, searched_with = ?, failure = ?"
                    " WHERE id = ?",
                    (time.time(), setup, failed_sources(failure), entry),
                )
            self._sum_up(entry)
            return Update(before, self._attested_form(entry), failure)

    def add_mentions(
        self, documents: Sequence[str], names: Iterable[Mentions], region: Region | None = None
    ) -> None:
        """In place of what was known of these documents."""
        with self.writing(durable=False):
            mentions.forget_documents(self._connection, documents, region)
            for each in names:
                entry = self._entry_id(each.name, region)
                mentions.add_mentions(self._connection, entry, each)
                self._sum_up(entry)

    def forms(
        self, name: str, region: Region | None, origin: Origin | None = None
    ) -> list[Candidate]:
        """One origin's, or else all that the name has by itself, the leading one first."""
        with explained(self.path):
            connection, entry = self._connection, self._entry_id(name, region)
            return (
                read_forms(connection, entry, origin) if origin else found_forms(connection, entry)
            )

    def was_searched(self, name: str, region: Region | None) -> bool:
        query = f"SELECT searched_at OR form IS NOT NULL FROM entries {_NAMED}"
        return bool(self._value(query, name_key(name), region or "", name, None))

    def spell(self, name: str, region: Region | None, form: Candidate | None) -> None:
        """Sets the form that the name has in a manuscript's cast, or leaves it to the evidence."""
        with self.writing(durable=False):
            entry = self._entry_id(name, region)
            write_forms(self._connection, entry, "cast", [form] if form else [])
            self._sum_up(entry)

    def add_attestations(self, pairs: Iterable[Attestation], region: Region | None = None) -> int:
        """Adds pairs from translated text to those stored, and returns how many names they have."""
        by_name: dict[str, list[Attestation]] = defaultdict(list)
        for pair in pairs:
            by_name[name_key(pair.name)].append(pair)
        with self.writing():
            for group in by_name.values():
                entry = self._entry_id(group[0].name, region)
                known = read_forms(self._connection, entry, "translation")
                forms = with_attestations(known, group)
                write_forms(self._connection, entry, "translation", forms)
                changes.lead_with(self._connection, entry, forms[0].text)
                self._sum_up(entry)
        return len(by_name)

    def add_homograph(self, name: str, region: Region | None, script: Script | None) -> None:
        """A further entry for a name, which differs from the others by case or by script."""
        key = (name_key(name), region or "")
        with self.writing():
            self._connection.execute(
                "INSERT INTO entries (key, region, name, script, homograph)"
                " SELECT ?1, ?2, ?3, ?4, count(*) FROM entries WHERE key = ?1 AND region = ?2",
                (*key, name, script),
            )
            self._connection.execute(
                "UPDATE entries SET cased = (SELECT count(DISTINCT name) > 1 FROM entries"
                " WHERE key = ?1 AND region = ?2) WHERE key = ?1 AND region = ?2",
                key,
            )

    def annotate(
        self, entry: Entry, script: Script | None, note: str, others: Sequence[Candidate] = ()
    ) -> None:
        """Keeps what a glossary gave besides the form: its script, a note and alternatives."""
        with self.writing():
            row = self._entry_id(entry.name, entry.region, entry.script)
            self._connection.execute(
                "UPDATE entries SET script = ?, note = ifnull(?, note) WHERE id = ?",
                (script, note or None, row),
            )
            if others:
                known = read_forms(self._connection, row, "glossary")
                write_forms(self._connection, row, "glossary", pooled([*known, *others]))

    def forbid(self, entry: Entry, forms: Sequence[str]) -> None:
        """Keeps the forms that a glossary says not to use for the name."""
        if forms:
            with self.writing():
                row = self._entry_id(entry.name, entry.region, entry.script)
                known = read_forms(self._connection, row, "forbidden")
                added = (Candidate(form, 0, "dictionary") for form in forms)
                write_forms(self._connection, row, "forbidden", pooled([*known, *added]))

    def accept(
        self,
        name: str,
        region: Region | None = None,
        form: str | None = None,
        script: Script | None = None,
    ) -> Entry:
        """Settles on `form`, by default the entry's present one."""
        if form is None:
            entry = self.entry(name, region, script)
            if entry is None or entry.form is None:
                raise InputError(f"“{name}” has no form to accept; correct it instead")
            form = entry.form
        return self._decide(name, region, script, "accepted", form)

    def correct(
        self, name: str, region: Region | None, form: str, script: Script | None = None
    ) -> Entry:
        """Settles on a form that the person supplies."""
        return self._decide(name, region, script, "corrected", form)

    def reject(
        self, name: str, region: Region | None = None, script: Script | None = None
    ) -> Entry:
        """Keeps the name out of exports and later searches."""
        return self._decide(name, region, script, "rejected", None)

    def accept_all(self, forms: Iterable[tuple[str, Region | None, Script | None, str]]) -> int:
        """Accepts each name's form, and returns the number by which `undo_batch` takes all back."""
        with self.writing():
            # Random, so that no later batch takes the number of one that was undone.
            batch = secrets.randbits(48)
            for name, region, script, form in forms:
                self._decide(name, region, script, "accepted", form, batch)
            return batch

    def undo_batch(self, batch: int) -> int:
        """Returns how many decisions it took back. Later ones on the same names stand."""
        with self.writing():
            query = "DELETE FROM decisions WHERE batch = ? RETURNING entry"
            entries = [entry for (entry,) in self._rows(query, batch)]
            self._decided.update(entries)
            for entry in entries:
                self._sum_up(entry)
            return len(entries)

    def undo(self, name: str, region: Region | None = None, script: Script | None = None) -> Entry:
        """Takes back the name's latest decision or, if it has none, its latest change of form."""
        with self.writing():
            entry = self._entry_id(name, region, script)
            latest = self._value("SELECT max(id) FROM decisions WHERE entry = ?", entry)
            if latest is not None:
                self._connection.execute("DELETE FROM decisions WHERE id = ?", (latest,))
                self._decided.add(entry)
            elif changes.undo_change(self._connection, entry):
                write_forms(self._connection, entry, "cast", [])
            else:
                raise InputError(f"“{name}” has no decision to undo, nor any change")
            return self._summed_up(entry)

    def start_run(self) -> int:
        with self.writing():
            query = "INSERT INTO runs (started_at) VALUES (?) RETURNING id"
            return int(self._value(query, time.time()))

    def finish_run(self, run: int, summary: Mapping[str, object]) -> None:
        with self.writing():
            self._connection.execute(
                "UPDATE runs SET finished_at = ?, summary = ? WHERE id = ?",
                (time.time(), without_addresses(json.dumps(summary)), run),
            )

    def _decide(
        self,
        name: str,
        region: Region | None,
        script: Script | None,
        decision: Decision,
        form: str | None,
        batch: int | None = None,
    ) -> Entry:
        if form is not None and not form.strip():
            raise InputError(f"the form for “{name}” is empty")
        with self.writing():
            entry = self._entry_id(clean_name(name), region, script)
            self._connection.execute(
                "INSERT INTO decisions (entry, decision, form, decided_at, batch)"
                " VALUES (?, ?, ?, ?, ?)",
                (entry, decision, form and _as_written(form), time.time(), batch),
            )
            self._decided.add(entry)
            return self._summed_up(entry)

    def _entry_id(self, name: str, region: Region | None, script: Script | None = None) -> int:
        key = (name_key(name), region or "")
        return int(
            self._value(f"SELECT id FROM entries {_NAMED}", *key, name, script)
            or self._value(
                "INSERT INTO entries (key, region, name) VALUES (?, ?, ?) RETURNING id", *key, name
            )
        )

    def _merge(self, entry: int, origin: Origin, answer: Answer) -> None:
        leader = changes.leader_of(self._connection, entry) or ""
        standing = candidate_for(leader, found_forms(self._connection, entry))
        # No search overrules the user's own translations.
        is_own = candidate_for(leader, read_forms(self._connection, entry, "translation"))
        if answer.best and not is_own and (standing is None or displaces(answer, standing)):
            changes.lead_with(self._connection, entry, answer.best.text)
            if answer.best.basis == "attested":
                write_forms(self._connection, entry, "cast", [])
        query = "SELECT form FROM entries WHERE id = ? AND decision IN ('accepted', 'corrected')"
        known = read_forms(self._connection, entry, origin)
        forms = merged(known, answer, self._value(query, entry))
        write_forms(self._connection, entry, origin, forms)

    def _attested_form(self, entry: int) -> str | None:
        query = "SELECT form FROM entries WHERE id = ? AND basis IS NOT 'generated'"
        form: str | None = self._value(query, entry)
        return form

    def _sum_up(self, entry: int) -> bool:
        """Brings its row into line with its forms and decisions, and says if the form changed."""
        before = self._value("SELECT form FROM entries WHERE id = ?", entry)
        query = "SELECT decision, form FROM decisions WHERE entry = ? ORDER BY id DESC LIMIT 1"
        decision, form = next(self._rows(query, entry), ("undecided", None))
        if form is None:
            form = self._proposed_form(entry, is_open=decision == "undecided")
        chosen = candidate_for(form or "", read_forms(self._connection, entry))
        probability, basis = (chosen.probability, chosen.basis) if chosen else (0, None)
        self._connection.execute(
            "UPDATE entries SET form = ?, probability = ?, basis = ?, decision = ?,"
            " search_text = key || char(10) || ? WHERE id = ?",
            (form, probability, basis, decision, search_key(form or ""), entry),
        )
        return bool(form != before)

    def _proposed_form(self, entry: int, *, is_open: bool) -> str | None:
        """The cast's spelling before the leading form, and either as decisions have respelt it."""
        connection = self._connection
        is_translated = bool(read_forms(connection, entry, "translation"))
        own = [] if is_translated else read_forms(connection, entry, "cast")
        own = own or found_forms(connection, entry)
        is_free = own and is_open and not is_translated
        carried = propagation.carried_form(connection, entry, own[0]) if is_free else None
        write_forms(connection, entry, "carried", [carried] if carried else [])
        return carried.text if carried else own[0].text if own else None

    def _summed_up(self, entry: int) -> Entry:
        self._sum_up(entry)
        return self._entry_at(entry)

    def _entry_at(self, entry: int) -> Entry:
        return self._entry(next(self._rows(f"{_ENTRY} WHERE id = ?", entry)))

    def _entry(self, row: Sequence[Any]) -> Entry:
        entry, name, region, form, probability, basis, decision, failure, cased, *rest = row
        script, note, previous, kind, gender, entity, count = rest
        with explained(self.path):
            candidates = pooled(read_forms(self._connection, entry))
            contexts = mentions.read_contexts(self._connection, entry) if count else ()
        is_open = decision == "undecided"
        if is_open:
            candidates = tuple(sorted(candidates, key=lambda c: form_key(c.text) != form_key(form)))
        found = (form, probability, basis, decision, failure, candidates)
        noted = (bool(cased), script, note, previous if is_open else None)
        return Entry(name, region or None, *found, *noted, kind, gender, entity, count, contexts)

    def _rows(self, query: str, *values: object) -> Iterator[Any]:
        with explained(self.path):
            yield from self._connection.execute(query, values)

    def _value(self, query: str, *values: object) -> Any:
        rows = list(self._rows(query, *values))
        return rows[0][0] if rows else None


def _as_written(form: str) -> str:
    """Checked as a name is, but with full-width punctuation left as the person wrote it."""
    clean_text(form)
    return "".join(filter(str.isprintable, " ".join(form.split()))).strip()
