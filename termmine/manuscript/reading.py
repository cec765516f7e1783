"""Reading a manuscript: its names, each with its kind, its count and a few of its sentences."""

from collections import Counter, defaultdict
from collections.abc import Container, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from termmine.answers import EntryKind, Kind
from termmine.lang.class_nouns import PLACE_ENDINGS
from termmine.lang.genders import Gender
from termmine.lang.names import name_key, parse_person
from termmine.lang.word_lists import read_list
from termmine.manuscript.boundaries import find_occurrences
from termmine.manuscript.contexts import contexts_of, neighbours_by_name
from termmine.manuscript.kinds import Features, chances_of, features_by_name, share_of
from termmine.manuscript.links import link_people, link_places
from termmine.manuscript.non_names import (
    derives_from_a_name,
    has_capitals_by_position,
    is_a_plain_noun,
    is_no_name,
    is_ordinary_word,
)
from termmine.manuscript.occurrences import Occurrence
from termmine.manuscript.people import people_among
from termmine.models.folder import Models

#: How likely it must be that it is a name at all. A story gives many words a capital once or twice.
_A_NAME, _A_NAME_IN_A_STORY, _RECURS = 0.15, 0.55, 3
_SURE_OF_A_KIND = 0.7
#: A share of a name's occurrences.
_MANY = 0.25
#: Twice, allowing for rounding.
_REPEATED = 1.9
_UNIQUE_THINGS = {row["english"]: row["kind"] for row in read_list("unique_things")}
_KINDS: tuple[EntryKind, ...] = ("person", "place", "organisation")


@dataclass(frozen=True, slots=True)
class Use:
    """A name in one document."""

    count: int
    contexts: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class ManuscriptName:
    """A name of a manuscript, with all that the text shows about it. It becomes an entry."""

    text: str
    kind: EntryKind
    #: By the document's place among those that were read.
    uses: Mapping[int, Use]
    gender: Gender | None = None
    #: The main name of its bearer. A surname that relatives share has none.
    entity: str | None = None
    #: Whether it is one word of a person's name, and not the surname.
    is_given: bool = False
    #: What the text shows that it stands for, if it does: Mrs. Reed's sound, the Sceptre's meaning.
    reading: Literal["sound", "meaning"] | None = None
    #: The surname of which it is the plural.
    family: str | None = None
    #: The names that most often stand in its sentence, or in the one before or after.
    neighbours: tuple[str, ...] = ()
    #: Whether the work reads as fiction, whose people have no usual spelling to keep to.
    in_a_story: bool = False
    #: Whether the tagger is sure of its kind. A wrong kind misleads a look-up more than none does.
    is_kind_sure: bool = True

    @property
    def count(self) -> int:
        return sum(use.count for use in self.uses.values())

    @property
    def kind_to_ask(self) -> Kind | None:
        """For a look-up, in which a person's name would be spelt whatever it means."""
        if self.reading == "meaning":
            is_a_word = self.in_a_story or name_key(self.text) in _UNIQUE_THINGS
            return "term" if is_a_word and " " not in self.text else None
        is_known = self.is_kind_sure or self.in_a_story or self.reading
        return self.kind if is_known and self.kind != "other" else None

    @property
    def gender_to_ask(self) -> Gender | None:
        """For a look-up. A surname is spelt alike for all who bear it."""
        # In the news, a pronoun near a name that is only mentioned is often another's.
        is_known = self.in_a_story or self.reading
        return (
            self.gender if is_known and (self.is_given or parse_person(self.text).given) else None
        )


def read_manuscript(documents: Iterable[Sequence[str]], models: Models) -> list[ManuscriptName]:
    """In order of first appearance, families last. The documents are read as one work."""
    found = find_occurrences(documents, models)
    surnames = (parse_person(own[0].text).surname for own in found.by_name.values())
    # Alone, De Bourgh would pass for a given name and a surname.
    with_particles = {
        name_key(each): each for each in surnames if " " in each and each[0].islower()
    }
    names, families, occurrences = [], [], {}
    for key, features in features_by_name(found, models).items():
        own = found.by_name[key]
        text = with_particles.get(key) or _usual_spelling(own)
        if family := found.family_of(key):
            families.append(ManuscriptName(text, "person", _uses(own), family=family))
        elif derives_from_a_name(key, features, found, models):
            continue
        elif kind := _kind(key, own, features, models, found.is_a_story):
            reading = _reading(key, kind, features, models)
            chances = chances_of(features, models.kind_weights)
            is_sure = chances.get(kind, 1) >= _SURE_OF_A_KIND * sum(chances.values())
            name = ManuscriptName(text, kind, _uses(own), reading=reading, is_kind_sure=is_sure)
            names.append(replace(name, in_a_story=found.is_a_story))
            occurrences[text] = own
    places = {name.text for name in names if name.kind == "place"}
    names = [replace(name, kind="place") if _lies_in(name, places) else name for name in names]
    described = {n.text for n in names if n.kind == "person" and n.reading == "meaning"}
    names = [_as_epithet(name, described) for name in names]
    return [*_with_the_cast(names, occurrences, models), *families]


def _lies_in(name: ManuscriptName, places: Container[str]) -> bool:
    """Mansfield Wood is nobody's name in a book that is set at Mansfield."""
    first, _, noun = name.text.partition(" ")
    return name.kind == "person" and first in places and noun.lower() in PLACE_ENDINGS


def _as_epithet(name: ManuscriptName, described: Container[str]) -> ManuscriptName:
    """The Old Ferret is a person in a book where somebody is called the Ferret."""
    first, _, rest = name.text.partition(" ")
    is_epithet = rest and name.count > 1 and (first in described or rest in described)
    return replace(name, kind="person", reading="meaning") if is_epithet else name


def _with_the_cast(
    names: Sequence[ManuscriptName], occurrences: Mapping[str, list[Occurrence]], models: Models
) -> list[ManuscriptName]:
    personal = {name.text: occurrences[name.text] for name in names if name.kind == "person"}
    people = {person.text: person for person in people_among(personal, models)}
    entities = link_people(list(people.values()), personal)
    entities |= link_places({name.text for name in names if name.kind == "place"})
    neighbours = neighbours_by_name(occurrences)
    cast = []
    for name in names:
        name = replace(name, entity=entities.get(name.text), neighbours=neighbours[name.text])
        if person := people.get(name.text):
            main = people.get(name.entity or "", person)
            # No pronoun refers to a name that is only called out.
            first, second = (main, person) if person.is_addressed else (person, main)
            gender = first.gender or second.gender
            gender = None if name_key(name.text) in _UNIQUE_THINGS and not person.titles else gender
            name = replace(name, gender=gender, is_given=person.is_given)
            # A name that is only mentioned is more likely its famous bearer's.
            takes_part = person.titles or person.speaks or name.entity != name.text
            name = replace(name, reading=name.reading or ("sound" if takes_part else None))
        cast.append(name)
    return cast


def _usual_spelling(occurrences: Sequence[Occurrence]) -> str:
    counts = Counter(each.text for each in occurrences)
    return max(counts, key=lambda text: (not text.isupper() or counts[text] > 2, counts[text]))


def _kind(
    key: str, own: Sequence[Occurrence], features: Features, models: Models, is_a_story: bool
) -> EntryKind | None:
    titled = share_of("titled", features)
    if key in _UNIQUE_THINGS and titled < _MANY:
        return next((kind for kind in _KINDS if kind == _UNIQUE_THINGS[key]), None)
    if titled >= _MANY:
        return "person"
    if share_of("quoted_as_a_work", features) >= _MANY:
        return "work"
    if has_capitals_by_position(key, own, features) or (
        is_a_story and is_no_name(key, own, features, models)
    ):
        return None
    chances = chances_of(features, models.kind_weights)
    is_an_adjective = not models.vocabulary.adjectives.isdisjoint((key, key.removesuffix("s")))
    is_doubtful = is_a_story and (len(own) < _RECURS or is_an_adjective)
    if sum(chances.values()) < (_A_NAME_IN_A_STORY if is_doubtful else _A_NAME):
        return None
    if shown := _kind_shown(key, len(own), features):
        return shown
    kind = max(_KINDS, key=chances.__getitem__)
    is_a_thing = kind == "person" and share_of("the", features) > 0.5 and len(own) > 2
    is_a_thing = is_a_thing or (" " not in key and is_a_plain_noun(key, len(own), features, models))
    if chances[kind] > chances["other"] and not is_a_thing:
        return kind
    if is_an_adjective:
        return None
    return "work" if share_of("quoted", features) >= 0.5 else "other"


def _kind_shown(key: str, count: int, features: Features) -> EntryKind | None:
    """The tagger learnt from short texts, so it underrates what a book shows again and again."""
    speaks, located, to, away, part = (
        share_of(cue, features)
        for cue in ("speaks", "located", "before=to", "before=from", "its_first_word:located")
    )
    if speaks * count >= _REPEATED and speaks > _MANY / 2:
        return "person"
    if "titled" in features or speaks or features.get("several:institution_noun"):
        return None
    is_a_setting = located * count >= _REPEATED and located + (to + away) / 2 >= _MANY
    is_in_one = part >= _MANY and features["ordinary_words"] > 0 and key.count(" ") == 1
    return "place" if is_a_setting or is_in_one else None


def _reading(
    key: str, kind: EntryKind, features: Features, models: Models
) -> Literal["sound", "meaning"] | None:
    if kind not in ("person", "place"):
        return None
    is_ordinary = all(is_ordinary_word(word, models) for word in key.split())
    is_described = share_of("the", features) > 0.5 and (is_ordinary or kind == "person")
    if (key in _UNIQUE_THINGS or is_described) and share_of("titled", features) < _MANY:
        return "meaning"
    return "sound" if is_ordinary and " " not in key else None


def _uses(occurrences: Sequence[Occurrence]) -> dict[int, Use]:
    by_document = defaultdict(list)
    for each in occurrences:
        by_document[each.document].append(each)
    return {number: Use(len(own), contexts_of(own)) for number, own in by_document.items()}
