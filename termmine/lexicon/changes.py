"""Which form leads an entry, and the record of each time that another took over."""

import sqlite3
import time

from termmine.lang.chinese import form_key
from termmine.lexicon.entries import Displacement

#: For a query of `entries`: the form before the latest change that stands.
PREVIOUS = "(SELECT before FROM changes WHERE entry = entries.id AND NOT undone ORDER BY id DESC)"


def leader_of(connection: sqlite3.Connection, entry: int) -> str | None:
    query = "SELECT leader FROM entries WHERE id = ?"
    leader: str | None = connection.execute(query, (entry,)).fetchone()[0]
    return leader


def lead_with(connection: sqlite3.Connection, entry: int, form: str) -> None:
    """Unless a person has undone a change to this form before."""
    before = leader_of(connection, entry)
    undone = connection.execute("SELECT after FROM changes WHERE entry = ? AND undone", (entry,))
    if form_key(form) in {form_key(before or ""), *(form_key(after) for (after,) in undone)}:
        return
    connection.execute("UPDATE entries SET leader = ? WHERE id = ?", (form, entry))
    if before:
        connection.execute(
            "INSERT INTO changes (entry, before, after, changed_at) VALUES (?, ?, ?, ?)",
            (entry, before, form, time.time()),
        )


def undo_change(connection: sqlite3.Connection, entry: int) -> bool:
    """Takes back the latest that stands, and says whether there was one."""
    query = "SELECT id, before FROM changes WHERE entry = ? AND NOT undone ORDER BY id DESC"
    if latest := connection.execute(query, (entry,)).fetchone():
        connection.execute("UPDATE changes SET undone = TRUE WHERE id = ?", latest[:1])
        connection.execute("UPDATE entries SET leader = ? WHERE id = ?", (latest[1], entry))
    return latest is not None


def standing_changes(connection: sqlite3.Connection) -> list[Displacement]:
    """Latest first. A person's decision on an entry settles its changes."""
    rows = connection.execute(
        "SELECT name, nullif(region, ''), before, after, changed_at"
        " FROM changes JOIN entries ON entry = entries.id"
        " WHERE NOT undone AND decision = 'undecided' ORDER BY changes.id DESC"
    )
    return [Displacement(*row) for row in rows]
