"""The unit of translated text, and telling which side of it is which."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from termmine.lang.folding import HAN_CHARACTER, LATIN

Language = Literal["English", "Chinese"]

_KANA = re.compile("[\u3041-\u30fa]")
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
    han, words = len(HAN_CHARACTER.findall(text)), len(_LATIN_WORD.findall(text))
    if 3 * han > words:
        return "Chinese" if 10 * len(_KANA.findall(text)) < han else None
    return "English" if words else None
