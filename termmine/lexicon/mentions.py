"""What the user's documents say of each entry: its kind, gender, entity, count and sentences."""

import json
import sqlite3
from collections.abc import Sequence
from itertools import chain, islice, zip_longest

from termmine.lang.regions import Region
from termmine.lexicon.entries import Mentions
from termmine.manuscript.contexts import MOST_CONTEXTS


def forget_documents(
    connection: sqlite3.Connection, documents: Sequence[str], region: Region | None
) -> None:
    """A document is known as PLACE:CONTENT, so that neither moving nor editing it counts twice."""
    marks = {mark for document in documents for mark in document.split(":")}
    known = connection.execute("SELECT DISTINCT document FROM mentions").fetchall()
    for (document,) in known:
        if not marks.isdisjoint(document.split(":")):
            connection.execute(
                "UPDATE entries SET count = entries.count - mentions.count FROM mentions"
                " WHERE entry = id AND document = ? AND region = ?",
                (document, region or ""),
            )
            connection.execute(
                "DELETE FROM mentions WHERE document = ?"
                " AND (SELECT region FROM entries WHERE id = entry) = ?",
                (document, region or ""),
            )


def add_mentions(connection: sqlite3.Connection, entry: int, mentions: Mentions) -> None:
    """What documents that use the name more often have shown of it stands."""
    for document, (count, contexts) in mentions.uses.items():
        connection.execute(
            "INSERT OR REPLACE INTO mentions VALUES (?, ?, ?, ?)",
            (entry, document, count, json.dumps(contexts, ensure_ascii=False)),
        )
    count = sum(count for count, _ in mentions.uses.values())
    connection.execute(
        """UPDATE entries SET kind = :kind, gender = :gender, entity = :entity,
        -- A name is looked up for its kind and gender, so others make the search stale.
        searched_with = iif(kind IS :kind AND gender IS :gender, searched_with, NULL)
        WHERE id = :id AND count <= :count""",
        {"id": entry, "count": count}
        | {"kind": mentions.kind, "gender": mentions.gender, "entity": mentions.entity},
    )
    connection.execute(
        "UPDATE entries SET count = (SELECT sum(count) FROM mentions WHERE entry = ?1)"
        " WHERE id = ?1",
        (entry,),
    )


def read_contexts(connection: sqlite3.Connection, entry: int) -> tuple[str, ...]:
    """From each document by turns, in the order in which they were read."""
    query = "SELECT contexts FROM mentions WHERE entry = ? ORDER BY rowid"
    by_document = [json.loads(each) for (each,) in connection.execute(query, (entry,))]
    by_turns = dict.fromkeys(filter(None, chain(*zip_longest(*by_document))))
    return tuple(islice(by_turns, MOST_CONTEXTS))
