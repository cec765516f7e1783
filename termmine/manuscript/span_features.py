"""The spans of a stretch that could be a name, each with what speaks for it or against it."""

import re
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import groupby
from math import log
from typing import NamedTuple

from termmine.lang.class_nouns import ENGLISH_CLASS_NOUNS, INSTITUTION_NOUNS, PLACE_ENDINGS
from termmine.lang.function_words import FUNCTION_WORDS
from termmine.lang.names import MAX_NAME_LENGTH, SHORT_SUFFIXES, letters_of, name_key
from termmine.lang.romanisation import could_be_romanised
from termmine.lang.titles import SURE_TITLES, TITLES
from termmine.lang.word_lists import listed
from termmine.manuscript.first_pass import FirstPass
from termmine.manuscript.occurrences import CLOSING_QUOTES, OPENING_QUOTES, Occurrence
from termmine.manuscript.stretches import Stretch, is_capitalised
from termmine.models.folder import Models

_MOST_TOKENS = 18
_CLASSES = {
    "title": SURE_TITLES,
    "institution": INSTITUTION_NOUNS,
    "rank": TITLES,
    "place": PLACE_ENDINGS,
    "noun": ENGLISH_CLASS_NOUNS,
    "suffix": SHORT_SUFFIXES,
    "date": listed("calendar"),
    "number": listed("numbering"),
    "work": listed("kind_words", kind="work"),
    "small": FUNCTION_WORDS,
}
_ORDINAL, _YEAR = re.compile(r"\d+(?:st|nd|rd|th)"), re.compile(r"(?:1[89]|20)\d\d")


class Span(NamedTuple):
    """A candidate for a name: the tokens of a stretch from `first` to `last`."""

    first: int
    last: int
    #: Which tokens of those have capitals.
    words: list[int]
    features: list[str]


class _Traits(NamedTuple):
    key: str
    #: A word class such as "institution", or the token itself if it is a small word or a mark.
    sort: str
    every: list[str]


class SpanFeatures:
    """Lists and describes the candidate spans of one manuscript's stretches."""

    def __init__(self, first_pass: FirstPass, models: Models) -> None:
        self._pass, self._models = first_pass, models
        self._traits = cache(self._traits_of)
        self._is_listed = cache(lambda text: bool(models.proper_nouns.of(letters_of(text))))
        self._in_role = cache(self._described_as)

    def spans(self, stretch: Stretch, proposed: Sequence[Occurrence], sentence: str) -> list[Span]:
        tokens = stretch.tokens
        texts = [*(token.text for token in tokens), *stretch.after, *stretch.before[::-1]]
        traits = [self._traits(text) for text in texts]
        edges = {(each.start, each.end) for each in proposed}
        starts, ends = {start for start, _ in edges}, {end for _, end in edges}
        ends |= {end + 1 for end in ends if sentence.startswith(".", end)}
        is_headline = sentence.istitle() or not sentence.rstrip("\"”’'").endswith(tuple(".!?,;:"))
        opening = {
            at: self._edge("start", texts, at, -1, token.start in starts, is_headline)
            for at, token in enumerate(tokens)
            if _is_a_word(token.text) or token.start in starts
        }
        closing = {
            at: self._edge("end", texts, at, 1, token.end in ends, is_headline)
            for at, token in enumerate(tokens)
            if _is_a_word(token.text) or token.end in ends or at == len(tokens) - 1
            or token.text in ENGLISH_CLASS_NOUNS
        }  # fmt: skip
        joints = [self._joint(texts, traits, at) for at in range(len(tokens))]
        capitalised = [at for at, token in enumerate(tokens) if is_capitalised(token.text)]
        spans = []
        for first, start_features in opening.items():
            inner: list[str] = []
            for last in range(first, min(first + _MOST_TOKENS, len(tokens))):
                inner += joints[last] if last > first else ()
                start, end = tokens[first].start, tokens[last].end
                text = sentence[start:end]
                if last in closing and _could_be_a_name(text):
                    is_proposed = not edges.isdisjoint(((start, end), (start, end - 1)))
                    held = sum(start <= each < end for each in starts)
                    whole = self._whole(text, texts, traits, first, last)
                    origin = "proposed" if is_proposed else f"holds={min(held, 3)}"
                    features = [*start_features, *closing[last], *inner, *whole, origin]
                    words = [at for at in capitalised if first <= at <= last]
                    spans.append(Span(first, last, words, features))
        return spans

    def _edge(
        self, side: str, texts: Sequence[str], at: int, step: int, agrees: bool, in_headline: bool
    ) -> list[str]:
        """Of a span that has the token `at` at one end, and lacks the one a `step` beyond."""
        inside, outside, beyond = (self._traits(texts[at + n * step]) for n in range(3))
        features = [
            *self._in_role(side, texts[at]),
            *self._in_role(f"past_{side}", texts[at + step]),
            f"{side}:{inside.sort}|{outside.sort}",
            f"{side}:|{outside.sort} {beyond.sort}",
            f"{side}:agrees={agrees}",
            f"{side}:agrees={agrees}|{outside.sort}",
            f"{side}:agrees={agrees} {inside.sort}|",
            f"{side}:headline={in_headline} {is_capitalised(texts[at + step])}",
        ]
        if not is_capitalised(texts[at + step]):
            features.append(f"{side}:{inside.sort}|{outside.sort} {beyond.sort}")
            if is_capitalised(texts[at + 2 * step]):
                role = f"{side}_at_{outside.sort}"
                features += self._in_role(role, texts[at])
                features += self._in_role(f"past_{role}", texts[at + 2 * step])
        elif (inside.key, outside.key)[::step] in self._models.vocabulary.neighbours:
            features.append(f"{side}:parts_neighbours")
        return features

    def _joint(self, texts: Sequence[str], traits: Sequence[_Traits], at: int) -> list[str]:
        """Of a span that holds the token `at` and the one before it."""
        before, own, after = traits[at - 1], traits[at], traits[at + 1]
        features = [f"in:{before.sort} {own.sort}", f"in:{before.key} _"]
        if not _is_a_word(texts[at]):
            if after.sort == "the":
                after = traits[at + 2]
            features.append(f"in:{before.sort} {own.sort} {after.sort}")
            features += (f"in:{trait} {own.sort}" for trait in before.every)
            features += (f"in:{own.sort} {trait}" for trait in after.every)
        elif (before.key, own.key) in self._models.vocabulary.neighbours:
            features.append("in:neighbours")
        elif _is_a_word(texts[at - 1]):
            features += self._in_role("in_left", texts[at - 1])
            features += self._in_role("in_right", texts[at])
        return features

    def _whole(
        self, text: str, texts: Sequence[str], traits: Sequence[_Traits], first: int, last: int
    ) -> Iterator[str]:
        size, sorts = min(last - first + 1, 8), [each.sort for each in traits[first : last + 1]]
        counts = self._pass.counts
        yield f"size={size}"
        if self._is_listed(text):
            yield f"in_dictionary {min(size, 3)}"
        yield f"sorts={' '.join(sort for sort, _ in groupby(sorts))}"
        yield f"ends={sorts[0]} {sorts[-1]} {min(size, 3)}"
        if size > 1:
            yield f"known={_magnitude(self._models.profiles.of(name_key(text)).capital)}"
            yield f"last_alone={_magnitude(counts[texts[last]])} {sorts[0]}"
            yield f"first_alone={_magnitude(counts[texts[first]])} {sorts[-1]}"
            yield f"institutions={min(sorts.count('institution'), 3)}"
            small = [sort for sort in sorts if sort in FUNCTION_WORDS and sort != "the"]
            yield f"links={' '.join(small[:3])}"
            if small:
                head = sorts[sorts.index(small[0]) - 1]
                yield f"head={head} {small[-1]} {sorts[-1]}"
        else:
            yield from self._in_role("alone", text)
            yield f"alone:{traits[first - 1].sort} {sorts[0]}"
        before, after, later = texts[first - 1], texts[last + 1], texts[last + 2]
        if before in OPENING_QUOTES and not CLOSING_QUOTES.isdisjoint((after, later)):
            is_speech = traits[first - 2].sort in ("", ",", ":") or after in "!?"
            yield f"quoted:speech={is_speech}"
            yield f"quoted:speech={is_speech} here={counts[text] > 0}"
            yield f"quoted:speech={is_speech} {sorts[0]}"
            yield f"quoted:after={traits[first - 2].sort}"
            yield f"quoted:speech={is_speech} {after in CLOSING_QUOTES} {min(size, 2)}"
        else:
            yield f"here={_magnitude(counts[text])} {min(size, 2)}"
        if after == "(" and later.isupper():
            initials = "".join(each[0] for each in texts[first : last + 1] if each[0].isupper())
            yield f"initials_follow={initials == later}"

    def _described_as(self, role: str, token: str) -> list[str]:
        return [f"{role}:{trait}" for trait in self._traits(token).every]

    def _traits_of(self, token: str) -> _Traits:
        key = name_key(token)
        sort = self._sort_of(token, key)
        if not is_capitalised(token):
            word = token if token.islower() else sort
            return _Traits(word, sort, list({f"word={word}": 0, f"sort={sort}": 0}))
        profile, seen_as = self._models.profiles.of(key), self._models.spellings.seen_as
        tagger = self._pass.tagger
        every = [
            f"Word={key}",
            f"sort={sort}",
            f"ending={key[-3:]}",
            f"in_dictionary={self._is_listed(token)}",
            f"case={_leaning(profile.lower, profile.capital)}",
            f"case_here={tagger.is_also_lower_case(key)} {tagger.is_capitalised(key)}",
            f"leads={_leaning(profile.leading, profile.capital - profile.leading)}",
            f"closes={_leaning(profile.closing, profile.capital - profile.closing)}",
            f"given={_magnitude(seen_as(key, 'given'))}",
            f"surname={_magnitude(seen_as(key, 'surname'))}",
            f"head={_magnitude(seen_as(key, 'head', 'lead'))}",
        ]
        return _Traits(key, sort, every)

    def _sort_of(self, token: str, key: str) -> str:
        if token[:1].isdigit():
            return "1st" if _ORDINAL.fullmatch(token) else "2000" if _YEAR.fullmatch(token) else "1"
        sort = next((sort for sort, words in _CLASSES.items() if key in words), "")
        if not is_capitalised(token):
            is_a_word = token.isalpha() and sort != "small"
            return f"lower_{sort}" if is_a_word else token.replace("’", "'")
        if token.isupper() and sort not in ("title", "institution"):
            return "initial" if len(key) == 1 else "acronym"
        if sort or any(map(str.isdigit, token)):
            return sort or "code"
        vocabulary, profile = self._models.vocabulary, self._models.profiles.of(key)
        bearers = self._models.spellings.seen_as(key, "given", "surname")
        if key in vocabulary.adjectives:
            return "adjective"
        if 8 * profile.located > profile.capital > 10:
            return "location"
        if profile.lower > profile.capital or vocabulary.is_ordinary(key):
            return "ordinary"
        if could_be_romanised(key) and not profile.capital > 30:
            return "romanised"
        return "personal" if bearers > 2 else "proper"


def _could_be_a_name(text: str) -> bool:
    is_closed = text.count("(") == text.count(")")
    return is_closed and len(text) <= MAX_NAME_LENGTH and is_capitalised(text)


def _is_a_word(token: str) -> bool:
    return is_capitalised(token) or token[:1].isdigit()


def _magnitude(count: float) -> int:
    """0 for none, 1 for one, 2 for two to four, and so on up to 5."""
    return min(round(1.3 * log(count + 1) + 0.1), 5)


def _leaning(one: int, other: int) -> int:
    return max(-4, min(round(log((one + 1) / (max(other, 0) + 1))), 4))
