"""The words of a name, as they are matched with Chinese."""

import re
from functools import lru_cache

from termmine.lang.function_words import ARTICLES, UNTRANSLATED
from termmine.lang.names import letters_of, name_key
from termmine.lang.titles import SURE_TITLES, without_titles
from termmine.lang.vocabulary import Vocabulary
from termmine.lang.word_lists import items_of, listed, paired

#: Words that a page may add to a name, or leave out, and still mean the same name.
_OPTIONAL = listed("name_suffixes") | ARTICLES
_APOSTROPHE_IN_NAME = re.compile(r"(?<=\w)['’](?=\w\w)")
_DERIVATIONS = paired("derivations", "related")
_SHORTEST_STEM = 4
_MAX_WORDS = 8


@lru_cache(maxsize=1024)
def essential_words(name: str) -> tuple[str, ...]:
    """The folded words that any spelling of the name has: no initials, titles or "Jr."."""
    words = name_key(without_titles(name)).split()
    essential = [word for word in words if word in SURE_TITLES or not is_optional(word)]
    # Without its letter, "vitamin C" or "Malcolm X" would be something else.
    return tuple(essential if len(essential) > 1 else words)


def is_optional(word: str) -> bool:
    return word in _OPTIONAL or word in SURE_TITLES or (len(word) == 1 and word.isalpha())


@lru_cache(maxsize=1024)
def content_words(name: str) -> tuple[str, ...]:
    """The folded words that a Chinese form may spell or translate. O'Neal is one word."""
    words = essential_words(_APOSTROPHE_IN_NAME.sub("", name))
    content = tuple(word for word in words if word not in UNTRANSLATED) or words
    return content if len(content) <= _MAX_WORDS else content[: _MAX_WORDS - 1] + content[-1:]


def ordinary_share(name: str, vocabulary: Vocabulary) -> float:
    """0 for a name that can only be spelt, 1 for a phrase that can be translated."""
    words = content_words(name)
    return sum(map(vocabulary.is_ordinary, words)) / max(1, len(words))


def related_words(word: str) -> list[str]:
    """Words that may share this one's stem, likeliest first: Sassanian, Sassanid, Sassan."""
    for ending, replacements in _DERIVATIONS.items():
        stem = word.removesuffix(ending)
        if stem != word and len(letters_of(stem)) >= _SHORTEST_STEM:
            return [stem + replacement.strip("-") for replacement in items_of(replacements)]
    return []


def stems_of(word: str) -> list[str]:
    """The word's letters, and what Chinese may render in their place: Parthia for Parthian."""
    letters = letters_of(word)
    return list(dict.fromkeys([letters, *related_words(letters)[:1], letters.removesuffix("s")]))
