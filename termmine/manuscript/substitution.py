"""Finding where a lexicon's names stand in English prose."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache

from termmine.formats.editing.prose import Edit
from termmine.lang.folding import HAN, fold_latin
from termmine.lang.function_words import LINK_WORDS
from termmine.lang.names import MAX_NAME_LENGTH, PARTICLES

_LETTERS = rf"(?:[^\W_{HAN}⁰¹²³⁴-⁹]++|[\u0300-\u036f]++)++"
# O'Brien and don't are one word each, but Ann's is Ann with an ending.
_JOINER = r"(?:_|\u00ad|['’](?!(?i:s|d|ll|ve|re)\b))"
_WORD = rf"{_LETTERS}(?:{_JOINER}{_LETTERS})*+(?:\+\+|#(?!\w))?"
_ADDRESS = r"(?:https?://|www\.)[^\s<>]++|\w[\w.+-]{0,63}+@\w[\w.-]*+"
_FILE = r"(?<![\w/\\.-])(?:[\w/\\-]{1,200}+\.){1,8}[a-z][a-z0-9]{1,4}\b"
_PATH = r"(?<![^\s(\"'])(?:[.~]{0,2}/|[A-Z]:\\)[\w/\\-]++"
_VARIABLE = r"\{\{? ?[\w.]++ ?\}|%\(\w++\)|[$@][A-Za-z]\w*+"
#: Most words are plain, and the first pattern spares them the others.
_TOKEN = re.compile(
    rf"[A-Za-z]++(?=[ ,\n])|{_ADDRESS}|{_FILE}|{_PATH}|{_VARIABLE}|{_WORD}|(?<!\\)\\[nt]|\S"
)
_WITHIN_A_NAME = re.compile(r"\s+|-")
_SMALL_WORDS = PARTICLES | LINK_WORDS
_LONGEST_ACRONYM = 4
_SAME_MARKS = str.maketrans("‐‑–", "---", "\u00ad")

FoldedName = tuple[str, ...]
#: Given prose and a stretch of it, the longer name that the stretch is part of, if any.
LongerName = Callable[[str, int, int], str | None]


class Substituter:
    """Finds whole names, the longest first, in time that does not grow with the lexicon."""

    def __init__(self, pairs: Iterable[tuple[str, str]], longer_name: LongerName) -> None:
        self._names: dict[FoldedName, list[tuple[list[str], str]]] = defaultdict(list)
        self._beginnings: set[FoldedName] = set()
        self._longer_name = longer_name
        #: The longer names that were left as they are, for want of an entry.
        self.left_alone: dict[str, None] = {}
        for name, form in pairs:
            words = _TOKEN.findall(name)
            key = tuple(map(_folded, words))
            self._names[key].append((words, form))
            self._beginnings.update(key[:end] for end in range(1, len(key) + 1))

    def edits(self, prose: str) -> Iterator[Edit]:
        for group in self._neighbours(prose):
            if longer := self._longer_name(prose, group[0].start, group[-1].end):
                self.left_alone[longer] = None
            else:
                yield from group

    def _neighbours(self, prose: str) -> Iterator[list[Edit]]:
        """Names that stand together, as Elizabeth and Bennet do, go or stay together."""
        group: list[Edit] = []
        for edit in self._matches(prose):
            if group and not _WITHIN_A_NAME.fullmatch(prose, group[-1].end, edit.start):
                yield group
                group = []
            group.append(edit)
        if group:
            yield group

    def _matches(self, prose: str) -> Iterator[Edit]:
        read = 0
        for token in _TOKEN.finditer(prose):
            may_begin = (
                len(token[0]) <= MAX_NAME_LENGTH and (_folded(token[0]),) in self._beginnings
            )
            if may_begin and token.start() >= read and (edit := self._longest_at(token)):
                read = edit.end
                yield edit

    def _longest_at(self, first: re.Match[str]) -> Edit | None:
        longest, words = None, []
        key: FoldedName = ()
        for token in _TOKEN.finditer(first.string, first.start()):
            words.append(token[0][: MAX_NAME_LENGTH + 1])
            key += (_folded(words[-1]),)
            if key not in self._beginnings:
                break
            fitting = [each for each in self._names.get(key, ()) if _keeps_capitals(each[0], words)]
            if fitting:
                # Where Turkey and turkey are both entries, the one that is written so wins.
                _, form = min(fitting, key=lambda each: (each[0] != words, each[0][0].islower()))
                longest = Edit(first.start(), token.end(), form)
        return longest


@lru_cache(maxsize=65_536)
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
