"""What a crawl has fetched and has yet to fetch, kept in SQLite beside the index."""

import sqlite3
import time
from dataclasses import dataclass
from pathlib import Path

from termmine_adapters.protocol import SetupError

FILE_NAME = "crawl.sqlite"

#: Step N takes a file from version N to N + 1. Append a step; never edit a released one.
_MIGRATIONS = (
    """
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
""",
    """
-- How often in a row it has failed, and when it last answered.
ALTER TABLE pages ADD COLUMN failures INTEGER NOT NULL DEFAULT 0;
ALTER TABLE pages ADD COLUMN fetched_at REAL NOT NULL DEFAULT 0;
-- The template of its address, and a hash of its text without numbers and dates. It is barren if
-- an earlier page has the same of both.
ALTER TABLE pages ADD COLUMN shape TEXT;
ALTER TABLE pages ADD COLUMN skeleton TEXT;
ALTER TABLE pages ADD COLUMN barren INTEGER NOT NULL DEFAULT 0;
-- Format 1 indexed boilerplate too, so its pages are read once more even if they are unchanged.
ALTER TABLE pages ADD COLUMN outdated INTEGER NOT NULL DEFAULT 0;
UPDATE pages SET outdated = digest IS NOT NULL;
DROP INDEX queue;
CREATE INDEX queue ON pages (scope, state, failures, barren, priority DESC);
CREATE INDEX oldest ON pages (scope, state, fetched_at);
CREATE INDEX templates ON pages (shape, barren, skeleton);
""",
)
FORMAT_VERSION = len(_MIGRATIONS)
#: Above any page's, since a start page's feed says which pages are new.
FEED_PRIORITY = 10
#: After this many barren pages, a template is taken for a trap.
_BARREN_IN_A_TRAP = 10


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
            if steps := "".join(_MIGRATIONS[version:]):
                self._db.executescript(
                    f"BEGIN; {steps} PRAGMA user_version = {FORMAT_VERSION}; COMMIT;"
                )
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
        query = "SELECT 1 FROM pages WHERE scope = ? AND state = 'waiting' AND NOT failures"
        again = "state = 'tried'" if self._db.execute(query, [scope]).fetchone() else "TRUE"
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
            " AND NOT outdated THEN 'done' ELSE 'waiting' END WHERE url = :url",
            {"url": url, "listed": listed},
        )

    def take(self, scope: str) -> str | None:
        row = self._db.execute(
            "SELECT url FROM pages WHERE scope = ? AND state = 'waiting'"
            " ORDER BY failures, barren, priority DESC, rowid LIMIT 1",
            [scope],
        ).fetchone()
        return self._taken(row)

    def take_oldest(self, scope: str, before: float) -> str | None:
        """The page that has gone longest without a check, unless a sitemap vouches for it."""
        row = self._db.execute(
            "SELECT url FROM pages WHERE scope = ? AND state = 'done' AND fetched_at < ?"
            " AND digest IS NOT NULL AND NOT barren AND listed IS NULL ORDER BY fetched_at LIMIT 1",
            [scope, before],
        ).fetchone()
        return self._taken(row)

    def _taken(self, row: tuple[str] | None) -> str | None:
        if row:
            self._db.execute("UPDATE pages SET state = 'tried' WHERE url = ?", row)
        return row[0] if row else None

    def fail(self, url: str) -> None:
        self._db.execute("UPDATE pages SET failures = failures + 1 WHERE url = ?", [url])

    def with_text(self, scope: str) -> list[str]:
        query = "SELECT url FROM pages WHERE instr(url, ?) = 1 AND digest IS NOT NULL"
        return [url for (url,) in self._db.execute(query, [scope])]

    def is_feed(self, url: str) -> bool:
        query = "SELECT 1 FROM pages WHERE url = ? AND priority = ?"
        return self._db.execute(query, [url, FEED_PRIORITY]).fetchone() is not None

    def is_outdated(self, url: str) -> bool:
        query = "SELECT 1 FROM pages WHERE url = ? AND outdated"
        return self._db.execute(query, [url]).fetchone() is not None

    def note_skeleton(self, url: str, shape: str, skeleton: str) -> bool:
        """Says whether the page is barren."""
        (barren,) = self._db.execute(
            "SELECT count(*) FROM pages"
            " WHERE shape = ? AND barren = 0 AND skeleton = ? AND url != ?",
            [shape, skeleton, url],
        ).fetchone()
        self._db.execute(
            "UPDATE pages SET shape = ?, skeleton = ?, barren = ? WHERE url = ?",
            [shape, skeleton, bool(barren), url],
        )
        return bool(barren)

    def is_a_trap(self, shape: str) -> bool:
        query = "SELECT 1 FROM pages WHERE shape = ? AND barren = 1 LIMIT 1 OFFSET ?"
        return self._db.execute(query, [shape, _BARREN_IN_A_TRAP - 1]).fetchone() is not None

    def forget_date(self, url: str) -> None:
        self._db.execute("UPDATE pages SET listed_when_fetched = NULL WHERE url = ?", [url])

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
            " listed_when_fetched = listed, failures = 0, outdated = 0, fetched_at = ?"
            " WHERE url = ?",
            [version.etag, version.modified, version.digest, time.time(), url],
        )

    def commit(self) -> None:
        self._db.commit()

    def close(self) -> None:
        self._db.close()
