"""Pinyin as names are read. A shipped table answers without the cost of importing pypinyin."""

import json
import re
import unicodedata
from functools import cache, lru_cache
from importlib.util import find_spec
from pathlib import Path

from termmine.lang.chinese import has_han
from termmine.lang.folding import fold_chinese
from termmine.lang.word_lists import paired
from termmine.parameters.tables import load_table

_NAME_READINGS = paired("name_readings", "reading")
_TONES = re.compile("[\u0300\u0301\u0304\u030c]")
_PARTS = re.compile("([zcs]h|[bpmfdtnlgkhjqxrzcsyw](?=[aeiouv]))?(.*)")
_PIECES = re.compile(r"[!-,.-~]+|\S")


def pinyin_of(text: str) -> str:
    """For people to read, with tone marks: 都柏林 is “dū bó lín”."""
    return " ".join(_marked(piece)[0] for piece in _PIECES.findall(text))


def syllables_of(text: str) -> list[str]:
    """The toneless syllables of the text's Han characters."""
    return [syllable for syllable in map(syllable_of, text) if syllable]


@cache
def syllable_of(character: str) -> str:
    """A character's toneless reading in a name, with v for ü; "" if it has none."""
    return _toneless(_marked(character)[0]) if has_han(character) else ""


@cache
def readings_of(character: str) -> tuple[str, ...]:
    """Every toneless reading, the one that names use first."""
    readings = map(_toneless, _marked(character)) if has_han(character) else ()
    return tuple(dict.fromkeys(filter(None, readings)))


def split_syllable(syllable: str) -> list[str]:
    """The initial, if there is one, and the final."""
    return [part for part in _PARTS.findall(syllable)[0] if part]


def look_up_readings(character: str) -> list[str]:
    """pypinyin's readings; the character itself if there are none."""
    from pypinyin import pinyin

    return list(pinyin(character, heteronym=True)[0])


@lru_cache(maxsize=8192)
def _marked(character: str) -> list[str]:
    """With tone marks, and the reading that names use first."""
    if not has_han(character):
        return [character]
    readings = _shipped().get(character, "").split() or _rare_readings(character)
    preferred = _NAME_READINGS.get(character) or _NAME_READINGS.get(fold_chinese(character))
    return list(dict.fromkeys([preferred or readings[0], *readings]))


def _rare_readings(character: str) -> list[str]:
    """`look_up_readings`, without importing pypinyin's phrases if its table can be read alone."""
    if table := _pypinyins_table():
        return table.get(str(ord(character)), character).split(",")
    return look_up_readings(character)


@cache
def _pypinyins_table() -> dict[str, str]:
    """By code point. Its older releases have no such file."""
    package = find_spec("pypinyin")
    folders = (package and package.submodule_search_locations) or ()
    paths = filter(Path.is_file, (Path(folder, "pinyin_dict.json") for folder in folders))
    return next((json.loads(path.read_bytes()) for path in paths), {})


@cache
def _shipped() -> dict[str, str]:
    """Each row has some readings, and the characters that have exactly those."""
    rows = load_table("readings")
    return {character: row[0] for row in rows for character in row[-1]}


@cache
def _toneless(reading: str) -> str:
    plain = _TONES.sub("", unicodedata.normalize("NFD", reading)).replace("u\u0308", "v")
    return plain.encode("ascii", "ignore").decode()
