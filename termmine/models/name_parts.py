"""Taking a whole name apart into words to spell and text that Chinese writes by convention."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from termmine.answers import Kind
from termmine.lang.folding import DOT, LATIN
from termmine.lang.names import is_initial, letters_of, parse_person, regnal_form
from termmine.lang.romanisation import looks_chinese
from termmine.lang.titles import without_titles
from termmine.lang.word_lists import items_of, listed, paired

#: Words of a place's name that are translated, and go before or after what is spelt.
_PLACE_PREFIXES = paired("place_words", "chinese")
_PLACE_NOUNS = {
    noun: items_of(forms)[0]
    for noun, forms in paired("class_nouns", "chinese", guess="translate").items()
}
#: Words that show that a name is a place's, whether they are translated or spelt.
_PLACE_STARTS = listed("place_words", stands="first").union(_PLACE_NOUNS)
_PLACE_ENDS = listed("class_nouns", guess="spell").union(_PLACE_NOUNS)
_PLACE_LINKS = listed("place_words", stands="between")
#: How often these signs mislead, as with Veronica Lake, or are missing, as with Moose Jaw.
_DOUBT = 0.2

_JUNIOR_OR_SENIOR = paired("name_suffixes", "chinese")
_SAINT = re.compile(r"(?:St\.? |St\.|Saint[ -])(?=\w)", re.IGNORECASE)
#: A lone letter at the end is more often an initial than a monarch's number.
_NUMBERED = re.compile(r"(?<=[a-z]),? ([IVX]{2,})$")
_HYPHEN = re.compile("[-\u2010-\u2015]")
_LETTER = f"[{LATIN}]"
#: Latin letters with any apostrophes, stops and spaces among them; or anything else readable.
_RUN = re.compile(rf"({_LETTER}(?:[{LATIN}'’ʻʼ. ]*{_LETTER})?)|((?:(?![{LATIN}ʻʼ])[^\W_]|&)+)")


@dataclass(frozen=True, slots=True)
class NamePart:
    """Part of a name: a word to spell, or text that stays as it is."""

    text: str
    spelt: bool = False


def readings(name: str, kind: Kind | None) -> list[tuple[float, list[NamePart]]]:
    """The ways to take the name apart, each with its probability."""
    if (bare := without_titles(name)) != name:
        return readings(bare, kind or "person")
    if kind != "place" and (bare := without_titles(name, doubtful_too=True)) != name:
        return [(1 - _DOUBT, readings(bare, "person")[0][1]), (_DOUBT, _person(name))]
    if saint := _SAINT.match(name):
        return [(p, [NamePart("圣"), *rest]) for p, rest in readings(name[saint.end() :], kind)]
    if (numbered := _NUMBERED.search(name)) and (number := regnal_form(numbered[1])):
        rests = readings(name[: numbered.start()], "person")
        return [(p, [*rest, NamePart(number)]) for p, rest in rests]
    if looks_chinese(name):
        return [(1, [NamePart(letters_of(word), spelt=True) for word in name.split()])]
    words = _HYPHEN.sub(" ", name).split() or [name]
    if kind == "place":
        return [(1, _place(words))]
    if kind == "person" or len(words) == 1:
        return [(1, _person(name))]
    as_place = 1 - _DOUBT if _is_marked_as_place(words) else _DOUBT
    return [(1 - as_place, _person(name)), (as_place, _place(words))]


def _is_marked_as_place(words: list[str]) -> bool:
    first, last = letters_of(words[0]), letters_of(words[-1])
    return first in _PLACE_STARTS or last in _PLACE_ENDS or not _PLACE_LINKS.isdisjoint(words[1:-1])


def _place(words: list[str]) -> list[NamePart]:
    """Word by word, with no dots: North Sydney is 北悉尼, and Lake Andes 安第斯湖."""
    first, last = letters_of(words[0]), letters_of(words[-1])
    if len(words) > 1 and first in _PLACE_PREFIXES:
        return [NamePart(_PLACE_PREFIXES[first]), *_place(words[1:])]
    if len(words) > 1 and last in _PLACE_NOUNS:
        return [*_place(words[:-1]), NamePart(_PLACE_NOUNS[last])]
    if len(words) > 1 and first in _PLACE_NOUNS:
        return [*_place(words[1:]), NamePart(_PLACE_NOUNS[first])]
    return [part for word in words for part in _runs(word)]


def _person(name: str) -> list[NamePart]:
    """Name by name, with dots between."""
    person = parse_person(name)
    parts = (_hyphenated(part) for part in (*person.given, person.surname))
    return [
        NamePart(_JUNIOR_OR_SENIOR.get(letters_of(person.generation), "")),
        *_separated(parts, DOT),
    ]


def _hyphenated(part: str) -> list[NamePart]:
    return _separated(map(_runs, _HYPHEN.split(part)), "-")


def _runs(text: str) -> list[NamePart]:
    """Chinese text keeps initials and numbers as they are: J·K·罗琳."""
    return [
        NamePart(letters_of(word), spelt=True)
        if letters_of(word) and not is_initial(word)
        else NamePart(other or word.upper())
        for word, other in _RUN.findall(text)
    ]


def _separated(groups: Iterable[list[NamePart]], separator: str) -> list[NamePart]:
    return [part for group in groups if group for part in (NamePart(separator), *group)][1:]
