"""The keys of translations/, which have every name of whole documents, and the marks for a form."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher
from functools import lru_cache
from pathlib import Path
from typing import Literal, get_args

from termmine.answers import EntryKind
from termmine.errors import InputError
from termmine.evaluation.data import read_rows
from termmine.lang.chinese import has_han
from termmine.lang.folding import DOT, fold_chinese

#: A form that a translator wrote; one that sounds nearly the same; anything else; no Chinese.
Mark = Literal["right", "close", "other", "none"]
MARKS: tuple[Mark, ...] = get_args(Mark)

_NAMES, _BITEXT = ".names.tsv", ".bitext.tsv"
_PUNCTUATION = re.compile(rf"[\s{DOT}.\-‐–—《》“”]")
#: Translators add these to a name or not, as they please.
_OPTIONAL_ENDING = re.compile("(?<=..)(地区|群岛|公司|[州市省县郡邦河岛队])$")
#: A name from these languages has characters of its own, so no other spelling is close.
_OWN_CHARACTERS = ("zh", "ja", "ko")
#: How alike the pinyin of a close form is.
_CLOSE = 0.75


@dataclass(frozen=True, slots=True)
class TranslatedName:
    """A name of a document, with the forms that its translators wrote."""

    english: str
    kind: EntryKind
    #: The name's language, as an ISO 639 code.
    origin: str
    #: The mainland's forms. A translator may have kept the English.
    accepted: tuple[str, ...]
    #: Taiwan's forms, where the set has them.
    taiwan: tuple[str, ...]
    #: The set of documents: wmt22, flores.
    test_set: str
    #: Where `sentence` is among the set's segments.
    segment: int
    #: The English of the segment at which the forms were read.
    sentence: str


def translated_sets(data: Path, split: str) -> list[str]:
    """The names of a split's sets of documents."""
    folder = data / "translations" / split
    if not (keys := sorted(folder.glob(f"*{_NAMES}"))):
        raise InputError(f"the data files {folder / f'*{_NAMES}'} are missing")
    return [key.name.removesuffix(_NAMES) for key in keys]


def read_english(data: Path, split: str, test_set: str) -> dict[int, str]:
    """A set's English segments, by number and in their order."""
    path = data / "translations" / split / f"{test_set}{_BITEXT}"
    return {int(row["segment"]): row["english"] for row in read_rows(path, "segment", "english")}


def read_translated_names(data: Path, split: str, *, latin: bool = False) -> list[TranslatedName]:
    """A split's names, set by set. Those that every translator kept in English need `latin`."""
    names = []
    for test_set in translated_sets(data, split):
        english = read_english(data, split, test_set)
        path = data / "translations" / split / f"{test_set}{_NAMES}"
        names += [
            TranslatedName(
                row["english"],
                next((kind for kind in get_args(EntryKind) if kind == row["kind"]), "other"),
                row["origin"],
                _forms(row["accepted"]),
                _forms(row.get("taiwan", "")),
                test_set,
                int(row["segment"]),
                english.get(int(row["segment"]), ""),
            )
            for row in read_rows(path, "english", "kind", "origin", "accepted", "segment")
            if latin or has_han(row["accepted"])
        ]
    return names


def mark(name: TranslatedName, form: str | None, accepted: Sequence[str] | None = None) -> Mark:
    """How a form compares with the mainland's, or with `accepted`, such as `name.taiwan`."""
    given, keys = stem(form or ""), list(map(stem, name.accepted if accepted is None else accepted))
    if given in keys:
        return "right"
    if not has_han(given):
        return "none"
    is_spelt = name.kind in ("person", "place") and name.origin not in _OWN_CHARACTERS
    return "close" if is_spelt and any(_sounds_close(given, key) for key in keys) else "other"


def stem(form: str) -> str:
    """The form in one script, without dots, spaces, title marks or a last class noun."""
    return _OPTIONAL_ENDING.sub("", _PUNCTUATION.sub("", fold_chinese(form)).lower())


def _forms(cell: str) -> tuple[str, ...]:
    return tuple(filter(None, cell.split("|")))


def _sounds_close(one: str, other: str) -> bool:
    return SequenceMatcher(None, _sound(one), _sound(other)).ratio() >= _CLOSE


@lru_cache(maxsize=65_536)
def _sound(form: str) -> str:
    """By pypinyin's own readings, so that a change to ours cannot move the marks."""
    from pypinyin import lazy_pinyin

    return "".join(lazy_pinyin(form))
