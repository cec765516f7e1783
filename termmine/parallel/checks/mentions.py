"""Where an English text has the names and terms that people have decided on."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from termmine.lang.inflection import possible_inflections
from termmine.lang.names import name_key
from termmine.lexicon.rulings import Ruling
from termmine.manuscript.substitution import Substituter
from termmine.parallel.concordance import without_code


@dataclass(frozen=True, slots=True)
class Mentioned:
    """One occurrence of a decided name or term in an English sentence."""

    #: As the sentence writes it.
    text: str
    #: How far into the sentence it stands, from 0 to 1.
    place: float


class RulingFinder:
    """Finds the decided names and terms in English text, inflected or not.

    The longest entry wins, so "tracking branch" is no mention of "branch".
    """

    def __init__(self, rulings: Sequence[Ruling]) -> None:
        self._rulings = rulings
        exact = {ruling.name: str(number) for number, ruling in enumerate(rulings)}
        keys = set(map(name_key, exact))
        others = {
            written: number
            for name, number in exact.items()
            for written in _ways_to_write(name)
            if name_key(written) not in keys or name_key(written) == name_key(name)
        }
        self._substituter = Substituter((others | exact).items(), lambda *_: None)

    def mentions_in(self, english: str) -> dict[Ruling, list[Mentioned]]:
        prose = without_code(english)
        found = defaultdict(list)
        for start, end, number in self._substituter.edits(prose):
            place = (start + end) / 2 / len(english)
            found[self._rulings[int(number)]].append(Mentioned(english[start:end], place))
        return found


def _ways_to_write(name: str) -> Iterator[str]:
    for spelling in {name, name.replace("-", " ") if name.islower() else name}:
        head, space, last = spelling.rpartition(" ")
        endings: Iterable[str] = possible_inflections(last) if name.islower() else [f"{last}s"]
        yield from (head + space + each for each in (last, *endings))
