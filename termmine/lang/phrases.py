"""The words of a name that is no person's, and the parts that they may make."""

import re
from collections.abc import Sequence

from termmine.lang.folding import fold_latin
from termmine.lang.function_words import ARTICLES
from termmine.lang.names import is_acronym, letters_of
from termmine.lang.word_lists import listed

#: The most words that have one conventional spelling together, as Rio de Janeiro does.
MOST_WORDS_A_PART = 3

#: The start and end of some words of a name.
Span = tuple[int, int]

_SILENT = listed("function_words", reverses="yes") | ARTICLES
_POSSESSIVE = re.compile(r"['’]s?(?!\w)")
_WORD_BREAK = re.compile(r"[\s,:;()\"“”!?/–—-]+")
_CODE = re.compile(r"[A-Z]*\d\w*|[A-Z]\.?")
#: DSRs and BSCScan, and capitals that are too many for an acronym but cannot be pronounced.
_LETTERS = re.compile(
    r"[A-Z]{2,}s|[A-Z]{3,}[a-z]+|(?=[A-Z]+$)(?!S|MC|[CPT]H)(?:[^AEIOUY]{3}|([^AEIOUYL])\1)\w+"
)
#: GitHub and iPhone, but not McDonald, DeSantis or LeBron.
_BRAND = re.compile(r"(?!(?:Ma?c|D[aeiu]|L[aeo]|Fitz|Van|O)[A-Z])\w*[a-z][A-Z]\w*")


def words_of(name: str) -> list[str]:
    """Without punctuation, possessives or a leading article."""
    words = [word for word in _WORD_BREAK.split(_POSSESSIVE.sub("", name)) if word]
    return words[1:] if len(words) > 1 and words[0].lower() in ARTICLES else words


def spoken(words: Sequence[str]) -> list[int]:
    """Where the words are that Chinese has a form for. It renders "of" by order alone."""
    places = [n for n, word in enumerate(words) if word.isupper() or word.lower() not in _SILENT]
    return places or list(range(len(words)))


def spans_of(words: Sequence[str]) -> list[Span]:
    """The stretches that might be one part, by their start and then shortest first."""
    places = spoken(words)
    return [
        (start, last + 1)
        for n, start in enumerate(places)
        for last in places[n : n + MOST_WORDS_A_PART]
    ]


def stays_latin(word: str) -> bool:
    """Whether it is an acronym, a number or a brand's own spelling, which has no sound to spell."""
    return is_acronym(word) or any(shape.fullmatch(word) for shape in (_CODE, _LETTERS, _BRAND))


def part_key(words: Sequence[str]) -> str:
    """What a conventional spelling is listed under. Only an acronym keeps its capitals."""
    return " ".join(
        word.replace(".", "")
        if is_acronym(word) or _CODE.fullmatch(word)
        else letters_of(word) or fold_latin(word)
        for word in words
    )
