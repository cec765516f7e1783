"""The lexicon's tables, as the steps that bring a file up to each format version."""

import json
import re

APPLICATION_ID = int.from_bytes(b"TmLx")

_SOURCE_OF_A_FAILURE = re.compile(r"(?:^|; )([\w-]+):")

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
    (
        # SQLite cannot change a UNIQUE constraint, so the table is written anew.
        """CREATE TABLE entries_2 (
            id INTEGER PRIMARY KEY,
            key TEXT NOT NULL,
            region TEXT NOT NULL,
            -- Counts a name's entries that a glossary tells apart, by case or by script.
            homograph INTEGER NOT NULL DEFAULT 0,
            name TEXT NOT NULL,
            cased INTEGER NOT NULL DEFAULT 0,
            script TEXT,
            note TEXT,
            searched_at REAL,
            searched_with TEXT,
            failure TEXT,
            -- The form with the strongest evidence, which stands while nobody has decided.
            leader TEXT,
            -- What the user's documents say of the name.
            kind TEXT,
            gender TEXT,
            entity TEXT,
            -- The rest sums up the other tables, so that listing needs no join.
            count INTEGER NOT NULL DEFAULT 0,
            form TEXT,
            probability REAL NOT NULL DEFAULT 0,
            basis TEXT,
            decision TEXT NOT NULL DEFAULT 'undecided',
            search_text TEXT NOT NULL DEFAULT '',
            UNIQUE (key, region, homograph)
        )""",
        """INSERT INTO entries_2 (
            id, key, region, name, searched_at, searched_with, failure, leader,
            form, probability, basis, decision, search_text
        ) SELECT id, key, region, name, searched_at, searched_with, failed_sources(failure), (
            SELECT text FROM forms WHERE entry = entries.id AND basis != 'generated'
            ORDER BY origin != 'translation', origin != 'search', rank
        ), form, probability, basis, decision, search_text FROM entries""",
        "DROP TABLE entries",
        "ALTER TABLE entries_2 RENAME TO entries",
        "CREATE INDEX by_doubt ON entries (probability, key, region, search_text)",
        "CREATE INDEX by_decision ON entries (decision, probability, key, region, search_text)",
        "ALTER TABLE forms ADD COLUMN whole TEXT",
        "ALTER TABLE forms ADD COLUMN parts TEXT NOT NULL DEFAULT '[]'",
        # Decisions that are made together share a number, and can be undone together.
        "ALTER TABLE decisions ADD COLUMN batch INTEGER",
        """CREATE TABLE changes (
            id INTEGER PRIMARY KEY,
            entry INTEGER NOT NULL REFERENCES entries,
            before TEXT NOT NULL,
            after TEXT NOT NULL,
            changed_at REAL NOT NULL,
            undone INTEGER NOT NULL DEFAULT 0
        )""",
        "CREATE INDEX changes_by_entry ON changes (entry, id)",
        """CREATE TABLE mentions (
            entry INTEGER NOT NULL REFERENCES entries,
            document TEXT NOT NULL,
            count INTEGER NOT NULL,
            contexts TEXT NOT NULL,
            PRIMARY KEY (entry, document)
        )""",
        "UPDATE runs SET summary = without_addresses(summary) WHERE summary IS NOT NULL",
    ),
    (
        "ALTER TABLE forms ADD COLUMN glossed INTEGER NOT NULL DEFAULT 1",
        "ALTER TABLE forms ADD COLUMN usage TEXT NOT NULL DEFAULT '[]'",
    ),
)


def failed_sources(failure: str | None) -> str | None:
    """Of “mediawiki:https://…: HTTP 503”, only “mediawiki”. A reason may hold the address too."""
    sources = dict.fromkeys(_SOURCE_OF_A_FAILURE.findall(failure or ""))
    return failure and (", ".join(sources) or "the search")


def without_addresses(summary: str) -> str:
    """A run's summary, as JSON, with its failures counted by source."""
    record = json.loads(summary)
    by_source: dict[str | None, int] = {}
    for failure, count in record.get("failures", {}).items():
        source = failed_sources(failure)
        by_source[source] = by_source.get(source, 0) + count
    return json.dumps(record | {"failures": by_source}, ensure_ascii=False)
