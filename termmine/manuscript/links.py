"""Which names are one person's, or one place's."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import cache

from nicknames import NickNamer

from termmine.lang.names import name_key
from termmine.lang.titles import GENDER_BY_TITLE
from termmine.lang.word_lists import paired
from termmine.manuscript.occurrences import Occurrence
from termmine.manuscript.people import Person

#: Of several bearers, the name is this one's if it has this share of their occurrences.
_MAIN_BEARER = 0.7
_IN_PASSING = 20
_DIMINUTIVE = re.compile(r"(?:(?<=(\w))\1|(?<=t)s)?(?:y|ie|ey|e)$")
_ALIAS = re.compile(
    r",? \(?(?:otherwise|alias|a\.?k\.?a\.?|nicknamed|(?:also|better|otherwise) known as)"
    r" [\"“]?(?:[Tt]he )?"
)
_ESTATE_NOUNS = {*paired("estates", "chinese"), "abbey", "castle", "island", "river"}


def link_places(names: Collection[str]) -> dict[str, str]:
    """Each name's main name: Netherfield Park for Netherfield, unless there is a Lodge too."""
    longer = defaultdict(list)
    for name in names:
        short, _, noun = name.rpartition(" ")
        if short in names and noun.lower() in _ESTATE_NOUNS:
            longer[short].append(name)
    return {name: longer[name][0] if len(longer[name]) == 1 else name for name in names}


def link_people(
    people: Sequence[Person], occurrences: Mapping[str, Sequence[Occurrence]]
) -> dict[str, str | None]:
    """Each name's main name. A surname that relatives share has none."""
    cast = _Cast(people, occurrences)
    mains = {person.text: cast.main_of(person) for person in people}
    entities = {name: main.text if main else None for name, main in mains.items()}
    for name, alias in _aliases(occurrences):
        if (main := entities[name]) and (other := entities[alias]):
            entities = {each: main if its == other else its for each, its in entities.items()}
    return entities


def _aliases(occurrences: Mapping[str, Sequence[Occurrence]]) -> Iterator[tuple[str, str]]:
    """The names that the text itself equates: "Ned Kemp, otherwise the Ferret"."""
    announced = {
        (each.sentence, cue.end()): name
        for name, own in occurrences.items()
        for each in own
        if (cue := _ALIAS.match(each.sentence, each.end))
    }
    for alias, own in occurrences.items():
        places = ((each.sentence, each.start) for each in own)
        yield from ((announced[place], alias) for place in places if place in announced)


class _Cast:
    """A work's people, by the parts of their names."""

    def __init__(
        self, people: Sequence[Person], occurrences: Mapping[str, Sequence[Occurrence]]
    ) -> None:
        self._occurrences = occurrences
        self._one_word = {name_key(each.text): each for each in people if not each.is_full}
        self._counts = {name_key(each.text): each.count for each in people}
        self._by_given: dict[str, list[Person]] = defaultdict(list)
        self._by_surname: dict[str, list[Person]] = defaultdict(list)
        self._by_stem: dict[str, list[Person]] = defaultdict(list)
        self._alone = {name_key(each.text): each for each in people if each.is_given}
        for key, person in self._alone.items():
            self._by_stem[_DIMINUTIVE.sub("", key)].append(person)
        for person in (each for each in people if each.is_full):
            self._by_given[_given(person)].append(person)
            self._by_surname[name_key(person.parts.surname)].append(person)

    def main_of(self, person: Person) -> Person | None:
        if person.is_full:
            return self._main_full_name(person)
        main = self._by_given_name(person) if person.is_given else self._by_family_name(person)
        if main is person and (bearer := self._by_pet_name(person)):
            return self.main_of(bearer) or person
        return main

    def _by_pet_name(self, person: Person) -> Person | None:
        """Hermy, if that is only said to somebody, and only Hermione begins so.

        A pet name may gain an N before its vowel, as Ned and Nell did.
        """
        key = name_key(person.text)
        stem = _DIMINUTIVE.sub("", key)
        if not person.is_addressed or person.titles or _nicknames().nicknames_of(key):
            return None
        if stem == key or len(stem) < 3:
            return None
        openings = (stem, re.sub("^n(?=[aeiou])", "", stem))
        bearers = [
            other
            for name, other in self._one_word.items()
            if name.startswith(openings) and other.is_given and other.count > person.count
            if self._are_seldom_together(person, other)
        ]
        return bearers[0] if len(bearers) == 1 else None

    def _main_full_name(self, person: Person) -> Person:
        """Eliza Bennet is Elizabeth Bennet, but Jane Bennet is not."""
        family = self._by_surname[name_key(person.parts.surname)]
        same = [
            other
            for other in family
            if other.parts.generation == person.parts.generation and _agree(person, other)
            if _given(other) == _given(person) or self._are_variants(person, other)
        ]
        return max(same, key=lambda p: (p.count + self._counts.get(_given(p), 0), p.text))

    def _are_variants(self, person: Person, other: Person) -> bool:
        """Not Sir Thomas and his son Tom."""
        one, two = _given(person), _given(other)
        is_short = two in _formal_names(one) or one in _formal_names(two) or one[:5] == two[:5]
        alone = [self._alone.get(one, person), self._alone.get(two, other)]
        is_knighted = {2 * each.titles["sir"] > each.count for each in alone}
        return is_short and len(is_knighted) == 1

    def _by_given_name(self, person: Person) -> Person:
        key = name_key(person.text)
        if bearers := self._by_given[key]:
            # One who is named in passing does not own a name that the book uses all the time.
            likely = [
                each
                for each in bearers
                if each.count > 2 or person.count <= self._weight_of(each) + _IN_PASSING
            ]
            return self._main_bearer(person, likely) or person
        formal = [self._alone[each] for each in _formal_names(key) if each in self._alone]
        others = [
            other
            for other in (*formal, *self._by_stem[_DIMINUTIVE.sub("", key)])
            if other is not person and self._may_be_one(person, other)
            # The less used gives way, so that no two lead to each other.
            if (other.count, other.text) > (person.count, person.text)
            or self._by_given[name_key(other.text)]
        ]
        if others:
            return self._by_given_name(max(others, key=lambda each: (each.count, each.text)))
        bearers = [each for name in _formal_names(key) for each in self._by_given[name]]
        unused = [each for each in bearers if _given(each) not in self._alone]
        return self._main_bearer(person, unused) or person

    def _weight_of(self, full: Person) -> int:
        """A full name that recurs counts for much, since books seldom give one."""
        return full.count**3 + self._counts.get(name_key(full.parts.surname), 0)

    def _may_be_one(self, person: Person, other: Person) -> bool:
        """Not if a sentence has both, nor if only one of them always has a title."""
        is_titled = {2 * each.titles.total() > each.count for each in (person, other)}
        is_alike = _agree(person, other) and len(is_titled) == 1
        return is_alike and self._are_seldom_together(person, other)

    def _are_seldom_together(self, person: Person, other: Person) -> bool:
        theirs = {each.sentence for each in self._occurrences[other.text]}
        together = sum(each.sentence in theirs for each in self._occurrences[person.text])
        return together <= 0.15 * person.count

    def _by_family_name(self, person: Person) -> Person | None:
        genders = {GENDER_BY_TITLE.get(title) for title in person.titles} - {None}
        is_shared = len(genders) > 1 or {"miss", "mrs"} <= person.titles.keys()
        if is_shared and not _is_mostly_one_title(person):
            return None
        bearers = self._by_surname[name_key(person.text)]
        # A slip of the pen is no relative.
        bearers = [b for b in bearers if b.count > 1 or _given(b) in self._alone] or bearers
        family = {self._main_full_name(each).text for each in bearers}
        bearer = self._main_bearer(person, bearers) if len(family) == 1 else None
        if bearer and person.titles["mrs"] > bearer.titles["mrs"] and bearer.gender == "female":
            # A woman who is called by her given name is more likely the daughter.
            bearer = None if _given(bearer) in self._alone else bearer
        return bearer or (None if family else person)

    def _main_bearer(self, person: Person, bearers: Sequence[Person]) -> Person | None:
        counts: dict[str, int] = defaultdict(int)
        mains = {}
        for bearer in (each for each in bearers if _agree(person, each)):
            main = self._main_full_name(bearer)
            mains[main.text] = main
            counts[main.text] += self._weight_of(bearer)
        best = max(counts, key=counts.__getitem__, default="")
        return mains[best] if best and counts[best] >= _MAIN_BEARER * sum(counts.values()) else None


def _is_mostly_one_title(person: Person) -> bool:
    others = person.titles.total() - max(person.titles.values())
    return others < 0.1 * person.count


def _given(person: Person) -> str:
    return name_key(person.parts.given[0])


def _agree(one: Person, other: Person) -> bool:
    """A name that is only called out has no pronouns, so its gender is a mere guess."""
    known = {each.gender for each in (one, other) if each.titles or not each.is_addressed}
    return len(known - {None}) < 2


@cache
def _nicknames() -> NickNamer:
    return NickNamer()


def _formal_names(given: str) -> list[str]:
    """Those that it is short for. Mary has nicknames of its own, so it is none of Maria's."""
    names = _nicknames()
    own = len(names.nicknames_of(given))
    return sorted(
        each for each in names.canonicals_of(given) if len(names.nicknames_of(each)) > own
    )
