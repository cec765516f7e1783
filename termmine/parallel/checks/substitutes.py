"""What stands in a Chinese sentence where a name or a term should have had its form.

Translators drop a term about once in twenty, so the lack of its form proves little. What does is
a stretch that nothing else in the English accounts for, in a place where the form would fit.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from dataclasses import dataclass, replace
from itertools import accumulate, islice
from operator import attrgetter

from termmine.lang.folding import DOT, HAN_CHARACTER
from termmine.lang.function_words import FUNCTION_WORDS
from termmine.lang.names import name_key
from termmine.lang.segmentation import Edge
from termmine.matching.text import MeasuredText
from termmine.parallel.concordance import Concordance, dice

_LONGEST, _MOST_WORDS = 8, 4
_TRANSLATIONS_A_WORD = 30
#: An English word accounts for a Chinese one that goes with it this closely in the text.
_GOES_WITH = 0.25
#: With fewer uses of the form, the text cannot show what usually stands beside it.
_USES_FOR_HABITS = 8
_NEARLY_AS_GOOD = 1.5
_score = attrgetter("score")
#: What each sign counts. No gold set has such breaches, so these are judgements.
_SIGNS = {
    "means_the_same": 3.0,
    "shares_characters": 2.0,
    "found_only_here": 2.0,
    "is_a_fragment": -1.5,
    "another_entrys": 6.0,
    "fits_the_place": 1.0,
    "looks_like_a_name": 2.0,
    "looks_like_a_term": 0.5,
    "accounted_for": -4.0,
    "distance": -2.5,
}


@dataclass(frozen=True, slots=True)
class Substitute:
    """A stretch of a Chinese sentence that may stand in place of the decided form."""

    start: int
    end: int
    score: float


class Slot:
    """What a text shows of one name or term: where it is mentioned, and what its form stands by."""

    def __init__(self, name: str, forms: Sequence[str], rows: Set[int], text: Concordance) -> None:
        """`forms` are folded, and `rows` are the segments that mention it."""
        self._text, self._rows, self._forms = text, rows, forms
        is_translated = any(map(text.models.vocabulary.is_ordinary, name.lower().split()[1:]))
        self._is_a_term = name.islower() or is_translated
        self._words = {text.lemma(word) for word in name_key(name).split()} - FUNCTION_WORDS
        table = text.models.translations
        self._meanings = {form for word in self._words for form in table.of(word)}
        self._characters = set("".join(forms))
        if self._is_a_term:
            likely = (c for w in self._words for c, p in table.characters_of(w).items() if p > 0.02)
            self._characters.update(likely)
        self._beside: Counter[str] = Counter()
        for form in forms:
            for row in islice(text.rows_with(form), 200):
                at = text.chinese[row].index(form)
                self._beside.update(_surroundings(text.chinese[row], at, at + len(form)))
        self._has_habits = sum(len(text.rows_with(form)) for form in forms) >= _USES_FOR_HABITS

    def best_substitute(
        self, row: int, place: float, intruders: Mapping[str, float]
    ) -> Substitute | None:
        """`place` is how far into the English it stands, from 0 to 1.

        `intruders` are other entries' forms whose English the sentence lacks, each with how
        unusual that is for it, from 0 to 1.
        """
        chinese = self._text.chinese[row]
        accounted = self._accounted_for(row)
        likeness = MeasuredText(chinese, self._text.models).name_likeness[0].clip(-3, 3)
        found = []
        for start, end, words in self._stretches(chinese, intruders):
            string = chinese[start:end]
            is_meant = self._is_a_term and string in self._meanings
            if len(string) == 1 and not (is_meant or string in intruders):
                continue
            intrudes = intruders.get(string, 0)
            signs = {
                "means_the_same": is_meant / max(len(self._words), 1),
                "shares_characters": sum(c in self._characters for c in string) / len(string),
                "found_only_here": 0 if intrudes else self._exclusiveness(string, words),
                "another_entrys": intrudes,
                "is_a_fragment": len(string) == 1 or any(string in form for form in self._forms),
                "fits_the_place": self._fit(chinese, start, end),
                "looks_like_a_name": 0
                if self._is_a_term
                else float(likeness[start:end].mean()) / 2,
                "looks_like_a_term": self._termhood(words) if self._is_a_term else 0,
                "accounted_for": sum(accounted[start:end]) / len(string) * (1 - intrudes),
                "distance": abs(place - (start + end) / 2 / len(chinese)),
            }
            score = sum(_SIGNS[sign] * value for sign, value in signs.items())
            found.append(Substitute(start, end, score + 0.01 * len(string)))
        return self._whole(max(found, key=_score), found, chinese) if found else None

    def _whole(self, best: Substitute, found: Iterable[Substitute], chinese: str) -> Substitute:
        """The 权杖 of 圣火权杖 gives the breach away, but it is 火焰权杖 that stands there."""
        sizes = [len(form) for form in self._forms if chinese[best.start : best.end] in form]
        wider = (
            each
            for each in found
            if each.start <= best.start and each.end >= best.end and each.end - each.start in sizes
            if each.score >= best.score - _NEARLY_AS_GOOD
        )
        return replace(max(wider, key=_score, default=best), score=best.score)

    def _exclusiveness(self, string: str, words: Sequence[str]) -> float:
        """From 0 to 1. Any run of words is rare, so a term's must each be."""
        pieces = words if self._is_a_term and len(string) > 2 else [string]
        rows = map(self._text.rows_with, pieces)
        return sum(len(own & self._rows) / len(own) for own in rows) / len(pieces)

    def _stretches(
        self, chinese: str, intruders: Iterable[str]
    ) -> Iterator[tuple[int, int, list[str]]]:
        words = self._text.models.segmenter.segment(chinese)
        edges = [0, *accumulate(map(len, words))]
        for first, start in enumerate(edges):
            for size, end in enumerate(edges[first + 1 : first + 1 + 2 * _MOST_WORDS], 1):
                string = chinese[start:end]
                if len(string) > _LONGEST or not all(
                    c == DOT or HAN_CHARACTER.match(c) for c in string
                ):
                    break
                if DOT not in (string[0], string[-1]) and (
                    size <= _MOST_WORDS or not self._is_a_term
                ):
                    yield start, end, words[first : first + size]
        for form in intruders:
            yield chinese.index(form), chinese.index(form) + len(form), [form]

    def _accounted_for(self, row: int) -> list[bool]:
        """For each character, whether it translates one of the sentence's other words."""
        text, chinese = self._text, self._text.chinese[row]
        others = {
            text.lemma(token) for token in text.tokens[row] if token[0].isalpha()
        } - self._words
        flags = [False] * len(chinese)
        forms = {
            f for w in others for f in islice(text.models.translations.of(w), _TRANSLATIONS_A_WORD)
        }
        telling = [text.rows_by_lemma[word] for word in others - FUNCTION_WORDS]
        for word in text.models.segmenter.segment(chinese):
            own = text.rows_with(word)
            closest = max((dice(own, rows) for rows in telling if len(own & rows) > 1), default=0)
            if closest >= _GOES_WITH and closest > dice(own, self._rows):
                forms.add(word)
        for form in (form for form in forms if len(form) > 1):
            at = -1
            while (at := chinese.find(form, at + 1)) >= 0:
                flags[at : at + len(form)] = [True] * len(form)
        return flags

    def _fit(self, chinese: str, start: int, end: int) -> float:
        """From -2 to 2: how many of the stretch's surroundings the form has somewhere."""
        seen = sum(each in self._beside for each in _surroundings(chinese, start, end))
        return seen - 2 if self._has_habits else seen / 2

    def _termhood(self, words: Sequence[str]) -> float:
        segmenter = self._text.models.segmenter
        first, last = (segmenter.numbers.get(word, 0) for word in (words[0], words[-1]))
        odds = segmenter.edge_odds[first, Edge.OPENS], segmenter.edge_odds[last, Edge.CLOSES]
        return float(sum(max(-3, min(each, 1)) for each in odds)) - 0.5 * (len(words) - 1)


def _surroundings(chinese: str, start: int, end: int) -> list[str]:
    before, after = chinese[max(start - 2, 0) : start], chinese[end : end + 2]
    return [f"{before[-1:]}<", f"{before}<<", f">{after[:1]}", f">>{after}"]
