"""Each place where a manuscript has a name, with the spans that the whole text shows are wrong."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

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
        self.by_name: dict[str, list[Occurrence]] = defaultdict(list)
        for each in (part for whole in found for part in self._parted(whole)):
            self.by_name[name_key(each.text)].append(each)

    def _parted(self, run: Occurrence) -> Iterator[Occurrence]:
        """Two names that only chance has set side by side: "at Longbourn Jane was ill"."""
        first, _, rest = run.text.partition(" ")
        written = run.sentence[run.start : run.end]
        if not (rest and written == run.text and self._is_by_chance(run, first, rest)):
            yield run
            return
        if first.lower() not in _CALENDAR and first in self._counts:
            yield replace(run, text=first, end=run.start + len(first))
        yield replace(run, text=rest, start=run.end - len(rest))

    def _is_by_chance(self, run: Occurrence, first: str, rest: str) -> bool:
        counts = self._counts
        if first.lower() in _CALENDAR:
            return rest in counts and counts[run.text] < 2 and rest not in self._surnames
        if counts[run.text] > 2 or rest in self._surnames:
            return False
        if not run.before[0].isalpha() and first not in counts and rest in counts:
            # It opens the sentence: "Poor Kitty".
            profile = self._models.profiles.of(first.lower())
            return profile.lower > 10 * profile.leading and not self.tagger.is_capitalised(first)
        key, seen_as = name_key(rest).partition(" ")[0], self._models.spellings.seen_as
        is_given = seen_as(key, "given") > 2 * seen_as(key, "surname")
        return is_given and min(counts[first], counts[rest]) >= _ESTABLISHED
