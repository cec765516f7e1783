"""Taking a whole name apart into words to spell and text that Chinese writes by convention."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from termmine.answers import Kind
from termmine.lang.folding import DOT, LATIN
from termmine.lang.names import is_initial, letters_of, parse_person, without_honorifics

#: Words of a place's name that are translated, and go before or after what is spelt.
_PLACE_PREFIXES = {
    "north": "北", "northern": "北", "south": "南", "southern": "南", "east": "东", "eastern": "东",
    "west": "西", "western": "西", "northeast": "东北", "northwest": "西北", "southeast": "东南",
    "southwest": "西南", "central": "中", "upper": "上", "lower": "下", "new": "新",
    "san": "圣", "santa": "圣", "santo": "圣", "sao": "圣", "sankt": "圣", "sainte": "圣",
}  # fmt: skip
_PLACE_NOUNS = {
    "city": "城", "lake": "湖", "river": "河", "creek": "溪", "bay": "湾", "island": "岛",
    "islands": "群岛", "valley": "谷", "cape": "角", "mount": "山", "port": "港", "fort": "堡",
    "district": "区", "county": "县", "province": "省",
}  # fmt: skip
#: Words that are spelt, but show that a name is a place's.
_PLACE_START = re.compile(
    "la|las|le|los|el|bad|monte|rio|puerto|punta|cerro|ciudad|vill?a|grand|kota|kuala"
)
_PLACE_END = re.compile(
    "lakes|springs|beach|heights|hills|falls|groves?|point|rapids|vista|junction|prairie"
    "|gardens|shores|ridge|harbou?r|haven|cove|town|center|ferry|pines"
)
_PLACE_LINK = re.compile(r"[ -](?:and|of|on|upon|in|im|am|an|sur|sous|en|le|l[eè]s|nad?)[ -]")
#: How often these signs mislead, as with Veronica Lake, or are missing, as with Moose Jaw.
_DOUBT = 0.2

_JUNIOR_OR_SENIOR = {"jr": "小", "sr": "老"}
_SAINT = re.compile(r"(?:St\.? |St\.|Saint[ -])(?=\w)", re.IGNORECASE)
#: The number of a monarch or an heir, up to XXXIX. A lone letter is more often an initial.
_REGNAL = re.compile(r"(?<=[a-z]),? (?=[IVX]{2})(X{0,3})(IX|IV|V?I{0,3})$")
_ONES = dict(
    zip(["I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX"], "一二三四五六七八九", strict=True)
)
_TENS = ("", "十", "二十", "三十")
_PINYIN = "(?:(?:[zcs]h|[bpmfdtnlgkhjqxrzcsyw])[aeiou]{1,3}(?:ng?)?)"
#: A short surname before a given name like Ching-te, or a common one before pinyin.
_CHINESE_NAME = re.compile(
    "[A-Z][a-z]{1,5} [A-Z][a-z]{0,5}-[a-z]{1,6}|(?i:(?:wang|li|zhang|liu|chen|yang|huang|zhao|wu"
    f"|zhou|xu|zhu|hu|guo|gao|luo|zheng|liang|xie|tang|deng|feng|jiang|mao|xi) {_PINYIN}{{1,2}})"
)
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
    if saint := _SAINT.match(name):
        return [(p, [NamePart("圣"), *rest]) for p, rest in readings(name[saint.end() :], kind)]
    if regnal := _REGNAL.search(name):
        number = NamePart(f"{_TENS[len(regnal[1])]}{_ONES.get(regnal[2], '')}世")
        return [(p, [*rest, number]) for p, rest in readings(name[: regnal.start()], "person")]
    if _CHINESE_NAME.fullmatch(name):
        return [(1, [NamePart(letters_of(word), spelt=True) for word in name.split()])]
    if kind is None and without_honorifics(name) != name:
        kind = "person"
    words = _HYPHEN.sub(" ", name).split() or [name]
    if kind == "place":
        return [(1, _place(words))]
    if kind == "person" or len(words) == 1:
        return [(1, _person(name))]
    as_place = 1 - _DOUBT if _is_marked_as_place(name, words) else _DOUBT
    return [(1 - as_place, _person(name)), (as_place, _place(words))]


def _is_marked_as_place(name: str, words: list[str]) -> bool:
    first, last = letters_of(words[0]), letters_of(words[-1])
    starts = first in _PLACE_PREFIXES or first in _PLACE_NOUNS or _PLACE_START.fullmatch(first)
    ends = last in _PLACE_NOUNS or _PLACE_END.fullmatch(last)
    return bool(starts or ends or _PLACE_LINK.search(name))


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
