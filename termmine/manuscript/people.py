"""What a manuscript shows of each person's name: whose gender, and which part of a name it is."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from math import log

from termmine.lang.genders import PRONOUNS, Gender, looks_feminine
from termmine.lang.names import PersonName, letters_of, name_key, parse_person
from termmine.lang.titles import FAMILY_NAME_TITLES, GENDER_BY_TITLE, GIVEN_NAME_TITLES
from termmine.lang.word_lists import listed
from termmine.manuscript.occurrences import Occurrence
from termmine.models.folder import Models

_SPEECH = listed("cues", shows="speech")
#: The first pronoun after a name, unless another name comes between.
_PRONOUN = re.compile(rf"[^A-Z]{{0,80}}?\b({'|'.join(sorted(PRONOUNS))})\b")
#: The share of a surname's titles that one gender must have for the name to be of that gender.
_MOST_TITLES = 0.75
#: The share of a surname's occurrences that must have a title for a woman's to count.
_ENOUGH_TITLES = 0.2
_NEARLY_ALL = 0.75
#: In nats: what a pronoun counts, and how far the evidence must lean.
_A_PRONOUN, _LEANING = 1.6, 0.15
#: Books seldom call a woman by her surname alone.
_SURNAME = -0.7
#: The odds of "she" to "he" after a name in the encyclopedia, whose subjects are mostly men.
_USUAL_ODDS = 0.3


@dataclass(frozen=True, slots=True)
class Person:
    """One name of a person, or of a family."""

    text: str
    parts: PersonName
    count: int
    titles: Counter[str]
    gender: Gender | None
    #: Whether it is one word, and not a surname.
    is_given: bool
    speaks: bool
    #: Whether it is used more than once, and nearly always in speaking to its bearer.
    is_addressed: bool

    @property
    def is_full(self) -> bool:
        return bool(self.parts.given)


def people_among(names: Mapping[str, Sequence[Occurrence]], models: Models) -> list[Person]:
    """`names` has the occurrences of every name of a person."""
    parsed = {name: parse_person(name) for name in names}
    places = Counter[tuple[str, bool]]()
    for name, parts in parsed.items():
        if parts.given:
            places.update({(name_key(parts.given[0]), True): len(names[name])})
            places.update({(name_key(parts.surname), False): len(names[name])})
    by_key = {name_key(name): own for name, own in names.items()}
    titles = {key: Counter(o.title for o in own if o.title) for key, own in by_key.items()}
    pronouns = cache(lambda key, is_given: _pronouns(by_key.get(key, ()), is_given))
    people = []
    for name, own in names.items():
        key, parts = name_key(name), parsed[name]
        is_given = not parts.given and _is_given(key, titles[key], places, models)
        given = name_key(parts.given[0]) if parts.given else key * is_given
        # Mrs. John Smith is no evidence about John.
        told = _without_mrs(titles[key]) if given else titles[key]
        seen = sum((pronouns(each, bool(given)) for each in {key, given}), Counter[str]())
        if not given and told.total() < _ENOUGH_TITLES * len(own):
            # Whoever goes by the bare surname is seldom the Miss who shares it.
            told = Counter({t: n for t, n in told.items() if GENDER_BY_TITLE.get(t) != "female"})
        gender = _gender(told or _without_mrs(titles.get(given, Counter())), seen, given, models)
        speaks = any(not _SPEECH.isdisjoint((o.before[0], o.after[0])) for o in own)
        is_addressed = len(own) > 1 and sum(map(_is_a_call, own)) >= _NEARLY_ALL * len(own)
        people.append(
            Person(name, parts, len(own), titles[key], gender, is_given, speaks, is_addressed)
        )
    return people


def _is_a_call(occurrence: Occurrence) -> bool:
    """Set off by marks on both sides: "Come in, Kate, and sit down."."""
    before, after = occurrence.before[0], occurrence.after[0]
    return not before.isalnum() and after in tuple(",.!?;")


def _without_mrs(titles: Counter[str]) -> Counter[str]:
    return Counter({title: count for title, count in titles.items() if title != "mrs"})


def _is_given(
    key: str, titles: Counter[str], places: Counter[tuple[str, bool]], models: Models
) -> bool:
    given = places[key, True] + sum(titles[title] for title in GIVEN_NAME_TITLES)
    titles = _without_mrs(titles) if places[key, True] else titles
    family = places[key, False] + sum(titles[title] for title in FAMILY_NAME_TITLES)
    if given or family:
        return given > family
    seen_as, word = models.spellings.seen_as, letters_of(key)
    return seen_as(word, "given") >= seen_as(word, "surname") + bool(titles)


def _pronouns(occurrences: Sequence[Occurrence], is_given: bool) -> Counter[str]:
    """Those that follow. A given name can spare the doubtful: "he saw Kate, and he smiled"."""
    genders = Counter[str]()
    for each in occurrences:
        if found := _PRONOUN.match(each.sentence, each.end):
            earlier = re.findall(r"\w+", each.sentence[: each.start].lower()) if is_given else []
            genders[PRONOUNS[found[1]]] += PRONOUNS[found[1]] not in map(PRONOUNS.get, earlier)
    return genders


def _gender(
    titles: Counter[str], pronouns: Counter[str], given: str, models: Models
) -> Gender | None:
    by_title = Counter(GENDER_BY_TITLE[t] for t in titles.elements() if t in GENDER_BY_TITLE)
    if 3 * by_title.total() > titles.total():
        lean = by_title["female"] / by_title.total() - 0.5
        return _leaning(lean, _MOST_TITLES - 0.5)
    # The other titles are ranks and offices, which in most books are men's.
    lean = _A_PRONOUN * log((pronouns["female"] + 1) / (pronouns["male"] + 1)) - bool(titles)
    return _leaning(lean + (_lean_of_a_given_name(given, models) if given else _SURNAME), _LEANING)


def _lean_of_a_given_name(key: str, models: Models) -> float:
    profile = models.profiles.of(key)
    lean = log((profile.female + 3 * _USUAL_ODDS) / (profile.male + 3) / _USUAL_ODDS)
    known = models.spellings.of(letters_of(key), "given", "cn", strictly=True)
    feminine = sum(chance for form, chance in known.chances.items() if looks_feminine(form))
    by_spelling = (4 * feminine - 0.6) * known.sightings / (known.sightings + 1)
    return lean + by_spelling + 0.8 * key.endswith(("a", "tte", "elle", "ine"))


def _leaning(lean: float, least: float) -> Gender | None:
    return "female" if lean >= least else "male" if lean <= -least else None
