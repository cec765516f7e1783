"""Showing a name in the other script without changing it.

OpenCC's word rules are made for prose, and turn 埃里克森 into 埃裡克森. Names go character by
character, in the forms that Traditional sources use for names.
"""

from collections.abc import Callable
from functools import cache

from termmine.lang.chinese import Script, has_han, script_of
from termmine.lang.folding import simplified_table
from termmine.lang.regions import Region
from termmine.parameters.tables import load_table

#: Simplified text keeps these in names (徐乾学, 魏徵), although OpenCC folds them.
_KEPT_IN_SIMPLIFIED = "乾徵"
#: Traditional text keeps these as surnames, though it spells sounds with 樸 and 塗.
_SURNAMES_KEPT = ("朴", "涂")


def script_for(region: Region) -> Script:
    return "simplified" if region == "cn" else "traditional"


def suits(text: str, region: Region) -> bool:
    """Whether the text is in the script that the region writes, or shows neither."""
    return script_of(text) in (None, script_for(region))


def in_script_of(name: str, region: Region | None) -> str:
    """The name in the region's script; with no region, as it is."""
    if region is None:
        return name
    return to_simplified(name) if region == "cn" else to_traditional(name, region)


def to_simplified(name: str) -> str:
    table = simplified_table()
    return "".join(c if c in _KEPT_IN_SIMPLIFIED else table.get(ord(c), c) for c in name)


def to_traditional(name: str, region: Region = "tw") -> str:
    """For a name in either script. One that is Traditional already stays as it is."""
    if script_of(name) == "traditional":
        return name
    return spell_traditional(name, region)


def spell_traditional(simplified: str, region: Region) -> str:
    """For a name that is known to be Simplified, as the models' guesses are."""
    learned = _name_characters(region)
    surname = int(len(simplified) <= 3 and simplified.startswith(_SURNAMES_KEPT))
    rest = (learned.get(c) or _usual_form(c, region) for c in simplified[surname:])
    return simplified[:surname] + "".join(rest)


def with_chinese_shapes(name: str, script: Script | None) -> str:
    """Japan's own shapes give way to those of the name's script, or else of `script`: 暁 is 晓."""
    own = {c: _opencc("jp2t")(c) for c in name if has_han(c) and _is_in_neither_script(c)}
    if (script_of("".join(c for c in name if c not in own)) or script) != "traditional":
        own = {c: c if shape == c else to_simplified(shape) for c, shape in own.items()}
    return "".join(own.get(c, c) for c in name)


def _is_in_neither_script(character: str) -> bool:
    is_standard = character.encode("gb2312", "ignore") or character.encode("big5", "ignore")
    return not is_standard and ord(character) not in simplified_table()


def translate_traditional(simplified: str, region: Region) -> str:
    """For ordinary words, which OpenCC's word rules do suit."""
    return _converter(region)(simplified)


@cache
def _name_characters(region: Region) -> dict[str, str]:
    """Each row has a Simplified character, Taiwan's form and Hong Kong's."""
    rows = load_table("traditional")
    return {row[0]: row[-1] if region == "hk" else row[1] for row in rows if len(row) > 1}


@cache
def _usual_form(character: str, region: Region) -> str:
    """A character that Traditional text also uses (里, 范, 于) is safest left alone."""
    if not has_han(character) or b"\xa4" <= character.encode("big5", "ignore") < b"\xc7":
        return character
    return _converter(region)(character)


def _converter(region: Region) -> Callable[[str], str]:
    return _opencc("s2hk" if region == "hk" else "s2tw")


@cache
def _opencc(conversion: str) -> Callable[[str], str]:
    import opencc

    convert: Callable[[str], str] = opencc.OpenCC(conversion).convert
    return convert
