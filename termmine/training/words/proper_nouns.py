"""CC-CEDICT's proper nouns by their English, which would take `align` long to work out."""

import re
from collections import defaultdict
from collections.abc import Iterator

from termmine.lang import cedict
from termmine.lang.cedict import LIFE_DATES, senses
from termmine.lang.class_nouns import ENGLISH_CLASS_NOUNS, PLACE_NOUNS
from termmine.lang.folding import DOT, fold_chinese
from termmine.lang.names import letters_of
from termmine.lang.word_lists import paired
from termmine.parameters.arrays import Parameters, pack_strings
from termmine.parameters.form_lists import pack_form_lists

_LEAD_IN = re.compile("^(?:the |surname |Mt\\.? )")


def list_proper_nouns(*_: object) -> dict[str, Parameters]:
    short = paired("name_suffixes", "chinese")
    table = defaultdict(set, {letters_of(name): {form} for name, form in short.items()})
    for entry in cedict.entries():
        if entry.pinyin[:1].isupper() or entry.glosses[0][:1].isupper():
            for name, form in _pairs(entry):
                table[letters_of(name)].add(form)
    keys = sorted(table)
    lists = pack_form_lists(sorted(table[key]) for key in keys)
    return {"proper_nouns.npz": {"keys": pack_strings(keys), **lists}}


def _pairs(entry: cedict.DictionaryEntry) -> Iterator[tuple[str, str]]:
    form = fold_chinese(entry.simplified)
    for head, gloss in senses(entry):
        name = _LEAD_IN.sub("", head.strip())
        # One character is a surname, or else an abbreviation (英, 美) that no glossary wants.
        if not name[:1].isupper() or (len(form) == 1 and not head.startswith("surname")):
            continue
        yield name, form
        words, parts = name.split(), form.split(DOT)
        if (
            len(words) > 1
            and words[-1].lower() in ENGLISH_CLASS_NOUNS
            and form.endswith(PLACE_NOUNS)
        ):
            yield " ".join(words[:-1]), form
        elif len(words) > 1 and len(parts) > 1:
            yield words[0], parts[0]
            yield words[-1], parts[-1]
        elif len(words) == 2 and len(form) > 3 and LIFE_DATES.search(gloss):
            # A Japanese name, whose surname nearly always has two characters.
            yield words[0], form[:2]
            yield words[1], form[2:]
