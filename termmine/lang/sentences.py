"""Splitting English and Chinese paragraphs into sentences."""

import re
from collections.abc import Iterable
from itertools import pairwise

from termmine.lang.folding import HAN
from termmine.lang.function_words import FUNCTION_WORDS
from termmine.lang.names import SHORT_SUFFIXES
from termmine.lang.word_lists import listed

#: Abbreviations that a name or a number follows, so that their stop never ends a sentence.
LEADING_ABBREVIATIONS = listed("titles", abbreviation="yes") | listed("abbreviations", leads="yes")
_ABBREVIATIONS = listed("abbreviations") | listed("calendar", abbreviation="yes") | SHORT_SUFFIXES
_ENGLISH_STOP = re.compile(r"""(?<![.!?…])([.!?…]++)["'”’)\]]*+\s++(?=["'“‘(\[¿¡—–-]*+(\w+))""")
_LAST_WORD = re.compile(r"[^\W\d_]+(?:\.[^\W\d_]+)*\Z")
_LONGEST_ABBREVIATION = 12
_CHINESE_STOP = re.compile(rf"(?:[。｡！？!?]|(?<=[{HAN}])\.(?=\s|\Z))++[”’」』）)》]*+")
_RUNS_ON = tuple("，,、；;：:")


def split_english(paragraph: str) -> list[str]:
    """The paragraph's sentences. The stops of "Mr. J. Smith of the U.S. Navy" end none."""
    ends = (stop.end() for stop in _ENGLISH_STOP.finditer(paragraph) if _ends_sentence(stop))
    return _cut(paragraph, ends)


def split_chinese(paragraph: str) -> list[str]:
    """The paragraph's sentences, each with the quotation marks that close it."""
    ends = [0]
    quotes = 0
    counted = 0
    for stop in _CHINESE_STOP.finditer(paragraph):
        end = stop.end()
        quotes += paragraph.count('"', counted, end)
        counted = end
        # A straight quotation mark closes only if an earlier one is still open.
        unclosed = quotes % 2 or paragraph.count("“", ends[-1], end) > paragraph.count(
            "”", ends[-1], end
        )
        if paragraph.startswith('"', end) and (unclosed or end + 1 == len(paragraph)):
            end += 1
        if not (stop[0].endswith("》") or paragraph.startswith(_RUNS_ON, end)):
            ends.append(end)
    return _cut(paragraph, ends)


def _ends_sentence(stop: re.Match[str]) -> bool:
    following = stop[2]
    if following[0].islower():
        return False
    if stop[1] != "." or not stop.string[stop.end(1)].isspace():
        return True
    last = _LAST_WORD.search(
        stop.string, max(0, stop.start() - _LONGEST_ABBREVIATION), stop.start()
    )
    word = last[0].lower() if last else ""
    if word in LEADING_ABBREVIATIONS or (word == "no" and following.isdigit()):
        return False
    if len(word) == 1 or "." in word or word in _ABBREVIATIONS:
        initial = stop.string.startswith(".", stop.end(2))
        return following.lower() in FUNCTION_WORDS and not initial
    return True


def _cut(text: str, ends: Iterable[int]) -> list[str]:
    bounds = [0, *ends, len(text)]
    pieces = (text[start:end].strip() for start, end in pairwise(bounds))
    return [piece for piece in pieces if piece]
