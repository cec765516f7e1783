"""The lexicon's SQLite file: its tables, its format version and its transactions."""

import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from termmine.errors import InputError, TermMineError

APPLICATION_ID = int.from_bytes(b"TmLx")
BUSY_SECONDS = 30

#: Step N takes a file from version N to N + 1. Append a step; never edit a released one.
MIGRATIONS: tuple[tuple[str, ...], ...] = (
    (
        f"PRAGMA application_id = {APPLICATION_ID}",
        """CREATE TABLE entries (
            id INTEGER PRIMARY KEY,
            key TEXT NOT NULL,
            region TEXT NOT NULL,
            name TEXT NOT NULL,
            searched_at REAL,
            searched_with TEXT,
            failure TEXT,
            -- The rest sums up `forms` and `decisions`, so that listing needs no join.
            form TEXT,
            probability REAL NOT NULL DEFAULT 0,
            basis TEXT,
            decision TEXT NOT NULL DEFAULT 'undecided',
            search_text TEXT NOT NULL DEFAULT '',
            UNIQUE (key, region)
        )""",
        "CREATE INDEX by_doubt ON entries (probability, key, region, search_text)",
        "CREATE INDEX by_decision ON entries (decision, probability, key, region, search_text)",
        """CREATE TABLE forms (
            entry INTEGER NOT NULL REFERENCES entries,
            origin TEXT NOT NULL,
            rank INTEGER NOT NULL,
            text TEXT NOT NULL,
            probability REAL NOT NULL,
            basis TEXT NOT NULL,
            evidence TEXT NOT NULL,
            pinyin TEXT,
            region TEXT,
            sites INTEGER NOT NULL,
            covers TEXT,
            matched TEXT,
            PRIMARY KEY (entry, origin, rank)
        )""",
        """CREATE TABLE decisions (
            id INTEGER PRIMARY KEY,
            entry INTEGER NOT NULL REFERENCES entries,
            decision TEXT NOT NULL,
            form TEXT,
            decided_at REAL NOT NULL
        )""",
        "CREATE INDEX by_entry ON decisions (entry, id)",
        """CREATE TABLE runs (
            id INTEGER PRIMARY KEY,
            started_at REAL NOT NULL,
            finished_at REAL,
            summary TEXT
        )""",
    ),
)


def connect(path: Path, *, create: bool) -> sqlite3.Connection:
    """The file, brought up to the current version."""
    if path.is_dir():
        raise InputError(f"{path} is a folder; a lexicon is a file")
    if not path.parent.is_dir():
        raise InputError(f"{path}: there is no folder {path.parent}")
    if not create and not path.exists():
        raise InputError(f"{path}: no such lexicon; `termmine harvest` makes one")
    with explained(path):
        connection = sqlite3.connect(
            path, timeout=BUSY_SECONDS, isolation_level=None, check_same_thread=False
        )
        try:
            _migrate(connection, path)
        except BaseException:
            connection.close()
            raise
    return connection


def _migrate(connection: sqlite3.Connection, path: Path) -> None:
    if _version(connection, path) == len(MIGRATIONS):
        return
    connection.execute("PRAGMA journal_mode = WAL")
    with transaction(connection):
        # Read again under the write lock: another process may have got here first.
        for step in MIGRATIONS[_version(connection, path) :]:
            for statement in step:
                connection.execute(statement)
        connection.execute(f"PRAGMA user_version = {len(MIGRATIONS)}")


def _version(connection: sqlite3.Connection, path: Path) -> int:
    application, version, tables = connection.execute(
        "SELECT application_id, user_version, (SELECT count(*) FROM sqlite_master)"
        " FROM pragma_application_id, pragma_user_version"
    ).fetchone()
    if application != APPLICATION_ID and tables:
        raise InputError(f"{path} is another program's database, not a lexicon")
    if version > len(MIGRATIONS):
        raise InputError(
            f"{path} has lexicon format {version}, and this TermMine reads up to"
            f" {len(MIGRATIONS)}; upgrade TermMine"
        )
    return int(version)


@contextmanager
def transaction(connection: sqlite3.Connection, *, durable: bool = True) -> Iterator[None]:
    """All or nothing. Any commit survives a kill; a `durable` one survives a power cut too."""
    if connection.in_transaction:
        yield
        return
    connection.execute(f"PRAGMA synchronous = {'FULL' if durable else 'NORMAL'}")
    with connection:
        connection.execute("BEGIN IMMEDIATE")
        yield


@contextmanager
def explained(path: Path) -> Iterator[None]:
    """Turns SQLite's errors into messages for the user."""
    try:
        yield
    except sqlite3.DatabaseError as error:
        code = getattr(error, "sqlite_errorcode", 0) & 0xFF
        if code == sqlite3.SQLITE_NOTADB:
            raise InputError(f"{path} is not a lexicon") from error
        if code in (sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR):
            raise TermMineError(
                f"{path}: {error}. What was stored is safe; check the free space and run again"
            ) from error
        raise TermMineError(f"{path}: {error}") from error
