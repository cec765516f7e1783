"""Comparison keys for text, shared by the sources and the miner so that both agree on a match."""

import re
from functools import cache

DOT = "·"
#: Everything that writers put between the parts of a foreign name. NFKC unifies none of them.
DOTS = "·•‧・．･∙⋅"
#: The Han blocks, ready to go inside a regular expression's character class.
HAN = "\u3400-\u4dbf\u4e00-\u9fff\uf900-\ufaff\U00020000-\U000323af"
#: Latin letters with their accented forms, likewise.
LATIN = "A-Za-z\u00c0-\u00d6\u00d8-\u00f6\u00f8-\u024f\u1e00-\u1eff"
_WIDE = f"[{HAN}\u3001-\u303f\uff01-\uff65·]"
#: Between Han characters, or punctuation that is as wide, a line break is no space.
WRAP_IN_CHINESE = re.compile(rf"(?<={_WIDE})[ \t\r]*+\n\s*+(?={_WIDE})")
HAN_CHARACTER = re.compile(f"[{HAN}]")
LATIN_LETTER = re.compile(f"[{LATIN}]")

_NOT_ASCII_LATIN = re.compile(f"(?![A-Za-z])[{LATIN}\u0300-\u036f\u2018\u2019\uff21-\uff5a]")


@cache
def simplified_table() -> dict[int, str]:
    """Each Traditional character's Simplified form, as a table for `str.translate`."""
    import opencc

    characters = [chr(code) for code in range(0x3400, 0xA000)]
    # One character a line keeps OpenCC's phrase rules out, so a key never depends on context.
    converted = opencc.OpenCC("t2s").convert("\n".join(characters)).split("\n")
    table = {ord(old): new for old, new in zip(characters, converted, strict=True) if old != new}
    return {code: new.translate(table) for code, new in table.items()}


@cache
def _chinese_table() -> dict[int, str]:
    return simplified_table() | dict.fromkeys(map(ord, DOTS), DOT)


@cache
def _foldable() -> re.Pattern[str]:
    changed = (chr(code) for code, folded in _chinese_table().items() if chr(code) != folded)
    return re.compile(f"[{''.join(changed)}]")


def is_folded(text: str) -> bool:
    """Whether `fold_chinese` has nothing to change, which is far quicker to see than to do."""
    return _foldable().search(text) is None


def fold_chinese(text: str) -> str:
    """The text in one script with one dot. Offsets are kept: the result is as long as `text`."""
    return text if is_folded(text) else text.translate(_chinese_table())


def fold_latin(text: str) -> str:
    """The text in lower case without accents (Łukasz is lukasz). Other scripts are left alone."""
    if not text.isascii() and _NOT_ASCII_LATIN.search(text):
        from anyascii import anyascii

        text = _NOT_ASCII_LATIN.sub(lambda letter: anyascii(letter[0]), text)
    return text.lower()


def fold(text: str) -> str:
    return fold_chinese(fold_latin(text))
