"""The built-in dictionary as a source: CC-CEDICT's senses, and CLDR's names for each region."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from urllib.parse import quote

from termmine.lang.cedict import (
    DictionaryEntry,
    entries_mentioning,
    entries_with_initials,
    other_names,
    senses,
    short_forms,
)
from termmine.lang.class_nouns import ENGLISH_CLASS_NOUNS
from termmine.lang.folding import HAN_CHARACTER, fold_chinese
from termmine.lang.names import (
    compact_key,
    in_american_spelling,
    initials_of,
    is_acronym,
    name_key,
    outer_names,
)
from termmine.lang.usage_notes import MISSING_NOTES, regions_in
from termmine.parameters.tables import rows_under
from termmine_adapters.protocol import Capabilities, Query, Results, Snippet, SourceEntry

_ENTRY_URL = "https://www.mdbg.net/chinese/dictionary?wdqb="
_CLDR_URL = "https://cldr.unicode.org/"
#: A longer gloss describes its word rather than translating it.
_MAX_EXTRA_WORDS = 3


class DictionarySource:
    """English finds the entries that may translate it. Chinese finds snippets, for `back`."""

    name = "dictionary"
    capabilities = Capabilities(page_size=40, anchors=False, remote=False)

    async def search(self, query: Query, *, page: int = 0, limit: int | None = None) -> Results:
        if not HAN_CHARACTER.search(query.phrase):
            return Results((), entries=() if page else entries_for(query.phrase))
        snippets = list(dict.fromkeys(_by_headword(query.phrase)))
        size = self.capabilities.page_size if limit is None else limit
        end = (page + 1) * size
        return Results(tuple(snippets[end - size : end]), more=len(snippets) > end)


@lru_cache(maxsize=8192)
def entries_for(name: str) -> tuple[SourceEntry, ...]:
    others = (
        replace(entry, redirected_from=name)
        for other in _other_wordings(name)
        for entry in _entries_for(other)
        if entry.english.removeprefix("the ") == other
    )
    return (*_entries_for(name), *others)


def _other_wordings(name: str) -> list[str]:
    """In American spelling; and Justice Department for Department of Justice, or the reverse."""
    american = in_american_spelling(name)
    noun, of, rest = american.partition(" of ")
    if not of:
        rest, _, noun = american.rpartition(" ")
    turned = f"{rest} {noun}" if of else f"{noun} of {rest}"
    is_turned = rest and noun.lower() in ENGLISH_CLASS_NOUNS
    return [american] * (american != name) + [turned] * bool(is_turned)


def _entries_for(name: str) -> Iterator[SourceEntry]:
    words, key = name_key(name).split(), compact_key(name)
    for english, chinese, region, note in rows_under("cldr", key):
        yield SourceEntry(english, chinese, _CLDR_URL, note, region, kind="standard")
    telling = key if is_acronym(name) else max(words, key=len, default="")
    found = list(entries_mentioning(telling, whole=True))
    found += entries_with_initials(key) if is_acronym(name) else ()
    named = [entry for entry in found if compact_key(entry.glosses[0]).startswith(key)]
    found += [short for entry in named for short in short_forms(entry)]
    for entry in dict.fromkeys(found):
        for head, gloss in dict.fromkeys((*senses(entry), *other_names(entry))):
            near = len(head.split()) <= len(words) + _MAX_EXTRA_WORDS
            holds = key.removesuffix("s") in compact_key(head) or outer_names(head) == words
            if (near and holds) or initials_of(head) == key:
                yield from _entries(entry, head, gloss)


def _entries(entry: DictionaryEntry, head: str, gloss: str) -> Iterator[SourceEntry]:
    # A label that opens the entry holds for all its senses.
    labelled = entry.glosses[0] if entry.glosses[0].startswith("(") else ""
    url = _ENTRY_URL + quote(entry.simplified)
    # "Christmas season" does not make Christmas a later sense.
    distinct = [each for each in entry.glosses if each == gloss or head not in each]
    place = distinct.index(gloss), len(distinct)
    regions: Sequence[str | None] = regions_in(gloss) or regions_in(labelled)
    note = f"{gloss} {MISSING_NOTES.get(entry.simplified, '')}".rstrip()
    for region in regions or [None]:
        yield SourceEntry(
            head, entry.simplified, url, note, region, entry.traditional, "dictionary", *place
        )


def _by_headword(phrase: str) -> Iterator[Snippet]:
    key = fold_chinese(phrase)
    found = (entry for entry in entries_mentioning(key) if key in entry.simplified)
    for entry in sorted(found, key=lambda entry: len(entry.simplified)):
        url = _ENTRY_URL + quote(entry.simplified)
        for head, gloss in senses(entry):
            for headword in (entry.simplified, entry.traditional):
                yield Snippet(url, f"{headword}（{head}）", gloss, kind="dictionary")
