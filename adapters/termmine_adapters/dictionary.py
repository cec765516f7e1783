"""The embedded dictionary as a source: CC-CEDICT's entries, written out as glossed text."""

from collections.abc import Iterator
from urllib.parse import quote

from termmine.lang.cedict import DictionaryEntry, entries_mentioning, senses
from termmine.lang.folding import HAN_CHARACTER, fold_chinese
from termmine.lang.names import name_key
from termmine_adapters.protocol import Capabilities, Query, Results, Snippet

_ENTRY_URL = "https://www.mdbg.net/chinese/dictionary?wdqb="
_REGION_NOTES = {"(Tw)": "tw", "Taiwanese variant": "tw", "(HK)": "hk", "(Cantonese)": "hk"}
#: A longer gloss describes its word rather than translating it.
_MAX_EXTRA_WORDS = 3


class DictionarySource:
    """Finds the entries that translate a phrase, not those that only mention it."""

    name = "dictionary"
    capabilities = Capabilities(page_size=40, anchors=False, remote=False)

    async def search(self, query: Query, *, page: int = 0, limit: int | None = None) -> Results:
        find = _by_headword if HAN_CHARACTER.search(query.phrase) else _by_gloss
        snippets = list(dict.fromkeys(find(query.phrase)))
        size = self.capabilities.page_size if limit is None else limit
        end = (page + 1) * size
        return Results(tuple(snippets[end - size : end]), more=len(snippets) > end)


def _by_headword(phrase: str) -> Iterator[Snippet]:
    key = fold_chinese(phrase)
    found = [
        (entry, sense)
        for entry in entries_mentioning(key)
        if key in entry.simplified
        for sense in senses(entry)
    ]
    for entry, sense in sorted(found, key=lambda pair: len(pair[0].simplified)):
        yield from _snippets(entry, *sense)


def _by_gloss(phrase: str) -> Iterator[Snippet]:
    words = name_key(phrase).split()
    if not words:
        return
    wanted = f" {' '.join(words)} "
    found = []
    for entry in entries_mentioning(max(words, key=len)):
        for head, gloss in senses(entry):
            head_words = name_key(head).split()
            extra = len(head_words) - len(words)
            if extra <= _MAX_EXTRA_WORDS and wanted in f" {' '.join(head_words)} ":
                found.append((extra, entry, head, gloss))
    # "Bush" is 布什, and 灌木 only if no entry has it with a capital.
    same_case = [match for match in found if phrase in match[2]]
    for _, entry, head, gloss in sorted(same_case or found, key=lambda match: match[0]):
        yield from _snippets(entry, head, gloss)


def _snippets(entry: DictionaryEntry, head: str, gloss: str) -> Iterator[Snippet]:
    region = next((code for note, code in _REGION_NOTES.items() if note in gloss), None)
    url = _ENTRY_URL + quote(entry.simplified)
    for headword in (entry.traditional,) if region else (entry.simplified, entry.traditional):
        yield Snippet(url, f"{headword}（{head}）", gloss, kind="dictionary", region=region)
