"""Each place where a manuscript has a name, with the spans that the whole text shows are wrong."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from termmine.lang.class_nouns import PLACE_ENDINGS
from termmine.lang.names import MAX_NAME_LENGTH, name_key
from termmine.lang.sentences import split_english
from termmine.lang.titles import FAMILY_NAME_TITLES, TITLES
from termmine.lang.word_lists import listed
from termmine.manuscript.matter import is_heading, without_notices
from termmine.manuscript.tagging import Tagger
from termmine.models.folder import Models

_REACH = 40
_TOKEN = re.compile(r"[^\W\d_]+|\d+|['’]s\b|[^\w\s]")
_CALENDAR = listed("calendar")
#: A name that stands alone this often is known to be one.
_ESTABLISHED = 3
#: Whoever is named this often owns things that are not named after them.
_A_CHARACTER = 20
_HYPHENATED = re.compile("-([a-z]+)")
#: Underscores mark italics in plain text.
_ITALICS = re.compile(r"(?<![^\W_])_|_(?![^\W_])")


@dataclass(frozen=True, slots=True)
class Occurrence:
    text: str
    sentence: str
    start: int
    end: int
    #: Which of the manuscript's documents it is in.
    document: int = 0
    in_heading: bool = False

    @property
    def before(self) -> list[str]:
        """The two nearest words or marks in lower case, the nearer first."""
        text = self.sentence[max(self.start - _REACH, 0) : self.start].lower()
        return [*_TOKEN.findall(text.rstrip(". "))[::-1], "", ""][:2]

    @property
    def after(self) -> list[str]:
        text = self.sentence[self.end : self.end + _REACH].lower().replace("’s", "'s")
        return [*_TOKEN.findall(text), "", ""][:2]

    @property
    def title(self) -> str:
        word = self.before[0]
        is_capital = word.title() in self.sentence[max(self.start - _REACH, 0) : self.start]
        return word if word in TITLES and (is_capital or word not in FAMILY_NAME_TITLES) else ""


class Occurrences:
    """Of a manuscript, which is one document or several. `by_name` goes by `name_key`."""

    def __init__(self, documents: Iterable[Sequence[str]], models: Models) -> None:
        self._models = models
        sentences = [
            (sentence, number, is_heading(paragraph))
            for number, paragraphs in enumerate(documents)
            for paragraph in without_notices(paragraphs)
            for sentence in split_english(_ITALICS.sub("", paragraph))
        ]
        self.tagger = Tagger(dict.fromkeys(each for each, _, _ in sentences), models.vocabulary)
        tagged = {each: self.tagger.tag(each) for each in {each for each, _, _ in sentences}}
        found = [
            Occurrence(name.text, sentence, name.start, name.end, number, in_heading)
            for sentence, number, in_heading in sentences
            for name in tagged[sentence]
            if len(name.text) <= MAX_NAME_LENGTH
        ]
        self._counts = Counter(each.text for each in found)
        self._surnames = {each.text for each in found if each.title in FAMILY_NAME_TITLES}
        self._borne = {each.text.rpartition(" ")[2] for each in found if each.title}
        self._within = {
            each.text for each in found if " " in each.text and each.before[0].isalpha()
        }
        self.by_name: dict[str, list[Occurrence]] = defaultdict(list)
        for each in (part for run in self._with_owners(found) for part in self._parted(run)):
            self.by_name[name_key(each.text)].append(each)

    def _with_owners(self, found: Sequence[Occurrence]) -> Iterator[Occurrence]:
        """Jacob's Island is one name, and so is Gracechurch-street."""
        is_taken = False
        for run, following in zip(found, [*found[1:], None], strict=False):
            if is_taken:
                is_taken = False
            elif following and _owns(run, following) and self._counts[run.text] < _A_CHARACTER:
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
            if first.lower() not in _CALENDAR and self._counts[first] >= _ESTABLISHED:
                yield replace(run, text=first, end=run.start + len(first))
            yield replace(run, text=rest, start=run.end - len(rest))
        else:
            yield run
            inner = run.text.partition(" of ")[2]
            if inner.isalpha() and not self._models.vocabulary.is_ordinary(inner.lower()):
                yield replace(run, text=inner, start=run.end - len(inner))

    def family_of(self, key: str) -> str | None:
        """The surname of which the name is the plural: the Bennets, the Miss Lucases."""
        own = self.by_name[key]
        is_plural = all("the" in o.before or o.title in ("", "miss") for o in own)
        if " " in key or not (is_plural or 2 * sum("the" in o.before for o in own) > len(own)):
            return None
        stems = (own[0].text[: -len(ending)] for ending in ("s", "es") if key.endswith(ending))
        return next((stem for stem in stems if stem in self._borne), None)

    def _is_by_chance(self, run: Occurrence, first: str, rest: str) -> bool:
        counts = self._counts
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
    is_next = owner.sentence is owned.sentence and between in ("'s ", "’s ")
    return is_next and not owner.title and owned.text.lower().split()[0] in PLACE_ENDINGS
