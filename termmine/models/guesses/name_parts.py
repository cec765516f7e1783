"""Taking a whole name apart, as a person's or as a phrase, into parts that are guessed alone."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, pairwise
from math import exp, log

from termmine.answers import Kind
from termmine.lang.folding import DOT, LATIN
from termmine.lang.function_words import ARTICLES, LINK_WORDS
from termmine.lang.names import (
    is_acronym,
    is_initial,
    letters_of,
    name_key,
    parse_person,
    regnal_form,
)
from termmine.lang.phrases import MOST_WORDS_A_PART, chinese_order, part_key, stays_latin
from termmine.lang.romanisation import looks_chinese
from termmine.lang.titles import without_titles
from termmine.lang.vocabulary import Vocabulary
from termmine.lang.word_lists import paired
from termmine.models.words.spellings import PERSONAL, Role, Spellings, roles_in

_JUNIOR_OR_SENIOR = paired("name_suffixes", "chinese")
#: How often a word such as General, before a name, is part of it.
_DOUBT = 0.2
#: In nats: how much likelier a few capitalised words are to be a person, and the most that one
#: word says either way.
_PERSON_PRIOR, _MOST_EVIDENCE = 1.5, 4.5
_LEAST_SHARE = 0.02
_SAINT = re.compile(r"(?:St\.? |St\.|Saint[ -])(?=\w)", re.IGNORECASE)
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


Parse = tuple[float, list[NamePart]]


class NameParser:
    def __init__(self, spellings: Spellings, vocabulary: Vocabulary) -> None:
        self._spellings = spellings
        self._vocabulary = vocabulary

    def parses(self, name: str, kind: Kind | None) -> list[Parse]:
        """The ways to take the name apart, each with its probability."""
        if name.isupper() and not all(map(stays_latin, name.split())):
            name = name.title()
        if (bare := without_titles(name)) != name:
            return self.parses(bare, kind or "person")
        bare = without_titles(name, doubtful_too=True)
        if bare != name and (kind == "person" or not (kind or self._is_ordinary(bare))):
            return [(1 - _DOUBT, self.parses(bare, "person")[0][1]), (_DOUBT, self._phrase(name))]
        if saint := _SAINT.match(name):
            rests = self.parses(name[saint.end() :], kind)
            return [(share, [NamePart("圣"), *rest]) for share, rest in rests]
        if (numbered := _NUMBERED.search(name)) and (number := regnal_form(numbered[1])):
            rests = self.parses(name[: numbered.start()], kind)
            return [(share, [*rest, NamePart(number)]) for share, rest in rests]
        if kind == "place" and (county := _SHIRE.fullmatch(name)):
            return [(1, [NamePart(county[1], "alone"), NamePart("郡")])]
        if self._vocabulary.is_a_people(name.lower()):
            return [(1, [NamePart(name[:-1], "modifier"), NamePart("人")])]
        share = float(kind == "person") if kind else self._chance_of_a_person(name)
        both = [(share, _person(name)), (1 - share, self._phrase(name))]
        return [parse for parse in both if parse[0] > _LEAST_SHARE]

    def _is_ordinary(self, name: str) -> bool:
        return all(map(self._vocabulary.is_ordinary, name_key(name).split()))

    def _chance_of_a_person(self, name: str) -> float:
        """Naive Bayes, from how often each word is seen in people's names and in others."""
        person = parse_person(name)
        if looks_chinese(name) or person.generation:
            return 1
        if not person.given or is_acronym(name):
            return float(" " in name and name[0].islower() and not name.islower())
        roles: list[Role] = ["given" for _ in person.given]
        words = zip([*person.given, person.surname], [*roles, "surname"], strict=True)
        odds = exp(_PERSON_PRIOR + sum(self._evidence(word, role) for word, role in words))
        return odds / (1 + odds)

    def _evidence(self, word: str, role: Role) -> float:
        if is_initial(word) or "." in word:
            return 1
        key, seen_as = letters_of(word), self._spellings.seen_as
        if stays_latin(word) or key in LINK_WORDS or word.endswith(("'s", "’s")):
            return -2 * _MOST_EVIDENCE
        personal = seen_as(key, role) + 0.2 * seen_as(key, *PERSONAL)
        others = seen_as(key, "modifier", "lead") if role == "given" else seen_as(key, "head")
        others += (20 if word.islower() else 3) * self._vocabulary.is_ordinary(key)
        return max(-_MOST_EVIDENCE, min(log((personal + 0.5) / (others + 0.5)), _MOST_EVIDENCE))

    def _phrase(self, name: str) -> list[NamePart]:
        runs = chinese_order(name)
        texts = [text for run in runs for text in self._longest_parts(run)]
        roles = roles_in(runs, len(texts))
        # A lone Bush is more likely somebody than a shrub, but nobody is called Settings.
        is_somebody = not self._spellings or self._spellings.seen_as(part_key(texts), *PERSONAL)
        is_nobody = len(texts) == 1 and not is_somebody
        if (name.islower() or is_nobody) and self._is_ordinary(name) and not is_acronym(name):
            roles = ["word" for _ in roles]
        parts = [part for both in zip(texts, roles, strict=False) for part in _parts_of(*both)]
        spaced = (
            ([NamePart(" ")] * (stays_latin(a.text) and stays_latin(b.text)) + [b])
            for a, b in pairwise(parts)
        )
        return list(chain(parts[:1], *spaced))

    def _longest_parts(self, words: Sequence[str]) -> Iterator[str]:
        """From the end, where the words that belong together most often stand."""
        if words:
            sizes = range(min(len(words), MOST_WORDS_A_PART), 1, -1)
            size = next((n for n in sizes if part_key(words[-n:]) in self._spellings), 1)
            yield from self._longest_parts(words[:-size])
            yield " ".join(words[-size:])


def _parts_of(text: str, role: Role) -> list[NamePart]:
    if text.lower() in ARTICLES:
        return []
    return [NamePart(text, role)] if " " in text or stays_latin(text) else _runs(text, role)


def _person(name: str) -> list[NamePart]:
    """Name by name, with dots between, unless the name is Chinese."""
    if looks_chinese(name):
        return [
            NamePart(word, role) for word, role in zip(name.split(), PERSONAL[::-1], strict=True)
        ]
    person = parse_person(_ARABIC_ARTICLE.sub("", name))
    parts = [
        *(_hyphenated(part, "given") for part in person.given),
        _hyphenated(person.surname, "surname"),
    ]
    return [
        NamePart(_JUNIOR_OR_SENIOR.get(letters_of(person.generation), "")),
        *_separated(parts, DOT),
    ]


def _hyphenated(part: str, role: Role) -> list[NamePart]:
    return _separated((_runs(each, role) for each in _HYPHEN.split(part)), "-")


def _runs(text: str, role: Role) -> list[NamePart]:
    """Chinese text keeps initials and numbers as they are: J·K·罗琳."""
    return [
        NamePart(word, role)
        if letters_of(word) and not is_initial(word)
        else NamePart(other or word.upper())
        for word, other in _RUN.findall(text)
    ]


def _separated(groups: Iterable[list[NamePart]], separator: str) -> list[NamePart]:
    return [part for group in groups if group for part in (NamePart(separator), *group)][1:]
