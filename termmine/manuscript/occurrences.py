"""Each place where a manuscript has a name."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache

from termmine.lang.names import name_key
from termmine.lang.titles import FAMILY_NAME_TITLES, TITLES
from termmine.manuscript.tagging import Tagger

OPENING_QUOTES, CLOSING_QUOTES = frozenset("\"“‘'"), frozenset("\"”’'")
_REACH = 40
_TOKEN = re.compile(r"[^\W\d_]+|\d+|['’]s\b|[^\w\s]")


@dataclass(frozen=True, slots=True)
class Occurrence:
    """One place where a name stands: `sentence[start:end]`, without its title."""

    text: str
    sentence: str
    start: int
    end: int
    #: Which of the manuscript's documents it is in.
    document: int = 0
    #: Which of the manuscript's sentences it is in.
    position: int = 0
    in_heading: bool = False
    #: The probability that the name begins and ends just there.
    chance: float = 1

    @property
    def before(self) -> Sequence[str]:
        """The two nearest words or marks in lower case, the nearer first."""
        return _last_two(self.sentence[max(self.start - _REACH, 0) : self.start])

    @property
    def after(self) -> list[str]:
        text = self.sentence[self.end : self.end + _REACH].lower().replace("’s", "'s")
        return [*_TOKEN.findall(text), "", ""][:2]

    @property
    def is_quoted(self) -> bool:
        """Whether it is all that a pair of quotation marks holds, within a sentence."""
        is_opened = self.start > 1 and self.sentence[self.start - 1] in OPENING_QUOTES
        return is_opened and not CLOSING_QUOTES.isdisjoint(self.sentence[self.end : self.end + 2])

    @property
    def title(self) -> str:
        word = self.before[0]
        is_capital = word.title() in self.sentence[max(self.start - _REACH, 0) : self.start]
        return word if word in TITLES and (is_capital or word not in FAMILY_NAME_TITLES) else ""


@lru_cache(maxsize=16_384)
def _last_two(text: str) -> tuple[str, ...]:
    return (*_TOKEN.findall(text.lower().rstrip(". "))[::-1], "", "")[:2]


class Occurrences:
    """The occurrences of a manuscript's names. `by_name` goes by `name_key`."""

    def __init__(self, found: Iterable[Occurrence], tagger: Tagger, is_a_story: bool) -> None:
        self.tagger, self.is_a_story = tagger, is_a_story
        self.by_name: dict[str, list[Occurrence]] = defaultdict(list)
        self._borne: set[str] = set()
        for each in found:
            self.by_name[name_key(each.text)].append(each)
            if each.title:
                self._borne.add(each.text.rpartition(" ")[2])

    def family_of(self, key: str) -> str | None:
        """The surname of which the name is the plural: the Bennets, the Miss Lucases."""
        own = self.by_name[key]
        is_plural = all("the" in o.before or o.title in ("", "miss") for o in own)
        if " " in key or not (is_plural or 2 * sum("the" in o.before for o in own) > len(own)):
            return None
        stems = (own[0].text[: -len(ending)] for ending in ("s", "es") if key.endswith(ending))
        return next((stem for stem in stems if stem in self._borne), None)
