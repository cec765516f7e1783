"""A filter over a lexicon's entries, as SQL."""

from termmine.lang.chinese import form_key
from termmine.lang.names import name_key
from termmine.lexicon.entries import Filter


def search_key(text: str) -> str:
    return name_key(form_key(text))


def where_clause(where: Filter) -> tuple[str, list[str]]:
    tests = {
        "instr(search_text, ?)": search_key(where.text) or where.text.strip(),
        "region = ?": where.region,
        "decision = ?": where.decision,
        "kind = ?": where.kind,
        "id IN (SELECT entry FROM mentions) AND entity = ?": where.entity,
        "basis = ?" if where.guessed else "basis != ?": where.guessed is not None and "generated",
    }
    used = {test: value for test, value in tests.items() if value}
    return f"WHERE {' AND '.join(used)}" if used else "", list(used.values())
