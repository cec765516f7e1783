"""Putting a lexicon's forms into English text."""

import re
from collections.abc import Iterable, Sequence

from termmine.lang.folding import HAN, fold_latin
from termmine.lang.function_words import LINK_WORDS
from termmine.lang.names import PARTICLES

_LETTERS = rf"(?:[^\W_{HAN}]|[\u0300-\u036f])+"
# O'Brien and don't are one word each, but Ann's is Ann with an ending.
_JOINER = r"(?:_|\u00ad|['’](?!(?i:s|d|ll|ve|re)\b))"
_ADDRESS = r"(?:https?://|www\.)[^\s<>]+|\w[\w.+-]{0,63}@\w[\w.-]*"
# An HTML tag or entity, or the target of a Markdown link.
_MARKUP = r"</?[A-Za-z][^<>]*>|&\w+;|(?<=\])\([^()\s]*\)"
_WORD = rf"{_LETTERS}(?:{_JOINER}{_LETTERS})*(?:\+\+|#(?!\w))?"
_TOKEN = re.compile(rf"{_MARKUP}|{_ADDRESS}|{_WORD}|\S")
_SMALL_WORDS = PARTICLES | LINK_WORDS
_LONGEST_ACRONYM = 4
_SAME_MARKS = str.maketrans("‐‑–", "---", "\u00ad")

FoldedName = tuple[str, ...]


class Substituter:
    """Replaces whole names, the longest first, in time that does not grow with the lexicon."""

    def __init__(self, pairs: Iterable[tuple[str, str]]) -> None:
        self._names: dict[FoldedName, tuple[list[str], str]] = {}
        self._beginnings: set[FoldedName] = set()
        for name, form in pairs:
            words = _TOKEN.findall(name)
            key = tuple(map(_folded, words))
            self._names[key] = (words, form)
            self._beginnings.update(key[:end] for end in range(1, len(key) + 1))

    def apply(self, text: str) -> str:
        return "".join(map(self._apply_to_paragraph, re.split(r"(\n\s*\n|\t)", text)))

    def _apply_to_paragraph(self, text: str) -> str:
        tokens = list(_TOKEN.finditer(text))
        words = [token[0] for token in tokens]
        pieces, copied, start = [], 0, 0
        while start < len(tokens):
            length, form = self._longest_at(words, start)
            if length:
                left, right = tokens[start].start(), tokens[start + length - 1].end()
                # A line break inside a name moves in front of it, so that no line is lost.
                pieces += [text[copied:left], "\n" * text.count("\n", left, right), form]
                copied = right
            start += length or 1
        return "".join((*pieces, text[copied:]))

    def _longest_at(self, words: Sequence[str], start: int) -> tuple[int, str]:
        longest = (0, "")
        key: FoldedName = ()
        for position in range(start, len(words)):
            key += (_folded(words[position]),)
            if key not in self._beginnings:
                break
            if key in self._names:
                name, form = self._names[key]
                if _keeps_capitals(name, words[start : position + 1]):
                    longest = (len(key), form)
        return longest


def _folded(word: str) -> str:
    return fold_latin(word).translate(_SAME_MARKS)


def _keeps_capitals(name: Sequence[str], written: Sequence[str]) -> bool:
    """Bill is not bill and US is not Us, but a heading may shout and van may be Van."""
    for wanted, word in zip(name, written, strict=True):
        if len(name) > 1 and wanted.lower() in _SMALL_WORDS:
            continue
        if wanted.isupper() and len(wanted) <= _LONGEST_ACRONYM and not word.isupper():
            return False
        if word.islower() and not wanted.islower():
            return False
    return True
