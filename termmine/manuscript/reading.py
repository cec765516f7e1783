"""Reading a manuscript: its names, each with its kind, its count and a few of its sentences."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from termmine.answers import EntryKind, Kind
from termmine.lang.genders import Gender
from termmine.lang.names import name_key
from termmine.lang.word_lists import listed
from termmine.manuscript.contexts import contexts_of
from termmine.manuscript.kinds import Features, chances_of, features_by_name
from termmine.manuscript.links import link_people, link_places
from termmine.manuscript.occurrences import Occurrence, Occurrences
from termmine.manuscript.people import people_among
from termmine.models.folder import Models

#: How likely it must be that it is a name at all.
_A_NAME = 0.5
#: The root of a half, since features are the roots of shares.
_MOSTLY = 0.7
_NUMBER = re.compile(r"(?=[IVXLC])C{0,3}(?:XC|XL|L?X{0,3})(?:IX|IV|V?I{0,3})")
_UNIQUE_THINGS = listed("unique_things")
_KINDS: tuple[EntryKind, ...] = ("person", "place", "organisation")


@dataclass(frozen=True, slots=True)
class Use:
    """A name in one document."""

    count: int
    contexts: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class ManuscriptName:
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

    @property
    def count(self) -> int:
        return sum(use.count for use in self.uses.values())

    @property
    def kind_to_ask(self) -> Kind | None:
        """For a look-up, in which a person's name would be spelt whatever it means."""
        return None if self.kind == "other" or self.reading == "meaning" else self.kind


def read_manuscript(documents: Iterable[Sequence[str]], models: Models) -> list[ManuscriptName]:
    """In order of first appearance. The documents, each as paragraphs, are read as one work."""
    found = Occurrences(documents, models)
    names, occurrences = [], {}
    for key, features in features_by_name(found, models).items():
        own = found.by_name[key]
        text = _usual_spelling(own)
        if kind := _kind(text, own, features, models):
            reading = _reading(key, kind, features)
            names.append(ManuscriptName(text, kind, _uses(own), reading=reading))
            occurrences[text] = own
    return _with_the_cast(names, occurrences, models)


def _with_the_cast(
    names: Sequence[ManuscriptName], occurrences: Mapping[str, list[Occurrence]], models: Models
) -> list[ManuscriptName]:
    personal = {name.text: occurrences[name.text] for name in names if name.kind == "person"}
    people = {person.text: person for person in people_among(personal, models)}
    entities = link_people(list(people.values()), personal)
    entities |= link_places({name.text for name in names if name.kind == "place"})
    cast = []
    for name in names:
        name = replace(name, entity=entities.get(name.text))
        if person := people.get(name.text):
            name = replace(name, gender=person.gender, is_given=person.is_given)
            # A name that is only mentioned is more likely its famous bearer's.
            takes_part = person.titles or person.speaks or name.entity != name.text
            name = replace(name, reading=name.reading or ("sound" if takes_part else None))
        cast.append(name)
    return cast


def _usual_spelling(occurrences: Sequence[Occurrence]) -> str:
    counts = Counter(each.text for each in occurrences)
    return max(counts, key=lambda text: (not text.isupper() or counts[text] > 2, counts[text]))


def _kind(
    text: str, own: Sequence[Occurrence], features: Features, models: Models
) -> EntryKind | None:
    key, vocabulary = name_key(text), models.vocabulary
    if features.get("titled", 0) > 0.5:
        return "person"
    is_in_headings = all(each.in_heading for each in own)
    if is_in_headings and (_NUMBER.fullmatch(text) or features["ordinary_words"] > 0.5):
        return None
    chances = chances_of(features, models.kind_weights)
    if sum(chances.values()) < _A_NAME:
        return None
    kind = max(_KINDS, key=chances.__getitem__)
    if chances[kind] > chances["other"]:
        return kind
    if key in vocabulary.adjectives or key.removesuffix("s") in vocabulary.adjectives:
        return None
    is_quoted = all(o.before[0] in '"“‘' and not o.after[0].isalnum() and o.start > 1 for o in own)
    return "work" if is_quoted else "other"


def _reading(key: str, kind: EntryKind, features: Features) -> Literal["sound", "meaning"] | None:
    if features["ordinary_words"] < 1 or kind not in ("person", "place"):
        return None
    if "titled" not in features and (key in _UNIQUE_THINGS or features.get("the", 0) > _MOSTLY):
        return "meaning"
    return "sound" if " " not in key else None


def _uses(occurrences: Sequence[Occurrence]) -> dict[int, Use]:
    by_document = defaultdict(list)
    for each in occurrences:
        by_document[each.document].append(each)
    return {number: Use(len(own), contexts_of(own)) for number, own in by_document.items()}
