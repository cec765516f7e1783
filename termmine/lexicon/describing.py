"""What an entry is, in the few words that a tool pastes into a language model's prompt."""

from termmine.lang.names import name_key
from termmine.lexicon.entries import Entry
from termmine.manuscript.cast.full_names import words_of

_OWNERS = {"female": "a woman's", "male": "a man's", None: "a person's"}
_THINGS = {
    "place": "a place",
    "organisation": "an organisation",
    "work": "the title of a work",
    "term": "a term",
}


def description_of(entry: Entry) -> str:
    """Empty if nothing is known. It never has a probability or an address."""
    what = _of_a_person(entry) if entry.kind == "person" else _THINGS.get(entry.kind or "", "")
    if entry.entity and name_key(entry.entity) != name_key(entry.name):
        what += f" ({entry.entity})"
    return "; ".join(filter(None, (what, "stays in Latin letters" * entry.stays_latin)))


def _of_a_person(entry: Entry) -> str:
    if entry.entity is None:
        return "a family's surname"
    *given, surname = map(name_key, words_of(entry.entity))
    key = name_key(entry.name)
    part = "name"
    if len(words_of(entry.name)) > 1:
        part = "full name"
    elif given:
        part = "surname" if key == surname else "given name" if key in given else "familiar name"
    return f"{_OWNERS[entry.gender]} {part}"
