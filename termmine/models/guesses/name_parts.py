"""Taking a whole name apart, as a person's or as a phrase, into parts that are guessed alone."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from math import log1p, tanh
from typing import NamedTuple

from termmine.answers import Kind
from termmine.lang.folding import DOT, LATIN
from termmine.lang.genders import Gender
from termmine.lang.names import PARTICLES, is_initial, letters_of, parse_person, regnal_form
from termmine.lang.phrases import Span, part_key, spans_of, spoken, stays_latin, words_of
from termmine.lang.romanisation import looks_chinese
from termmine.lang.titles import without_titles
from termmine.lang.word_lists import paired
from termmine.models.folder import Models
from termmine.models.guesses.word_order import likeliest_orders
from termmine.models.words.spellings import PERSONAL, ROLES, Role, roles_in

_JUNIOR_OR_SENIOR = paired("name_suffixes", "chinese")
#: A parse that is less likely than this is not worth the time.
_LEAST_SHARE = 0.04
_SHIRE = re.compile(r"(\w{4,})shire")
#: A lone letter at the end is more often an initial than a monarch's number.
_NUMBERED = re.compile(r"(?<=[a-z]),? ([IVX]{2,})$")
#: Chinese leaves it out: Bashar al-Assad is 巴沙尔·阿萨德.
_ARABIC_ARTICLE = re.compile(r"\b[ae]l-(?=[A-Z])")
_HYPHEN = re.compile("[-\u2010-\u2015]")
_LETTER = f"[{LATIN}]"
#: Latin letters with any apostrophes, stops and spaces among them; or anything else readable.
_RUN = re.compile(rf"({_LETTER}(?:[{LATIN}'’ʻʼ. ]*{_LETTER})?)|((?:(?![{LATIN}ʻʼ])[^\W_]|&)+)")


@dataclass(frozen=True, slots=True)
class NamePart:
    """Words whose form is to be guessed or, if there is no role, text that stays as it is."""

    text: str
    role: Role | None = None
    gender: Gender | None = None


class Parse(NamedTuple):
    """One reading of a name: its parts, in their Chinese order."""

    share: float
    parts: list[NamePart]


def parses_of(name: str, kind: Kind | None, gender: Gender | None, models: Models) -> list[Parse]:
    if name.isupper() and not all(map(stays_latin, name.split())):
        name = name.title()
    if (bare := without_titles(name)) != name or (gender and not kind):
        return parses_of(bare, kind or "person", gender, models)
    numbered = _NUMBERED.search(name)
    # World War II is no monarch.
    is_a_phrase = kind != "person" and all(
        map(models.vocabulary.is_ordinary, name.lower().split()[:-1])
    )
    if numbered and not is_a_phrase and (number := regnal_form(numbered[1])):
        rest = name[: numbered.start()]
        lone = [Parse(1, [NamePart(rest, "given", gender)])]
        rests = lone if rest.isalpha() else parses_of(rest, kind, gender, models)
        # A long number may do without its 世, as the titles show of 路易十六.
        numbers = [number, number[:-1]][: len(number) - 1]
        return [Parse(share, [*parts, NamePart(n)]) for n in numbers for share, parts in rests]
    if kind != "person" and " " not in name and models.vocabulary.is_a_people(name.lower()):
        return [Parse(1, [NamePart(name[:-1], "modifier"), NamePart("人")])]
    county = _SHIRE.fullmatch(name) if kind == "place" else None
    if county and name.lower() not in models.spellings:
        return [Parse(1, [NamePart(county[1], "alone"), NamePart("郡")])]
    share = float(kind == "person" if kind else looks_chinese(name))
    if not (kind or share) and " " in name:
        weights, features = models.composition, person_features(name, models)
        share = (1 + tanh(sum(weights.get(f, 0) * n for f, n in features.items()) / 2)) / 2
    parses = [Parse(share, _person(without_titles(name, doubtful_too=True), gender))]
    if share < 1 - _LEAST_SHARE:
        phrases = _phrases(name, kind, models)
        parses += [Parse(chance * (1 - share), parts) for chance, parts in phrases]
    least = _LEAST_SHARE * max(parse.share for parse in parses)
    return [parse for parse in parses if parse.share > least]


def person_features(name: str, models: Models) -> dict[str, float]:
    """What shows whether several words are a person's name: mostly, where each has been seen."""
    person = parse_person(without_titles(name, doubtful_too=True))
    features = defaultdict[str, float](float)
    features[f"is_person.{min(len(person.given), 3)}"] = 1
    places = ["first" if n == 0 else "middle" for n in range(len(person.given))]
    for word, place in zip([*person.given, person.surname], [*places, "last"], strict=True):
        key, seen_as = letters_of(word), models.spellings.seen_as
        own: dict[str, float] = {
            "ordinary": models.vocabulary.is_ordinary(key),
            "adjective": key in models.vocabulary.adjectives,
            "initial": is_initial(word),
            "letters": stays_latin(word) and not is_initial(word),
            "small": (word.islower() and key not in PARTICLES) or word.endswith(("'s", "’s")),
        }
        own |= {role: log1p(seen_as(key, role)) for role in ROLES}
        for feature, value in own.items():
            features[f"is_person.{place}.{feature}"] += value
    as_names = features["is_person.first.given"] * features["is_person.last.surname"]
    return features | {"is_person.both": as_names**0.5}


def reads_as_a_term(name: str, models: Models) -> bool:
    """One unknown word in lower case is more often a name that was typed so."""
    return name.islower() and (" " in name or models.vocabulary.is_ordinary(name))


def _phrases(name: str, kind: Kind | None, models: Models) -> Iterator[Parse]:
    """Word by word, and with the longest known parts from either end; each in its likely orders."""
    words, is_term = words_of(name), kind == "term" or reads_as_a_term(name, models)
    singles = [(place, place + 1) for place in spoken(words)]
    longer = [span for span in spans_of(words) if span not in singles]
    known = [span for span in longer if part_key(words[slice(*span)]) in models.spellings]
    from_start = sorted(known, key=lambda span: (span[0], -span[1]))
    from_end = sorted(known, key=lambda span: (-span[1], span[0]))
    for spans in dict.fromkeys(_cover(each + singles) for each in (from_end, from_start, [])):
        for share, order in likeliest_orders(words, spans, models):
            parts: list[NamePart] = []
            for span, role in zip(order, roles_in(order, is_term=is_term), strict=True):
                text = " ".join(words[slice(*span)])
                is_whole = " " in text or stays_latin(text) or text == "&"
                parts += [NamePart(text, role)] if is_whole else _runs(text, role)
            yield Parse(share, parts)


def _cover(spans: Sequence[Span]) -> tuple[Span, ...]:
    """Each span that overlaps none taken before it."""
    taken: list[Span] = []
    for start, end in spans:
        taken += [(start, end)] * all(end <= first or last <= start for first, last in taken)
    return tuple(sorted(taken))


def _person(name: str, gender: Gender | None) -> list[NamePart]:
    """Name by name, with dots between, unless the name is Chinese."""
    if looks_chinese(name):
        return [
            NamePart(word, role) for word, role in zip(name.split(), PERSONAL[::-1], strict=True)
        ]
    person = parse_person(_ARABIC_ARTICLE.sub("", name))
    if gender and not person.given:
        return _hyphenated(person.surname, "given", gender)
    parts = [
        *(_hyphenated(part, "given", gender) for part in person.given),
        _hyphenated(person.surname, "surname", None),
    ]
    return [
        NamePart(_JUNIOR_OR_SENIOR.get(letters_of(person.generation), "")),
        *_separated(parts, DOT),
    ]


def _hyphenated(part: str, role: Role, gender: Gender | None) -> list[NamePart]:
    return _separated((_runs(each, role, gender) for each in _HYPHEN.split(part)), "-")


def _runs(text: str, role: Role, gender: Gender | None = None) -> list[NamePart]:
    """Chinese text keeps initials and numbers as they are: J·K·罗琳."""
    return [
        NamePart(word, role, gender)
        if letters_of(word) and not is_initial(word)
        else NamePart(other or word.upper())
        for word, other in _RUN.findall(text)
    ]


def _separated(groups: Iterable[list[NamePart]], separator: str) -> list[NamePart]:
    return [part for group in groups if group for part in (NamePart(separator), *group)][1:]
