"""What a crawl has fetched and has yet to fetch, kept in SQLite beside the index."""

import sqlite3
from dataclasses import dataclass
from pathlib import Path

from termmine_adapters.protocol import SetupError

FORMAT_VERSION = 1
FILE_NAME = "crawl.sqlite"

_SCHEMA = f"""
BEGIN;
CREATE TABLE pages (
    url TEXT PRIMARY KEY,
    scope TEXT NOT NULL,
    -- A page is 'tried' from when it is taken until it is 'done', so a failure leaves it so.
    state TEXT NOT NULL DEFAULT 'waiting',
    priority REAL NOT NULL DEFAULT 0,
    etag TEXT,
    modified TEXT,
    -- A hash of the text. Of the pages that share one, a single page is indexed.
    digest TEXT,
    indexed INTEGER NOT NULL DEFAULT 0,
    -- The sitemap's date for the page: now, and when the page was last fetched.
    listed TEXT,
    listed_when_fetched TEXT
);
CREATE INDEX queue ON pages (scope, state, priority DESC);
CREATE INDEX texts ON pages (digest);
PRAGMA user_version = {FORMAT_VERSION};
COMMIT;
"""


@dataclass(frozen=True, slots=True)
class Version:
    """What tells whether a page has changed since it was fetched."""

    etag: str | None = None
    modified: str | None = None
    digest: str | None = None


class Frontier:
    """Nothing is kept until `commit`."""

    def __init__(self, folder: Path) -> None:
        path = folder / FILE_NAME
        self._db = sqlite3.connect(path)
        try:
            (version,) = self._db.execute("PRAGMA user_version").fetchone()
            if version == 0:
                self._db.executescript(_SCHEMA)
        except sqlite3.DatabaseError as error:
            self.close()
            raise SetupError(f"{path} is damaged; delete it to crawl afresh ({error})") from error
        if version > FORMAT_VERSION:
            self.close()
            raise SetupError(f"{path} has format {version}, which needs a newer TermMine")

    def begin(self, scope: str) -> None:
        """Goes on with an unfinished pass over the scope, or else starts another."""
        # Pages fetched for a narrower scope had links that were not followed.
        self._db.execute(
            "UPDATE pages SET etag = NULL, modified = NULL, listed_when_fetched = NULL"
            " WHERE instr(scope, :scope) = 1 AND scope != :scope",
            {"scope": scope},
        )
        self._db.execute("UPDATE pages SET scope = ? WHERE instr(url, ?) = 1", [scope, scope])
        again = "state = 'tried'" if self.waiting(scope) else "TRUE"
        self._db.execute(f"UPDATE pages SET state = 'waiting' WHERE scope = ? AND {again}", [scope])

    def add(self, url: str, scope: str, priority: float) -> None:
        """A known page keeps its state, and its best priority."""
        self._db.execute(
            "INSERT INTO pages (url, scope, priority) VALUES (?, ?, ?) ON CONFLICT DO UPDATE"
            " SET priority = max(priority, excluded.priority)",
            [url, scope, priority],
        )

    def note_date(self, url: str, listed: str) -> None:
        """A sitemap's date settles whether the page needs fetching."""
        self._db.execute(
            "UPDATE pages SET listed = :listed, state = CASE WHEN listed_when_fetched = :listed"
            " THEN 'done' ELSE 'waiting' END WHERE url = :url",
            {"url": url, "listed": listed},
        )

    def take(self, scope: str) -> str | None:
        row = self._db.execute(
            "SELECT url FROM pages WHERE scope = ? AND state = 'waiting'"
            " ORDER BY priority DESC, rowid LIMIT 1",
            [scope],
        ).fetchone()
        if row is None:
            return None
        self._db.execute("UPDATE pages SET state = 'tried' WHERE url = ?", row)
        return str(row[0])

    def waiting(self, scope: str) -> int:
        query = "SELECT count(*) FROM pages WHERE scope = ? AND state = 'waiting'"
        return int(self._db.execute(query, [scope]).fetchone()[0])

    def version(self, url: str) -> Version:
        query = "SELECT etag, modified, digest FROM pages WHERE url = ?"
        return Version(*self._db.execute(query, [url]).fetchone() or ())

    def is_indexed(self, digest: str) -> bool:
        query = "SELECT 1 FROM pages WHERE digest = ? AND indexed"
        return self._db.execute(query, [digest]).fetchone() is not None

    def change_text(self, url: str, *, indexed: bool) -> None:
        """If the page stood in the index for copies of its old text, they are fetched again."""
        self._db.execute(
            "UPDATE pages SET state = 'waiting', etag = NULL, modified = NULL, digest = NULL,"
            " listed_when_fetched = NULL WHERE url != :url"
            " AND digest = (SELECT digest FROM pages WHERE url = :url AND indexed)",
            {"url": url},
        )
        self._db.execute("UPDATE pages SET indexed = ? WHERE url = ?", [indexed, url])

    def finish(self, url: str, version: Version) -> None:
        self._db.execute(
            "UPDATE pages SET state = 'done', etag = ?, modified = ?, digest = ?,"
            " listed_when_fetched = listed WHERE url = ?",
            [version.etag, version.modified, version.digest, url],
        )

    def commit(self) -> None:
        self._db.commit()

    def close(self) -> None:
        self._db.close()
