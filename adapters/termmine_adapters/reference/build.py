"""Filling a reference store from lists."""

import lzma
import sqlite3
import zipfile
import zlib
from collections.abc import Callable, Iterable, Sequence
from contextlib import closing
from dataclasses import dataclass, field
from http.client import HTTPException
from itertools import islice
from pathlib import Path

from filelock import FileLock, Timeout

from termmine.errors import InputError
from termmine.formats.tables.columns import ReadOptions
from termmine.lang.chinese import is_chinese, with_one_dot
from termmine.lang.glosses import QUALIFIER
from termmine.lang.names import MAX_NAME_LENGTH, compact_key
from termmine_adapters.config import SourceConfig
from termmine_adapters.corpus.page import BadFileError
from termmine_adapters.protocol import SetupError
from termmine_adapters.reference.origins import Origin, is_address, opened
from termmine_adapters.reference.readers import listing_of
from termmine_adapters.reference.rows import Listing, Row
from termmine_adapters.reference.store import OWN_PART, explained, open_store
from termmine_adapters.web.endpoint import Endpoint

#: A kill loses no more than these.
RECORDS_A_COMMIT = 100_000
_CACHE_KILOBYTES = 100_000
_UNREADABLE = (
    *(InputError, BadFileError, OSError, HTTPException, EOFError),
    *(zlib.error, lzma.LZMAError, zipfile.BadZipFile),
)


@dataclass
class ListReport:
    """What has been read of one reference list, or why it could not be."""

    name: str
    pairs: int = 0
    #: Rows that are no pair of an English name and a Chinese form.
    skipped: int = 0
    share_read: float = 0.0
    is_unchanged: bool = False
    problem: str = ""


@dataclass(frozen=True, slots=True)
class BuildPlan:
    """The reference lists to store, and how to read them."""

    lists: Sequence[str]
    options: ReadOptions = field(default_factory=ReadOptions)
    #: For the rows that name none.
    region: str = ""


def build_reference(
    plan: BuildPlan,
    folder: Path,
    config: SourceConfig | None = None,
    on_progress: Callable[[ListReport], None] = lambda _: None,
) -> list[ListReport]:
    """Adds each list, in place of an earlier one from the same place. A bad one costs no other."""
    for path in (Path(given) for given in plan.lists if not is_address(given)):
        if not path.is_file():
            raise SetupError(f"{path}: no such file")
    with closing(open_store(folder, writing=True)) as store, explained(folder):
        try:
            with FileLock(folder / "build.lock", blocking=False):
                store.execute(f"PRAGMA cache_size = -{_CACHE_KILOBYTES}")
                writer = _Writer(store, plan, config or SourceConfig(), on_progress)
                return list(map(writer.add, plan.lists))
        except Timeout:
            raise SetupError(f"another build is writing to {folder}") from None


@dataclass
class _Writer:
    store: sqlite3.Connection
    plan: BuildPlan
    config: SourceConfig
    on_progress: Callable[[ListReport], None]
    _addresses: dict[str, int] = field(default_factory=dict)

    def add(self, given: str) -> ListReport:
        shown = Endpoint.parse(given, "a list").url if is_address(given) else given
        report = ListReport(shown.rstrip("/").rpartition("/")[2].partition(".")[0] or shown)
        try:
            with opened(given, self.config) as origin:
                number, done, report.is_unchanged = self._list_for(origin, report.name)
                if not report.is_unchanged:
                    with listing_of(origin, self.plan.options, self.plan.region) as listing:
                        self._read(listing, number, done, origin, report)
                    self._complete(number, origin)
        except _UNREADABLE as error:
            self.store.rollback()
            self._addresses.clear()
            report.problem = f"{shown}: {getattr(error, 'strerror', None) or error}"
        return report

    def _list_for(self, origin: Origin, name: str) -> tuple[int, int, bool]:
        """Its id, how many of its records are stored, and whether that is all."""
        fingerprint = (
            origin.fingerprint and f"{origin.fingerprint} {self.plan.options} {self.plan.region}"
        )
        known = self.store.execute(
            "SELECT id, records, complete FROM lists"
            " WHERE origin = ? AND fingerprint = ? AND fingerprint != ''",
            (origin.url, fingerprint),
        ).fetchone()
        if known:
            return known[0], known[1], bool(known[2])
        added = self.store.execute(
            "INSERT INTO lists (name, origin, fingerprint) VALUES (?, ?, ?)",
            (name, origin.url, fingerprint),
        )
        return added.lastrowid or 0, 0, False

    def _read(
        self, listing: Listing, number: int, done: int, origin: Origin, report: ListReport
    ) -> None:
        pairs: list[tuple[object, ...]] = []
        for place, record in islice(enumerate(listing.records, 1), done, None):
            pairs += self._pairs(listing.rows_of(record, place), number, place, report)
            if place % 1000 == 0:
                report.share_read = origin.share_read
                self.on_progress(report)
            if place % RECORDS_A_COMMIT == 0:
                self._insert(pairs)
                self.store.execute("UPDATE lists SET records = ? WHERE id = ?", (place, number))
                self.store.commit()
        self._insert(pairs)
        if not (report.pairs or done):
            raise BadFileError("it has no pairs of an English name and a Chinese form")

    def _pairs(
        self, rows: Iterable[Row], number: int, place: int, report: ListReport
    ) -> Iterable[tuple[object, ...]]:
        for row in rows:
            english, chinese, note = _without_qualifiers(row)
            key = compact_key(english[: MAX_NAME_LENGTH + 1])
            if (
                not (key and is_chinese(chinese))
                or max(len(english), len(chinese)) > MAX_NAME_LENGTH
            ):
                report.skipped += 1
                continue
            report.pairs += 1
            cut = max(row.url.rfind("/"), row.url.rfind("=")) + 1
            own = row.url[cut:]
            address = self._address(row.url[:cut] + OWN_PART), None if own == chinese else own
            yield (
                key,
                number,
                place,
                english,
                chinese,
                row.region,
                row.kind,
                note,
                row.is_alias,
                *address,
            )

    def _address(self, pattern: str) -> int:
        if pattern not in self._addresses:
            self.store.execute("INSERT OR IGNORE INTO addresses (pattern) VALUES (?)", [pattern])
            found = self.store.execute("SELECT id FROM addresses WHERE pattern = ?", [pattern])
            self._addresses[pattern] = found.fetchone()[0]
        return self._addresses[pattern]

    def _insert(self, pairs: list[tuple[object, ...]]) -> None:
        # In the table's own order, they fill its pages in one pass.
        pairs.sort(key=lambda pair: str(pair[0]))
        self.store.executemany(f"INSERT OR IGNORE INTO pairs VALUES ({','.join('?' * 11)})", pairs)
        pairs.clear()

    def _complete(self, number: int, origin: Origin) -> None:
        """The earlier list answers until this commit."""
        query = "SELECT id FROM lists WHERE origin = ? AND id != ?"
        for earlier in self.store.execute(query, (origin.url, number)).fetchall():
            self.store.execute("DELETE FROM pairs WHERE list = ?", earlier)
            self.store.execute("DELETE FROM lists WHERE id = ?", earlier)
        self.store.execute("UPDATE lists SET complete = TRUE WHERE id = ?", [number])
        self.store.commit()


def _without_qualifiers(row: Row) -> tuple[str, str, str]:
    """The (planet) of Mercury (planet) becomes its note."""
    english, chinese, note = row.english.strip(), row.chinese.strip(), row.note
    if english.endswith(")") and (qualifier := QUALIFIER.search(english)):
        english, note = english[: qualifier.start()], f"{qualifier[0].strip()} {note}".strip()
    if chinese.endswith((")", "）")):
        chinese = QUALIFIER.sub("", chinese)
    return english, with_one_dot(chinese), note
