"""The store's SQLite file."""

import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from termmine.errors import TermMineError
from termmine_adapters.protocol import SetupError

FORMAT_VERSION = 1
FILE_NAME = "reference.sqlite"
#: Stands in an address for the row's own part of it, so that a list's rows share the rest.
OWN_PART = "\n"

_SCHEMA = f"""
PRAGMA auto_vacuum = FULL;
BEGIN;
CREATE TABLE lists (
    id INTEGER PRIMARY KEY,
    name TEXT NOT NULL,
    -- The file or address that it came from, and what shows whether that has changed since.
    origin TEXT NOT NULL,
    fingerprint TEXT NOT NULL,
    -- How many of its records are read. It answers nothing until it is complete.
    records INTEGER NOT NULL DEFAULT 0,
    complete INTEGER NOT NULL DEFAULT 0
);
CREATE TABLE addresses (id INTEGER PRIMARY KEY, pattern TEXT NOT NULL UNIQUE);
CREATE TABLE pairs (
    key TEXT NOT NULL,
    list INTEGER NOT NULL,
    number INTEGER NOT NULL,
    english TEXT NOT NULL,
    chinese TEXT NOT NULL,
    region TEXT NOT NULL,
    kind TEXT NOT NULL,
    note TEXT NOT NULL,
    is_alias INTEGER NOT NULL,
    address INTEGER NOT NULL,
    -- NULL if it is the Chinese itself.
    own_part TEXT,
    PRIMARY KEY (key, list, number, english, chinese, region)
) WITHOUT ROWID;
PRAGMA user_version = {FORMAT_VERSION};
COMMIT;
"""


def open_store(folder: Path, *, writing: bool = False) -> sqlite3.Connection:
    path = folder / FILE_NAME
    if writing:
        folder.mkdir(parents=True, exist_ok=True)
    elif not path.is_file():
        raise SetupError(
            f"there is no reference store at {folder}; make one with `termmine reference build`"
        )
    with explained(folder):
        store = sqlite3.connect(path, timeout=60, check_same_thread=False)
        (version,) = store.execute("PRAGMA user_version").fetchone()
        if version == 0 and writing:
            store.executescript(_SCHEMA)
    if version > FORMAT_VERSION:
        store.close()
        raise SetupError(f"the reference store at {folder} has format {version}; upgrade TermMine")
    return store


@contextmanager
def explained(folder: Path) -> Iterator[None]:
    try:
        yield
    except sqlite3.OperationalError as error:
        raise TermMineError(f"the reference store at {folder}: {error}") from error
    except sqlite3.DatabaseError as error:
        raise SetupError(
            f"the reference store at {folder} is damaged; delete it and build it again ({error})"
        ) from error
