"""A lexicon: names, their forms and evidence, and people's decisions about them."""

import json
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
from termmine.lexicon import changes
from termmine.lexicon.database import connect, explained, transaction
from termmine.lexicon.entries import (
    Attestation,
    Decision,
    Displacement,
    Entry,
    Filter,
    Origin,
    Update,
    candidate_for,
)
from termmine.lexicon.forms import pooled, read_forms, with_attestations, write_forms
from termmine.lexicon.merging import displaces, merged
from termmine.lexicon.schema import failed_sources, without_addresses
from termmine.lexicon.selection import Selection, select

_ENTRY = (
    "SELECT id, name, region, form, probability, basis, decision, failure, cased, script, note,"
    f" {changes.PREVIOUS} FROM entries"
)
#: Among a name's homographs, the one that is written so and is for the script.
_NAMED = (
    "WHERE key = ? AND region = ? ORDER BY cased AND name != ?, script IS NOT ?, homograph LIMIT 1"
)
_EVERYTHING = Filter()


class Lexicon:
    """One connection to a lexicon file, for one thread at a time.

    Any number may be open on a file, and reading never waits for a writer. Decisions are kept
    apart from what searches find, so nothing but another decision can change one.
    """

    def __init__(self, path: Path, *, create: bool = False) -> None:
        self.path = path
        self._connection = connect(path, create=create)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._connection.close()

    @contextmanager
    def writing(self, *, durable: bool = True) -> Iterator[None]:
        """Makes the writes inside it one transaction."""
        with explained(self.path), transaction(self._connection, durable=durable):
            yield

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
        self, where: Filter = _EVERYTHING, *, limit: int = 50, offset: int = 0
    ) -> list[Entry]:
        """One page of entries, least sure first."""
        clause, values = _where(where)
        query = f"{_ENTRY} {clause} ORDER BY probability, key, region LIMIT ? OFFSET ?"
        return [self._entry(row) for row in self._rows(query, *values, limit, offset)]

    def count(self, where: Filter = _EVERYTHING) -> int:
        clause, values = _where(where)
        return int(self._value(f"SELECT count(*) FROM entries {clause}", *values))

    def __iter__(self) -> Iterator[Entry]:
        """Every entry, in the order of the names."""
        return map(self._entry, self._rows(f"{_ENTRY} ORDER BY key, region, homograph"))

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

    def undo(self, name: str, region: Region | None = None, script: Script | None = None) -> Entry:
        """Takes back the name's latest decision or, if it has none, its latest change of form."""
        with self.writing():
            entry = self._entry_id(name, region, script)
            latest = self._value("SELECT max(id) FROM decisions WHERE entry = ?", entry)
            if latest is not None:
                self._connection.execute("DELETE FROM decisions WHERE id = ?", (latest,))
            elif not changes.undo_change(self._connection, entry):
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
    ) -> Entry:
        if form is not None and not form.strip():
            raise InputError(f"the form for “{name}” is empty")
        with self.writing():
            entry = self._entry_id(clean_name(name), region, script)
            self._connection.execute(
                "INSERT INTO decisions (entry, decision, form, decided_at) VALUES (?, ?, ?, ?)",
                (entry, decision, form and _as_written(form), time.time()),
            )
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
        standing = candidate_for(leader, read_forms(self._connection, entry))
        # No search overrules the user's own translations.
        is_own = candidate_for(leader, read_forms(self._connection, entry, "translation"))
        if answer.best and not is_own and (standing is None or displaces(answer, standing)):
            changes.lead_with(self._connection, entry, answer.best.text)
        query = "SELECT form FROM entries WHERE id = ? AND decision IN ('accepted', 'corrected')"
        known = read_forms(self._connection, entry, origin)
        forms = merged(known, answer, self._value(query, entry))
        write_forms(self._connection, entry, origin, forms)

    def _attested_form(self, entry: int) -> str | None:
        query = "SELECT form FROM entries WHERE id = ? AND basis IS NOT 'generated'"
        form: str | None = self._value(query, entry)
        return form

    def _sum_up(self, entry: int) -> None:
        """Brings the entry's row into line with its forms and its latest decision."""
        query = "SELECT decision, form FROM decisions WHERE entry = ? ORDER BY id DESC LIMIT 1"
        decision, form = next(self._rows(query, entry), ("undecided", None))
        candidates = read_forms(self._connection, entry)
        form = form or changes.leader_of(self._connection, entry)
        form = form or next((candidate.text for candidate in candidates), None)
        chosen = candidate_for(form or "", candidates)
        probability, basis = (chosen.probability, chosen.basis) if chosen else (0, None)
        self._connection.execute(
            "UPDATE entries SET form = ?, probability = ?, basis = ?, decision = ?,"
            " search_text = key || char(10) || ? WHERE id = ?",
            (form, probability, basis, decision, _search_key(form or ""), entry),
        )

    def _summed_up(self, entry: int) -> Entry:
        self._sum_up(entry)
        return self._entry(next(self._rows(f"{_ENTRY} WHERE id = ?", entry)))

    def _entry(self, row: Sequence[Any]) -> Entry:
        entry, name, region, form, probability, basis, decision, failure, cased, *rest = row
        script, note, previous = rest
        with explained(self.path):
            candidates = pooled(read_forms(self._connection, entry))
        is_open = decision == "undecided"
        if is_open:
            candidates = tuple(sorted(candidates, key=lambda c: form_key(c.text) != form_key(form)))
        found = (form, probability, basis, decision, failure, candidates)
        return Entry(
            name, region or None, *found, bool(cased), script, note, previous if is_open else None
        )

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


def _search_key(text: str) -> str:
    return name_key(form_key(text))


def _where(where: Filter) -> tuple[str, list[str]]:
    tests = {
        "instr(search_text, ?)": _search_key(where.text) or where.text.strip(),
        "region = ?": where.region,
        "decision = ?": where.decision,
    }
    used = {test: value for test, value in tests.items() if value}
    return f"WHERE {' AND '.join(used)}" if used else "", list(used.values())
