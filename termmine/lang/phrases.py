"""The words of a name that is no person's, in the order that Chinese gives them."""

import re
from collections.abc import Sequence

from termmine.lang.class_nouns import ENGLISH_CLASS_NOUNS
from termmine.lang.folding import fold_latin
from termmine.lang.function_words import ARTICLES
from termmine.lang.names import is_acronym, letters_of
from termmine.lang.word_lists import listed

#: The most words that have one conventional spelling together, as Rio de Janeiro does.
MOST_WORDS_A_PART = 3

_PREPOSITIONS = listed("function_words", reverses="yes")
_LEADING_NOUNS = listed("class_nouns", leads="yes")
_POSSESSIVE = re.compile(r"['’]s?(?!\w)")
_WORD_BREAK = re.compile(r"[\s,:;()\"“”!?/–—-]+")
_CODE = re.compile(r"[A-Z]*\d\w*|[A-Z]\.?")
#: DSRs and BSCScan, and capitals that are too many for an acronym but cannot be pronounced.
_LETTERS = re.compile(
    r"[A-Z]{2,}s|[A-Z]{3,}[a-z]+|(?=[A-Z]+$)(?!S|MC|[CPT]H)(?:[^AEIOUY]{3}|([^AEIOUYL])\1)\w+"
)
#: GitHub and iPhone, but not McDonald, DeSantis or LeBron.
_BRAND = re.compile(r"(?!(?:Ma?c|D[aeiu]|L[aeo]|Fitz|Van|O)[A-Z])\w*[a-z][A-Z]\w*")


def chinese_order(name: str) -> list[list[str]]:
    """Runs of neighbouring words. Bank of New York is New York, Bank; Lake Andes is Andes, Lake."""
    runs: list[list[str]] = [[]]
    for word in filter(None, _WORD_BREAK.split(_POSSESSIVE.sub("", name))):
        if word.lower() in _PREPOSITIONS and runs[0]:
            runs.insert(0, [])
        elif word.lower() not in ARTICLES or runs[0]:
            runs[0].append(word)
    return [piece for run in runs if run for piece in _with_noun_last(run)]


def _with_noun_last(run: list[str]) -> list[list[str]]:
    leads = len(run) > 1 and letters_of(run[0]) in _LEADING_NOUNS
    is_headed = letters_of(run[-1]) in ENGLISH_CLASS_NOUNS
    return [run[1:], run[:1]] if leads and not is_headed else [run]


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
