"""Chinese text: scripts, dots, and the key through which forms are compared."""

import re
from functools import cache
from typing import Literal

from termmine.errors import InputError
from termmine.lang.class_nouns import without_division
from termmine.lang.folding import (
    DOT,
    DOTS,
    HAN,
    HAN_CHARACTER,
    LATIN,
    fold_chinese,
    is_folded,
    simplified_table,
)
from termmine.lang.names import clean_text

Script = Literal["simplified", "traditional"]

HAN_RUN = re.compile(f"[{HAN}]+")
KANA_OR_HANGUL = re.compile("[\u3041-\u30fa\uac00-\ud7af]")
_TOKEN = re.compile(f"([{HAN}])|[{LATIN}]+")
_SEPARATOR = re.compile(rf"\s*[{DOT}.]\s*")
#: A full stop is one only beside Chinese, so that Node.js keeps its own.
_FULL_STOP = rf"(?<=[{HAN}])\.(?=\s*[{HAN}A-Z])|(?<=[A-Z])\.(?=[{HAN}])"
_NAME_DOT = re.compile(rf"\s*(?:[{DOTS}]|{_FULL_STOP})\s*")
# Simplified characters that Traditional text uses too, in names above all (里, 范, 克).
_IN_BOTH_SCRIPTS = "big5"


def has_han(text: str) -> bool:
    return not text.isascii() and HAN_CHARACTER.search(text) is not None


def is_chinese(text: str) -> bool:
    """For a term: Han characters, with none of the scripts that Japanese and Korean add."""
    return has_han(text) and not KANA_OR_HANGUL.search(text)


def chinese_share(text: str) -> float:
    """Among Han characters and Latin words, the share that are Han characters."""
    tokens = _TOKEN.findall(text)
    return sum(map(bool, tokens)) / max(1, len(tokens))


def clean_form(text: str) -> str:
    """A Chinese form, ready to look up. Raises `InputError` if it cannot be one."""
    form = clean_text(text)
    if not has_han(form):
        raise InputError(f"“{form}” has no Chinese characters; for English, use `termmine find`")
    return form


def with_one_dot(form: str) -> str:
    """Whichever dot a writer put between the parts of a name, it is shown as U+00B7."""
    return _NAME_DOT.sub(DOT, form)


def form_key(form: str) -> str:
    """What two spellings of one form have in common, whatever their script and dots."""
    folded = fold_chinese(form.strip())
    return _SEPARATOR.sub(DOT, folded) if DOT in folded or "." in folded else folded


def script_of(text: str) -> Script | None:
    """The script that most of the telling characters belong to, or None if there are none."""
    if is_folded(text):
        return "simplified" if any(map(_script_vote, text)) else None
    balance = sum(map(_script_vote, text))
    if balance == 0:
        return None
    return "traditional" if balance > 0 else "simplified"


@cache
def _script_vote(character: str) -> int:
    if ord(character) in simplified_table():
        return 0 if character.encode("gb2312", "ignore") else 1
    if character in _simplified_forms():
        return 0 if character.encode(_IN_BOTH_SCRIPTS, "ignore") else -1
    return 0


@cache
def _simplified_forms() -> frozenset[str]:
    return frozenset(simplified_table().values())


def bare_key(form: str) -> str:
    """The key without dots or a division's ending, which writers add or not as they please."""
    return without_division(form_key(form).replace(DOT, ""))
