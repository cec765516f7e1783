"""From text to index terms. Passages and queries take the same path, so they agree on a match.

A Latin word is one term and so is each Chinese character. Punctuation is dropped, except
between two Chinese characters, where it becomes a mark so that no phrase matches across it.
"""

import re
import unicodedata

from tantivy import Filter, TextAnalyzer, TextAnalyzerBuilder, Tokenizer

from termmine.lang.folding import DOT, DOTS, HAN, HAN_CHARACTER, LATIN, fold_chinese
from termmine.lang.glosses import CLOSER, CLOSERS, OPENER, OPENERS
from termmine.lang.spelt_names import spelt_runs

# The tokenizer keeps only letters and digits, so the marks are letters: three runes.
_BREAK, _NAME_DOT, EDGE = "\u16e0", "\u16e1", "\u16e2"
_INVISIBLE = "\u00ad\u200b\u200e\u200f\u2060\ufeff"
_LONGEST_WORD_BYTES = 100
_LONGEST_GLOSS = 80
_GLOSSED_CHARACTERS = 16

# Each pattern starts with a character class, which `re` scans for far faster than a lookbehind.
_DOT_IN_NAME = re.compile(rf"[{DOTS}. ](?<=[{HAN}].)(?:(?<= )[{DOTS}.]|(?<! )) ?(?=[{HAN}])")
_GAP_IN_CHINESE = re.compile(rf"\W(?<=[{HAN}].)\W*+(?=[{HAN}])", re.DOTALL)
_LATIN_RUN = re.compile(rf"[{LATIN}][{LATIN}\d \xa0.'’&+#\-‐–]*+")
_BRACKETS = re.compile(f"{OPENER}([^{re.escape(OPENERS + CLOSERS)}]{{1,200}}+){CLOSER}")


class _Spacing(dict[int, str]):
    """A table for `str.translate` that folds Chinese and sets its characters apart as words."""

    def __missing__(self, code: int) -> str:
        character = chr(code)
        if HAN_CHARACTER.match(character):
            character = f" {fold_chinese(character)} "
        elif character in _BREAK + _NAME_DOT or (
            character.isalpha() and unicodedata.east_asian_width(character) == "W"
        ):
            character = f" {character} "
        self[code] = character
        return character


_SPACING = _Spacing()


def analyzer() -> TextAnalyzer:
    """Splits the output of `spaced` into terms, without case or accents."""
    return (
        TextAnalyzerBuilder(Tokenizer.simple())
        .filter(Filter.remove_long(_LONGEST_WORD_BYTES))
        .filter(Filter.ascii_fold())
        .filter(Filter.lowercase())
        .build()
    )


def tidy(text: str) -> str:
    """The text without differences that a reader cannot see."""
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    if text.isascii():
        return text
    for character in _INVISIBLE:
        text = text.replace(character, "")
    try:
        text.encode()
    except UnicodeEncodeError:  # Half a surrogate pair, which JSON can hold.
        text = text.encode(errors="replace").decode()
    return unicodedata.normalize("NFC", text)


def spaced(text: str) -> str:
    """The text with its Chinese in one script, and a space on each side of each character."""
    if text.isascii():
        return text
    return _GAP_IN_CHINESE.sub(_BREAK, _DOT_IN_NAME.sub(_NAME_DOT, text)).translate(_SPACING)


def name_terms(passage: str) -> set[str]:
    folded = fold_chinese(_DOT_IN_NAME.sub(DOT, passage))
    return {f"{key:<2}{run}" for key, run in spelt_runs(folded)}


def latin_runs(passage: str) -> str:
    """The passage's short runs of Latin words, each between two `EDGE` marks."""
    runs = [run for run in _LATIN_RUN.findall(passage) if len(run) <= _LONGEST_GLOSS]
    return f" {EDGE} ".join(["", *runs, ""]) if runs else ""


def glosses(passage: str) -> str:
    """Each bracket's Latin runs with the Chinese before it, or the reverse, between marks."""
    parts = []
    for bracket in _BRACKETS.finditer(passage):
        before = passage[max(0, bracket.start() - _GLOSSED_CHARACTERS) : bracket.start()]
        if runs := latin_runs(bracket[1]):
            if HAN_CHARACTER.search(before):
                parts.append(spaced(before) + runs)
        elif HAN_CHARACTER.search(bracket[1]) and _LATIN_RUN.match(before.rstrip()[-1:]):
            name = _LATIN_RUN.findall(passage, 0, bracket.start())[-1]
            parts.append(f"{spaced(bracket[1])} {EDGE} {name} {EDGE} ")
    return "".join(parts)
