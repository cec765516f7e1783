"""How well known each name is, judged by how many of CC-CEDICT's entries mention it."""

import re
from collections import Counter

import numpy as np

from termmine.lang.cedict import entries
from termmine.lang.folding import LATIN
from termmine.lang.names import letters_of
from termmine.parameters.arrays import Parameters, pack_strings

#: Beyond this many mentions, a name is common in the dictionary rather than in the world.
MOST_MENTIONS = 10
_PINYIN_NOTE = re.compile(r"\[[^\]]*\]")
_WORD = re.compile(f"[{LATIN}]{{3,}}")


def count_known_names() -> Parameters:
    """A name is a word that the glosses capitalise more often than not."""
    capitalised: Counter[str] = Counter()
    plain: Counter[str] = Counter()
    for entry in entries():
        for word in set(_WORD.findall(_PINYIN_NOTE.sub("", " ".join(entry.glosses)))):
            (capitalised if word.istitle() else plain)[letters_of(word)] += 1
    words = sorted(word for word, count in capitalised.items() if count > plain[word])
    mentions = [min(capitalised[word], MOST_MENTIONS) for word in words]
    return {"words": pack_strings(words), "mentions": np.array(mentions, np.uint8)}
