"""The words of a name, as the miner reads them."""

import re
from functools import lru_cache

from termmine.lang.names import GENERATIONS, HONORIFICS, letters_of, name_key, without_honorifics
from termmine.models.translations import UNTRANSLATED, translations

#: What Chinese adds after a name. Unless the English has it too, it is no part of the answer.
CLASS_NOUNS = (*"人族语州省市县郡镇村河山岛湖港号", "王朝", "帝国", "地区", "群岛")
TITLES = (
    "教授",
    "博士",
    "先生",
    "女士",
    "夫人",
    "将军",
    "医生",
    "爵士",
    "议员",
    "参议员",
    "众议员",
    "总统",
)

#: Words that a page may add to a name, or leave out, and still mean the same name.
_OPTIONAL = HONORIFICS | GENERATIONS | {"the", "a", "an", "s", "inc", "ltd", "co", "corp", "llc"}
_ROMAJI = re.compile("(?:(?:[kgszjtdnhbpmrwf]y?|[sc]h|ts|y|kk|tt)?[aeiou]n?){2,}")
_APOSTROPHE_IN_NAME = re.compile(r"(?<=\w)['’](?=\w\w)")
#: Endings that Chinese leaves unspoken, with what the stem may end in: Parthian, Parthia.
_DERIVATIONS = (
    ("ian", ("ia", "id", "", "y")),
    ("ean", ("ea", "e")),
    ("can", ("ca", "co")),
    ("ids", ("id", "ian")),
    ("id", ("ian", "")),
    ("ese", ("", "a")),
    ("ites", ("ite", "")),
    ("ians", ("ian", "ia")),
    ("ic", ("", "ia")),
)
_SHORTEST_STEM = 4
_MAX_WORDS = 8


@lru_cache(maxsize=1024)
def essential_words(name: str) -> tuple[str, ...]:
    """The folded words that any spelling of the name has: no initials, titles or "Jr."."""
    words = name_key(without_honorifics(name)).split()
    essential = [word for word in words if not is_optional(word)]
    # Without its letter, "vitamin C" or "Malcolm X" would be something else.
    return tuple(essential if len(essential) > 1 else words)


def is_optional(word: str) -> bool:
    return word in _OPTIONAL or (len(word) == 1 and word.isalpha())


@lru_cache(maxsize=1024)
def content_words(name: str) -> tuple[str, ...]:
    """The folded words that a Chinese form may spell or translate. O'Neal is one word."""
    words = essential_words(_APOSTROPHE_IN_NAME.sub("", name))
    content = tuple(word for word in words if word not in UNTRANSLATED) or words
    return content if len(content) <= _MAX_WORDS else content[: _MAX_WORDS - 1] + content[-1:]


def ordinary_share(name: str) -> float:
    """0 for a name that can only be spelt, 1 for a phrase that can be translated."""
    words = content_words(name)
    return sum(translations(word).ordinary for word in words) / max(1, len(words))


@lru_cache(maxsize=1024)
def looks_japanese(name: str) -> bool:
    """Whether every word is made of Japanese syllables, as some other names are too."""
    words = content_words(name)
    return all(len(word) < 16 and _ROMAJI.fullmatch(word) for word in words)


def related_words(word: str) -> list[str]:
    """Words that may share this one's stem, likeliest first: Sassanian, Sassanid, Sassan."""
    for ending, replacements in _DERIVATIONS:
        stem = word.removesuffix(ending)
        if stem != word and len(letters_of(stem)) >= _SHORTEST_STEM:
            return [stem + replacement for replacement in replacements]
    return []
