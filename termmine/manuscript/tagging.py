"""Finding the names in English text, by their capitals and by how the whole text uses each word."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

from termmine.lang.class_nouns import ENGLISH_CLASS_NOUNS, INSTITUTION_NOUNS
from termmine.lang.function_words import FUNCTION_WORDS, LINK_WORDS
from termmine.lang.names import GENERATIONS, PARTICLES, ROMAN_NUMERAL
from termmine.lang.sentences import LEADING_ABBREVIATIONS
from termmine.lang.titles import SURE_TITLES, SURNAME_TITLES, TITLES
from termmine.lang.vocabulary import Vocabulary
from termmine.lang.word_lists import listed
from termmine.manuscript.words import Word, split_words

MAX_WORDS = 8
#: Enough for a long novel, whose sentences are then split only once.
_SENTENCES_KEPT = 20_000
#: A word in capitals is only stressed if the text has it in lower case this many times as often.
_STRESSED = 3

_CALENDAR = listed("calendar")
_MONTHS_AS_NAMES = listed("calendar", name="yes")
_DATES_AND_NUMBERS = _CALENDAR | listed("numbering")
_NOT_NAMES = listed("everyday_acronyms")
_ALSO_ADJECTIVES = listed("titles", adjective="yes")
_CRIES = listed("interjections")
_OPENING_PARTICLES = listed("particles", opens="yes")
_BEFORE_DATE = re.compile(
    r"(?i)(?:\d\w*|\b(?:in|of|on|by|since|until|last|next|this|early|late)) \Z"
)


@dataclass(frozen=True, slots=True)
class TaggedName:
    """A name in a sentence, without its title or possessive.

    `text` is `sentence[start:end]`, except that a name in capitals gets its usual case back.
    """

    text: str
    start: int
    end: int
    #: Every word is also an ordinary word or a nationality (Court, Black Sea, French), and no
    #: title marks it as a person's.
    ordinary: bool = False


def tag_names(sentences: Sequence[str], vocabulary: Vocabulary) -> list[list[TaggedName]]:
    """Each sentence's names. Pass a whole document: its other sentences settle doubtful words."""
    tagger = Tagger(sentences, vocabulary)
    return [tagger.tag(sentence) for sentence in sentences]


class Tagger:
    """Tags sentences in the light of the document that they come from."""

    def __init__(self, document: Iterable[str], vocabulary: Vocabulary) -> None:
        self._vocabulary = vocabulary
        self._words_of = lru_cache(_SENTENCES_KEPT)(split_words)
        self._lower: Counter[str] = Counter()
        self._capital: Counter[str] = Counter()
        self._spelling: dict[str, str] = {}
        self._pairs: set[tuple[str, str]] = set()
        #: Sentences in which only function words have capitals, and which so hold no name.
        self._plain: set[str] = set()
        for sentence in document:
            self._observe(words := self._words_of(sentence))
            capitalised = (word for word in words if word.key != word.text)
            if all(w.key in FUNCTION_WORDS and not w.text[1:].isupper() for w in capitalised):
                self._plain.add(sentence)
        self._surnames = {
            second
            for first, second in self._pairs
            if first in TITLES or not self._vocabulary.is_ordinary(first)
        } - (ENGLISH_CLASS_NOUNS | self._vocabulary.adjectives)

    def tag(self, sentence: str) -> list[TaggedName]:
        if sentence in self._plain:
            return []
        return [
            self._name(sentence, words, titled)
            for run in self._runs(self._words_of(sentence))
            for words, titled in self._names_in(run)
            if _has_substance(words) and (titled or self._stands_alone(sentence, words))
        ]

    def is_plain(self, sentence: str) -> bool:
        """Whether only function words have capitals in this sentence of the document."""
        return sentence in self._plain

    def is_capitalised(self, word: str) -> bool:
        """Whether the document gives it a capital where none is due."""
        return self._capital[word.lower()] > 0

    def is_also_lower_case(self, word: str) -> bool:
        return self._lower[word] > 0

    def _observe(self, words: Sequence[Word]) -> None:
        for word, following in zip(words, [*words[1:], None], strict=False):
            if word.text.islower():
                self._lower[word.key] += 1
            elif word.case_matters:
                self._capital[word.key] += 1
                self._spelling.setdefault(word.key, word.text)
                if following and following.joined and following.text[0].isupper():
                    self._pairs.add((word.key, following.key))

    def _is_ordinary(self, word: Word) -> bool:
        known = self._lower[word.key] > self._capital[word.key]
        return known or self._vocabulary.is_ordinary(word.key)

    def _is_name(self, word: Word, before: Word | None, after: Word | None) -> bool:
        """`before` is the name word just before it, and `after` any word just after it."""
        if word.text.islower() or word.key in _NOT_NAMES:
            return False
        if self._is_stressed(word):
            return False
        if word.key in _CRIES and not (before or self._is_paired(word, after)):
            return word.case_matters and self._capital[word.key] > 2
        if word.key in TITLES or word.key in LEADING_ABBREVIATIONS:
            return True
        if word.text == "I":
            pronoun = after and after.start == word.end + 1 and after.key not in LINK_WORDS
            return bool(before and word.case_matters and not pronoun)
        if word.key in _CALENDAR and before:
            return word.key in _MONTHS_AS_NAMES
        if word.key in FUNCTION_WORDS and not (word.case_matters and word.text.isupper()):
            return (
                word.case_matters and bool(before and "." not in before.text) and word.key != "the"
            )
        if word.case_matters or self._capital[word.key] > self._lower[word.key]:
            return True
        if before and before.key in LEADING_ABBREVIATIONS:
            return True
        return not self._is_ordinary(word) or self._belongs_with(word, before, after)

    def _is_stressed(self, word: Word) -> bool:
        """Plain text has capitals for italics: "it was YOU"."""
        is_in_capitals = len(word.text) > 1 and word.text.isupper() and not word.shouted
        is_usual = self._lower[word.key] >= _STRESSED * self._capital[word.key] > 0
        return is_in_capitals and is_usual and word.key not in self._vocabulary.acronyms

    def _is_paired(self, word: Word, after: Word | None) -> bool:
        return after is not None and (word.key, after.key) in self._pairs

    def _belongs_with(self, word: Word, before: Word | None, after: Word | None) -> bool:
        """Whether an ordinary word is part of its neighbour's name: "Bill Clinton said"."""
        pairs = [(a.key, b.key) for a, b in ((before, word), (word, after)) if a and b]
        if any(pair in self._pairs or pair in self._vocabulary.neighbours for pair in pairs):
            return True
        if after is None or not after.text[0].isupper():
            return False
        if after.case_matters and after.key in ENGLISH_CLASS_NOUNS:
            return True
        return self._vocabulary.begins_names(word.key) and (
            after.case_matters or not self._is_ordinary(after)
        )

    def _runs(self, words: Sequence[Word]) -> Iterator[list[Word]]:
        """Stretches of name words, with the particles and the "of" that link them."""
        run: list[Word] = []
        links: list[Word] = []
        for word, following in pairwise([*words, None]):
            assert word is not None
            if not (run or links) and word.key == word.text and word.key not in PARTICLES:
                continue
            after = following if following and following.joined else None
            if not word.joined:
                yield run
                run, links = [], []
            if self._is_name(word, run[-1] if run and not links else None, after):
                run += [*links, word]
                links = []
            elif self._links(word, run, links):
                links.append(word)
            else:
                yield run
                run, links = [], []
        yield run

    def _links(self, word: Word, run: Sequence[Word], links: Sequence[Word]) -> bool:
        if word.key == "of":
            return bool(run) and not links and self._takes_of(run)
        if word.key == "the":
            return [link.key for link in links] == ["of"]
        return word.key in PARTICLES and (bool(run) or word.key in _OPENING_PARTICLES)

    def _takes_of(self, run: Sequence[Word]) -> bool:
        """The Bank of Wales and the Sceptre of Fire, but not Mr. Hill of Leeds."""
        last = run[-1]
        if len(run) > 1 and run[-2].key in TITLES:
            return last.key == "secretary"
        may_be_a_noun = not (self._vocabulary.is_name(last.key) or last.key.endswith("s"))
        is_a_noun = (self._is_ordinary(last) or may_be_a_noun) and not self._describes(last)
        is_a_thing = last.definite and is_a_noun and last.key not in TITLES
        return is_a_thing or last.key in ENGLISH_CLASS_NOUNS or last.key == "secretary"

    def _names_in(self, run: list[Word]) -> Iterator[tuple[list[Word], bool]]:
        """Parts "French Prime Minister Jean Castex" at the title, and says who bears one."""
        if any(word.key in ENGLISH_CLASS_NOUNS for word in run[-1:]) and not any(
            word.key in TITLES - SURNAME_TITLES for word in run
        ):
            yield run, False
            return
        if self._names_a_body(run):
            yield run, False
            return
        titles = [at for at in range(len(run)) if self._is_title(run, at)]
        if titles:
            employer = run[: titles[0]]
            while employer and self._is_ordinary(employer[-1]):
                if employer[-1].key in ENGLISH_CLASS_NOUNS:
                    break
                employer.pop()
            yield employer, False
            yield run[titles[-1] + 1 :], True
        elif len(run) > 2 and self._describes(run[0]) and not self._is_ordinary(run[1]):
            yield run[:1], False
            yield run[1:], False
        else:
            yield run, False

    def _names_a_body(self, run: Sequence[Word]) -> bool:
        """The Premier League and the Justice Department, whose first words are no titles."""
        is_titled = any(word.key in SURE_TITLES for word in run)
        return bool(run) and run[0].definite and run[-1].key in INSTITUTION_NOUNS and not is_titled

    def _is_title(self, run: Sequence[Word], at: int) -> bool:
        if run[at].key not in TITLES:
            return [word.key for word in run[max(at - 2, 0) : at]] == ["secretary", "of"]
        if self._opens_a_phrase(run[at:]):
            return False
        last = all(word.key in GENERATIONS for word in run[at + 1 :])
        surname = run[at].key in SURNAME_TITLES and last and at > 0
        return not surname or self._describes(run[at - 1])

    def _opens_a_phrase(self, words: Sequence[Word]) -> bool:
        """General Motors and Major League Baseball, in which the rank is an adjective."""
        first, *rest = words
        if first.key not in _ALSO_ADJECTIVES or not rest or rest[0].key in TITLES:
            return False
        is_known = (first.key, rest[0].key) in self._vocabulary.neighbours
        is_plain = all(self._vocabulary.is_ordinary(word.key.removesuffix("s")) for word in rest)
        return (is_plain or all(map(self._is_ordinary, rest))) and (is_known or len(rest) > 1)

    def _describes(self, word: Word) -> bool:
        return not self._vocabulary.adjectives.isdisjoint((word.key, word.key.removesuffix("s")))

    def _stands_alone(self, sentence: str, words: Sequence[Word]) -> bool:
        """Dates and numbers do not, but May does in a text about Theresa May."""
        keys = {
            key for w in words if not ROMAN_NUMERAL.fullmatch(w.text) for key in w.key.split("-")
        }
        if not keys <= _DATES_AND_NUMBERS:
            return True
        start, end = words[0].start, words[-1].end
        dated = _BEFORE_DATE.search(sentence[max(start - 8, 0) : start]) or any(
            map(str.isdigit, sentence[end : end + 2])
        )
        return words[0].key in self._surnames & _MONTHS_AS_NAMES and not dated

    def _name(self, sentence: str, words: Sequence[Word], titled: bool) -> TaggedName:
        text = self._spelt(words[0], sentence)
        for before, word in pairwise(words):
            text += ". " if "." in sentence[before.end : word.start] else " "
            text += self._spelt(word, sentence)
        person = titled or (len(words) == 1 and words[0].key in self._surnames)
        ordinary = not person and all(self._is_ordinary(w) or self._describes(w) for w in words)
        return TaggedName(text, words[0].start, words[-1].end, ordinary)

    def _spelt(self, word: Word, sentence: str) -> str:
        if not word.shouted or ROMAN_NUMERAL.fullmatch(word.text) or "." in word.text:
            return word.text
        if word.key in ("of", "the"):
            return word.key
        acronym = word.key in self._vocabulary.acronyms or not sentence.isupper()
        return self._spelling.get(word.key, word.text if acronym else word.text.title())


def _has_substance(words: Sequence[Word]) -> bool:
    trimmings = LEADING_ABBREVIATIONS | GENERATIONS
    return len(words) <= MAX_WORDS and any(len(w.key) > 1 and w.key not in trimmings for w in words)
