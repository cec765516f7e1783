"""A reference store as a source."""

from collections import Counter
from pathlib import Path

from termmine.lang.folding import HAN_CHARACTER
from termmine.lang.names import compact_key
from termmine_adapters.protocol import Capabilities, Query, Results, SetupError, SourceEntry
from termmine_adapters.reference.store import OWN_PART, explained, open_store

_MOST_ROWS = 300
_ROWS = f"""
SELECT name, english, chinese, region, kind, note, is_alias, pattern, own_part
FROM pairs JOIN lists ON list = lists.id JOIN addresses ON address = addresses.id
WHERE key = ? AND complete ORDER BY is_alias, name, number LIMIT {_MOST_ROWS}
"""


class ReferenceSource:
    """It is looked up by the English alone, so `back` gets nothing from it."""

    capabilities = Capabilities(anchors=False, remote=False)

    def __init__(self, folder: Path) -> None:
        self.name = f"reference:{folder}"
        self._folder = folder
        self._store = open_store(folder)
        with explained(folder):
            if not self._store.execute("SELECT 1 FROM lists WHERE complete").fetchone():
                raise SetupError(f"{folder} has no complete list; run `termmine reference build`")

    async def search(self, query: Query, *, page: int = 0, limit: int | None = None) -> Results:
        is_english = not (page or HAN_CHARACTER.search(query.phrase))
        return Results((), entries=self.entries_for(query.phrase) if is_english else ())

    def entries_for(self, name: str) -> tuple[SourceEntry, ...]:
        with explained(self._folder):
            rows = self._store.execute(_ROWS, [compact_key(name)]).fetchall()
        rivals = Counter((work, region) for work, region, _ in {(r[0], r[3], r[2]) for r in rows})
        return tuple(
            SourceEntry(
                english,
                chinese,
                pattern.replace(OWN_PART, chinese if own_part is None else own_part),
                note,
                region or None,
                kind="alias" if is_alias else "reference",
                senses=rivals[work, region],
                work=work,
                names_a=kind,
            )
            for work, english, chinese, region, kind, note, is_alias, pattern, own_part in rows
        )
