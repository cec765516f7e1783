"""The unit of translated text, and telling which side of it is which."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from termmine.lang.chinese import KANA_OR_HANGUL
from termmine.lang.folding import HAN_CHARACTER, LATIN

Language = Literal["English", "Chinese"]

_LATIN_WORD = re.compile(f"[{LATIN}]+")


@dataclass(frozen=True, slots=True)
class Segment:
    """An English sentence, or a few, with the translation. `id` says where it is in the input."""

    id: str
    english: str
    chinese: str


def language_of(texts: Iterable[str]) -> Language | None:
    """By script. Chinese may quote a good deal of English, and Japanese is neither."""
    text = "\n".join(texts)
    han, words = _count(HAN_CHARACTER, text), _count(_LATIN_WORD, text)
    if 3 * han > words:
        return "Chinese" if 10 * _count(KANA_OR_HANGUL, text) < han else None
    return "English" if words else None


def _count(pattern: re.Pattern[str], text: str) -> int:
    return sum(1 for _ in pattern.finditer(text))
