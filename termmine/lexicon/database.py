"""The lexicon's SQLite file: opening it, upgrading it, and its transactions."""

import os
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from termmine.errors import InputError, TermMineError
from termmine.lexicon.schema import APPLICATION_ID, MIGRATIONS, failed_sources, without_addresses

BUSY_SECONDS = 30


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
            if _version(connection, path) < len(MIGRATIONS):
                if not os.access(path, os.W_OK):
                    with closing(connection):
                        return _upgraded_copy(connection, path)
                _migrate(connection, path)
        except BaseException:
            connection.close()
            raise
    return connection


def _upgraded_copy(read_only: sqlite3.Connection, path: Path) -> sqlite3.Connection:
    copy = sqlite3.connect(":memory:", isolation_level=None, check_same_thread=False)
    read_only.backup(copy)
    _migrate(copy, path)
    copy.execute("PRAGMA query_only = ON")
    return copy


def _migrate(connection: sqlite3.Connection, path: Path) -> None:
    for function in (failed_sources, without_addresses):
        connection.create_function(function.__name__, 1, function)
    # What a step takes out of the file must not linger in its free pages.
    connection.execute("PRAGMA secure_delete = ON")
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
