"""A first reading of a manuscript, by rule: the tagger's names, mended by the whole text."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from termmine.lang.class_nouns import PLACE_ENDINGS
from termmine.lang.names import MAX_NAME_LENGTH, name_key
from termmine.lang.sentences import split_english
from termmine.lang.titles import FAMILY_NAME_TITLES
from termmine.lang.word_lists import listed
from termmine.manuscript.boilerplate import is_heading, without_notices
from termmine.manuscript.genre import is_a_story
from termmine.manuscript.occurrences import Occurrence
from termmine.manuscript.tagging import Tagger
from termmine.models.folder import Models

_CALENDAR = listed("calendar")
#: A name that stands alone this often is known to be one.
_ESTABLISHED = 3
#: Whoever is named this often owns things that are not named after them.
_A_CHARACTER = 20
_HYPHENATED = re.compile("-([a-z]+)")
#: Underscores mark italics in plain text.
_ITALICS = re.compile(r"(?<![^\W_])_|_(?![^\W_])")


class Sentence(NamedTuple):
    """A sentence of a manuscript, and where it stands."""

    text: str
    document: int
    in_heading: bool


class FirstPass:
    """The names that rules find in each sentence. `boundaries` takes them as its proposals."""

    def __init__(self, documents: Iterable[Sequence[str]], models: Models) -> None:
        self._models = models
        self.sentences = [
            Sentence(sentence, number, is_heading(paragraph))
            for number, paragraphs in enumerate(documents)
            for paragraph in without_notices(paragraphs)
            for sentence in split_english(_ITALICS.sub("", paragraph))
        ]
        distinct = dict.fromkeys(each.text for each in self.sentences)
        self.is_a_story = is_a_story(" ".join(distinct))
        self.tagger = Tagger(distinct, models.vocabulary)
        tagged = {
            sentence: [
                Occurrence(name.text, sentence, name.start, name.end)
                for name in self.tagger.tag(sentence)
                if len(name.text) <= MAX_NAME_LENGTH
            ]
            for sentence in distinct
        }
        found = [name for each in self.sentences for name in tagged[each.text]]
        self.counts = Counter(each.text for each in found)
        self._surnames = {each.text for each in found if each.title in FAMILY_NAME_TITLES}
        self._within = {
            each.text for each in found if " " in each.text and each.before[0].isalpha()
        }
        self.names = {
            sentence: [part for run in self._with_owners(own) for part in self._parted(run)]
            for sentence, own in tagged.items()
        }

    def is_established(self, name: Occurrence) -> bool:
        """Whether it is one of a story's characters or settings, which no longer name swallows."""
        is_known = self.counts[name.text] >= _ESTABLISHED or bool(name.title)
        return is_known and self.is_a_story

    def _with_owners(self, found: Sequence[Occurrence]) -> Iterator[Occurrence]:
        """Jacob's Island is one name, and so is Gracechurch-street."""
        is_taken = False
        for run, following in zip(found, [*found[1:], None], strict=False):
            if is_taken:
                is_taken = False
            elif following and _owns(run, following) and self.counts[run.text] < _A_CHARACTER:
                is_taken = True
                yield replace(run, text=f"{run.text}'s {following.text}", end=following.end)
            elif (noun := _HYPHENATED.match(run.sentence, run.end)) and noun[1] in PLACE_ENDINGS:
                yield replace(run, text=f"{run.text} {noun[1].title()}", end=noun.end())
            else:
                yield run

    def _parted(self, run: Occurrence) -> Iterator[Occurrence]:
        """Two names that only chance has set side by side: "at Longbourn Jane was ill"."""
        first, _, rest = run.text.partition(" ")
        if not rest:
            yield run
        elif (written := run.sentence[run.start : run.end]) != run.text:
            pair = zip(run.text.split(" AND "), written.split(" AND "), strict=False)
            for text, own in pair if " AND " in run.text else [(run.text, written)]:
                start = run.sentence.index(own, run.start)
                yield replace(run, text=text, start=start, end=start + len(own))
        elif self._is_by_chance(run, first, rest):
            if first.lower() not in _CALENDAR and self.counts[first] >= _ESTABLISHED:
                yield replace(run, text=first, end=run.start + len(first))
            yield replace(run, text=rest, start=run.end - len(rest))
        else:
            yield run
            inner = run.text.partition(" of ")[2]
            if inner.isalpha() and not self._models.vocabulary.is_ordinary(inner.lower()):
                yield replace(run, text=inner, start=run.end - len(inner))

    def _is_by_chance(self, run: Occurrence, first: str, rest: str) -> bool:
        counts = self.counts
        if first.lower() in listed("interjections"):
            return rest in counts
        if rest in self._surnames or rest not in counts:
            return False
        if first.lower() in _CALENDAR:
            return counts[run.text] < 2
        if (
            run.text not in self._within
            and self._models.spellings.seen_as(first.lower(), "given") < 3
        ):
            # It only ever opens a sentence: "Poor Kitty".
            profile = self._models.profiles.of(first.lower())
            if profile.lower > 10 * profile.leading or self.tagger.is_also_lower_case(
                first.lower()
            ):
                return True
        key, seen_as = name_key(rest).partition(" ")[0], self._models.spellings.seen_as
        is_given = seen_as(key, "given") > 2 * seen_as(key, "surname")
        return is_given and counts[run.text] < _ESTABLISHED <= min(counts[first], counts[rest])


def _owns(owner: Occurrence, owned: Occurrence) -> bool:
    between = owner.sentence[owner.end : owned.start]
    is_next = between in ("'s ", "’s ")
    return is_next and not owner.title and owned.text.lower().split()[0] in PLACE_ENDINGS
