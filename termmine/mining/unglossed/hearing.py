"""Every stretch of some texts that could spell a name, part for part."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from math import log

import numpy as np

from termmine.lang.folding import DOT
from termmine.lang.names import is_initial, letters_of, parse_person
from termmine.matching.matcher import matches, spelt
from termmine.matching.text import LONGEST_PART, MeasuredText
from termmine.models.folder import Models
from termmine.models.words.spellings import Role
from termmine.parameters.arrays import Floats

#: In nats. A part of a full name may fit badly, since the other part vouches for it.
_LEAST_GAIN, _LEAST_GAIN_ALONE = -3, 6
_LENGTHS_TRIED = 3
_LIKELY_CHARACTERS = 60
_BETWEEN_PARTS = f"{DOT}-"
_AROUND = 4


@dataclass(frozen=True, slots=True)
class SpeltWord:
    """A word of a name that has a part of its own in a spelt form."""

    letters: str
    role: Role


@dataclass(slots=True)
class Heard:
    """A folded form, and how well each of its parts spells its word."""

    form: str
    gains: list[float]
    #: log P(part | word).
    scores: list[float]
    #: For each place where it stands: the text's number, and what is before it and after it.
    places: list[tuple[int, str, str]] = field(default_factory=list)


def spelt_words(name: str) -> list[SpeltWord]:
    """The words that have a part each in a dotted name. Chinese often drops an initial."""
    person = parse_person(name)
    given = [
        half for word in person.given for half in word.split("-") if not is_initial(half or "a")
    ]
    role: Role = "surname" if person.given else "alone"
    words = [SpeltWord(letters_of(word), "given") for word in given]
    words += [SpeltWord(letters_of(half), role) for half in person.surname.split("-")]
    return [word for word in words if word.letters]


def stretches_like(word: SpeltWord, texts: Iterable[str], models: Models) -> list[str]:
    """Those made of characters that its form may well have. Scoring is far dearer than this."""
    known = models.spellings.of(word.letters, word.role, "cn").chances
    likely = {*models.neural.likely_characters(word.letters, _LIKELY_CHARACTERS), *"".join(known)}
    stretches = re.findall(f"[{re.escape(''.join(likely))}]{{2,}}", "\n".join(texts))
    return list(dict.fromkeys(stretches))


def hear(
    words: Sequence[SpeltWord], texts: Sequence[str], models: Models, *, allowance: float = 0
) -> list[Heard]:
    """From folded texts, the best spelling first. `allowance` is added to every part's gain."""
    if not (texts and words):
        return []
    text = MeasuredText("\n".join(texts), models)
    tables = [_gains(word, text) + allowance for word in words]
    starts = np.cumsum([0, *(len(each) + 1 for each in texts)])
    heard: dict[str, Heard] = {}
    for parts in _lone_words(tables[0]) if len(words) == 1 else _full_names(tables, text):
        start, end = parts[0][0], parts[-1][1]
        if (form := text.text[start:end]) not in heard:
            gains = [gain - allowance for _, _, gain in parts]
            scores = [
                gain - allowance + float(text.background[b - a - 1, a]) for a, b, gain in parts
            ]
            heard[form] = Heard(form, gains, scores)
        number = int(np.searchsorted(starts, start, "right")) - 1
        before = text.text[max(start - _AROUND, starts[number]) : start]
        after = text.text[end : end + _AROUND].partition("\n")[0]
        heard[form].places.append((number, before, after))
    return sorted(heard.values(), key=lambda each: (-sum(each.gains), each.form))


_Part = tuple[int, int, float]


def _gains(word: SpeltWord, text: MeasuredText) -> Floats:
    """By sound, or by a convention that sound would not suggest."""
    gains = spelt(word.letters, text)
    known = text.models.spellings.of(word.letters, word.role, "cn", strictly=word.role != "alone")
    trust = known.sightings / (known.sightings + 2)
    for form, chance in known.chances.items():
        for start, _ in text.places_of(form) if len(form) <= LONGEST_PART else ():
            cell = len(form) - 1, start
            gains[cell] = max(gains[cell], log(chance * trust) - text.background[cell])
    return gains


def _lone_words(gains: Floats) -> Iterator[list[_Part]]:
    return ([part] for part in matches(gains, _LEAST_GAIN_ALONE) if part[1] - part[0] > 1)


def _full_names(tables: Sequence[Floats], text: MeasuredText) -> Iterator[list[_Part]]:
    """From the dot before the surname outwards. Middle names may be left out."""
    separators = text.marks(_BETWEEN_PARTS)
    dots = np.flatnonzero(separators[:-1])
    for dot in dots[tables[-1][:, dots + 1].max(axis=0, initial=-np.inf) > _LEAST_GAIN].tolist():
        lasts = _best([(dot + 1, dot + 1 + n) for n in range(1, LONGEST_PART + 1)], tables[-1])
        for middle in [tables[1:-1], []] if len(tables) > 2 else [[]]:
            inner, edge = _middle_names(middle, text.text, dot)
            if len(inner) == len(middle):
                spans = [(edge - n, edge) for n in range(1, min(LONGEST_PART, edge) + 1)]
                yield from ([a, *inner, z] for a in _best(spans, tables[0]) for z in lasts)


def _middle_names(tables: Sequence[Floats], text: str, dot: int) -> tuple[list[_Part], int]:
    """Those that fit, each between two dots, and the dot before them."""
    parts: list[_Part] = []
    for gains in reversed(tables):
        reach = max(dot - LONGEST_PART - 1, 0)
        earlier = max(text.rfind(each, reach, max(dot - 1, 0)) for each in _BETWEEN_PARTS)
        if earlier < 0 or not (fitting := _best([(earlier + 1, dot)], gains)):
            break
        parts, dot = fitting + parts, earlier
    return parts, dot


def _best(spans: Sequence[tuple[int, int]], gains: Floats) -> list[_Part]:
    parts = [(start, end, float(gains[end - start - 1, start])) for start, end in spans]
    parts.sort(key=lambda part: -part[2])
    return [part for part in parts[:_LENGTHS_TRIED] if part[2] > _LEAST_GAIN]
