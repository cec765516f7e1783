"""Known translations of names, from the proper nouns of CC-CEDICT."""

import re
from collections import defaultdict
from collections.abc import Iterator
from functools import cache

from termmine.lang import cedict
from termmine.lang.cedict import senses
from termmine.lang.folding import DOT, fold_chinese
from termmine.lang.names import letters_of
from termmine.lang.vocabulary import GENERIC_NOUNS

#: What Chinese adds to a place's name to say what it is, where English may say nothing.
GENERIC_ENDINGS = (
    *("省", "州", "市", "县", "郡", "镇", "邦", "地区", "河", "江", "湖", "海", "洋", "湾"),
    *("山", "山脉", "岛", "群岛", "半岛", "王国", "公国", "共和国", "自治区", "特区"),
)

_LEAD_IN = re.compile("^(?:the |surname |Mt\\.? )")
_LIFE_DATES = re.compile(r"\((?:c\. )?\d+")
#: The commonest short names, which the dictionary gives only inside longer glosses or not at all.
_SUPPLEMENT = {
    "us": ("美国",),
    "america": ("美国",),
    "uk": ("英国",),
    "britain": ("英国",),
    "greatbritain": ("英国",),
    "england": ("英国",),
    "un": ("联合国",),
    "earth": ("地球",),
    "st": ("圣",),
    "jr": ("小",),
}


def known_forms(name: str) -> frozenset[str]:
    """The folded forms that the dictionary gives for a name, or for one word of a full name."""
    return frozenset(_table().get(letters_of(name), ()))


@cache
def _table() -> dict[str, list[str]]:
    table = defaultdict(list, {key: list(forms) for key, forms in _SUPPLEMENT.items()})
    for entry in cedict.entries():
        if entry.pinyin[:1].isupper() or entry.glosses[0][:1].isupper():
            for name, form in _pairs(entry):
                table[letters_of(name)].append(form)
    return table


def _pairs(entry: cedict.DictionaryEntry) -> Iterator[tuple[str, str]]:
    form = fold_chinese(entry.simplified)
    for head, gloss in senses(entry):
        name = _LEAD_IN.sub("", head.strip())
        # One character is a surname, or else an abbreviation (英, 美) that no glossary wants.
        if not name[:1].isupper() or (len(form) == 1 and not head.startswith("surname")):
            continue
        yield name, form
        words, parts = name.split(), form.split(DOT)
        if len(words) > 1 and words[-1].lower() in GENERIC_NOUNS and form.endswith(GENERIC_ENDINGS):
            yield " ".join(words[:-1]), form
        elif len(words) > 1 and len(parts) > 1:
            yield words[0], parts[0]
            yield words[-1], parts[-1]
        elif len(words) == 2 and len(form) > 3 and _LIFE_DATES.search(gloss):
            # A Japanese name, whose surname nearly always has two characters.
            yield words[0], form[:2]
            yield words[1], form[2:]
