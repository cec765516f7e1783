"""A translated text's recurring terms, and the Chinese that each has."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from dataclasses import dataclass
from itertools import accumulate, islice, pairwise
from math import log

from termmine.lang.chinese import HAN_RUN
from termmine.lang.function_words import FUNCTION_WORDS
from termmine.lang.inflection import possible_inflections, possible_stems
from termmine.lang.segmentation import Edge
from termmine.lang.word_lists import listed
from termmine.parallel.concordance import Concordance, dice
from termmine.parallel.pairs.extraction import Pair

_FEWEST_SEGMENTS, _MOST_WORDS, _LONGEST_FORM = 3, 3, 8
#: How many times as often as the encyclopedia a text must use a word for it to be a term there,
#: and the most telling word of a phrase.
_OF_A_WORD, _OF_A_PHRASE = 12, 5
#: Less will do for a word that always has one translation, in at least so many segments.
_OF_A_STEADY_WORD, _STEADY, _FEWEST_STEADY = 2, 0.85, 4
#: The words that the encyclopedia's counts are of, and the count of a word that it lacks.
_ENCYCLOPEDIA_WORDS, _UNSEEN = 12_000_000, 20
#: How closely a form must go with its term, less if the dictionary bears it out.
_CLOSELY, _IN_THE_DICTIONARY = 0.5, 0.25
_UNLIKELY_EDGE = log(0.15)
_A_SMALL_WORD, _RARE_EDGE = log(0.001), log(0.6)
#: The share of a noun's uses in which it plainly is one.
_OF_A_NOUN = 0.12
_SEGMENTS_READ = 40
_DETERMINERS = listed("cues", shows="determiner") | {"his", "her", "its"}
_EVERYDAY = FUNCTION_WORDS | listed("everyday_words") | listed("numbering") | listed("cues")
_BREAKING = _EVERYDAY - listed("everyday_words", in_phrases="yes")


@dataclass(frozen=True, slots=True)
class MinedTerm:
    """A recurring English term of a translated text, with the form that goes with it."""

    english: str
    #: Folded.
    form: str
    #: The segments that have the term, and those of them that have the form too.
    rows: frozenset[int]
    rows_with_form: frozenset[int]
    #: From 0 to 1: how closely the two go together.
    strength: float
    #: Whether the text uses it far more than the encyclopedia does.
    is_jargon: bool


class TermMiner:
    """Finds a translated text's terms, and pairs each with its Chinese."""

    def __init__(self, text: Concordance) -> None:
        self._text = text
        self._counts = Counter(text.lemma(token) for tokens in text.tokens for token in tokens)
        self._size = self._counts.total()
        self._strings: dict[int, set[str]] = {}
        self._as_written = Counter(token for tokens in text.tokens for token in tokens[1:])
        self._nouns = Counter(
            text.lemma(noun) for tokens in text.tokens for noun in _nouns_in(tokens)
        )

    def terms(self) -> list[MinedTerm]:
        """The most used first."""
        terms = []
        for words, (english, rows) in self._candidates().items():
            form, strength = self._best_form(words, rows)
            peculiarity = max(map(self._peculiarity, words))
            is_steady = strength >= _STEADY and len(rows) >= _FEWEST_STEADY
            is_plain = len(words) == 1 and "-" not in english
            is_noun = self._nouns[words[-1]] >= _OF_A_NOUN * self._counts[words[-1]]
            is_peculiar = peculiarity >= (_OF_A_WORD if is_plain else _OF_A_PHRASE)
            is_fixed = is_steady and (is_noun or peculiarity >= _OF_A_PHRASE)
            if form and (is_peculiar or is_fixed) and (is_noun or self._is_a_verb(english)):
                with_form = frozenset(rows & self._text.rows_with(form))
                is_jargon = peculiarity >= _OF_A_WORD and (is_noun or strength >= _STEADY)
                terms.append(
                    MinedTerm(english, form, frozenset(rows), with_form, strength, is_jargon)
                )
        return sorted(_without_echoes(terms), key=lambda term: (-len(term.rows), term.english))

    def pairs(self) -> list[Pair]:
        """Each term in each segment that has its form."""
        text = self._text
        return [
            Pair(
                text.segments[row],
                term.english,
                text.as_written(row, term.form),
                term.strength,
                is_a_term=True,
            )
            for term in self.terms()
            for row in sorted(term.rows_with_form)
        ]

    def _best_form(self, words: Sequence[str], rows: Set[int]) -> tuple[str, float]:
        """The string that goes most closely with these segments; none if no string does."""
        text, read = self._text, sorted(rows)[:: 1 + len(rows) // _SEGMENTS_READ]
        seen = Counter(string for row in read for string in self._strings_in(row))
        scored = []
        for string in (each for each, count in seen.items() if count >= max(2, len(read) / 4)):
            closeness, meaning = dice(rows, text.rows_with(string)), self._meaning(words, string)
            witnesses = len({text.chinese[row] for row in rows & text.rows_with(string)})
            is_shown = closeness >= _CLOSELY and witnesses >= _FEWEST_SEGMENTS + (meaning < 0.5)
            if is_shown or (meaning == 1 and closeness >= _IN_THE_DICTIONARY):
                surplus = max(0, len(string) - 2 - 2 * len(words)) * (meaning < 0.6)
                score = closeness + 0.3 * meaning + 0.01 * len(string) - 0.1 * (len(string) == 1)
                score -= 0.2 * self._has_a_loose_end(string) + 0.1 * surplus
                scored.append((score, string, min(1, closeness + 0.2 * meaning)))
        _, form, strength = max(scored, default=(0, "", 0.0))
        if not (form and self._is_its_own(words, rows, form)):
            return "", 0
        return self._completed(form, rows, seen), strength

    def _completed(self, form: str, rows: Set[int], strings: Iterable[str]) -> str:
        """The dictionary has 窑 for kiln, but a text that always writes 窑炉 means that."""
        own = rows & self._text.rows_with(form)
        longer = (each for each in sorted(strings) if form in each and len(each) == len(form) + 1)
        steady = (each for each in longer if len(own - self._text.rows_with(each)) <= len(own) / 8)
        whole = (each for each in steady if not self._has_a_loose_end(each))
        return next(whole, form) if len(own) > _FEWEST_STEADY else form

    def _meaning(self, words: Sequence[str], string: str) -> float:
        """The share of the words that the string translates, by the dictionary."""
        table = self._text.models.translations
        parts = [part for word in words for part in word.split("-")]
        if len(parts) == 1:
            return float(string in table.of(parts[0]))
        return sum(any(form in string for form in islice(table.of(p), 30)) for p in parts) / len(
            parts
        )

    def _has_a_loose_end(self, string: str) -> bool:
        """It opens or closes with one of the commonest words, and one that seldom does so."""
        segmenter = self._text.models.segmenter
        words = segmenter.segment(string)
        return (
            len(words) > 1
            and len(string) > 2
            and any(
                segmenter.log_probability(word) > _A_SMALL_WORD
                and segmenter.edge_odds[segmenter.numbers.get(word, 0), edge] < _RARE_EDGE
                for word, edge in ((words[0], Edge.OPENS), (words[-1], Edge.CLOSES))
            )
        )

    def _is_a_verb(self, english: str) -> bool:
        """Or a coinage. An adjective is no term, and neither is a verb with its object."""
        forms = (form for form in possible_inflections(english) if form.endswith(("ed", "ing")))
        return " " not in english and ("-" in english or any(map(self._as_written.get, forms)))

    def _is_its_own(self, words: Sequence[str], rows: Set[int], form: str) -> bool:
        """Not the form of a word that merely keeps it company, nor of only one of its own."""
        text, own = self._text, self._text.rows_with(form)
        company = {text.lemma(t) for row in islice(rows & own, 10) for t in text.tokens[row]}
        bound = {word for word in words if len(text.rows_by_lemma[word] - rows) < 2}
        rivals = company - _EVERYDAY - bound - set(words if len(words) == 1 else ())
        closest = max((dice(text.rows_by_lemma[w], own) for w in rivals if w.isalpha()), default=0)
        meaning = self._meaning(words, form)
        return dice(rows, own) + (0.2 if meaning == 1 else 0) > closest or (
            len(words) == 1 and meaning == 1
        )

    def _candidates(self) -> dict[tuple[str, ...], tuple[str, set[int]]]:
        """By their words without endings: the usual way of writing each, and its segments."""
        rows: dict[tuple[str, ...], set[int]] = defaultdict(set)
        written: dict[tuple[str, ...], Counter[str]] = defaultdict(Counter)
        for row, tokens in enumerate(self._text.tokens):
            for run in _content_runs(tokens, self._as_written):
                for start in range(len(run)):
                    for end in range(start + 1, min(start + _MOST_WORDS, len(run)) + 1):
                        words = tuple(map(self._text.lemma, run[start:end]))
                        rows[words].add(row)
                        last = (
                            run[end - 1]
                            if end - start > 1 and run[end - 1][-1] != "s"
                            else words[-1]
                        )
                        written[words][" ".join([*run[start : end - 1], last])] += 1
        usual = {
            words: written[words].most_common(1)[0][0]
            for words, own in rows.items()
            if len(own) >= _FEWEST_SEGMENTS
        }
        return {
            words: (text, rows[words])
            for words, text in usual.items()
            if self._is_a_term(words, text)
        }

    def _is_a_term(self, words: Sequence[str], english: str) -> bool:
        if len(english) < 3 or _EVERYDAY.issuperset(words):
            return False
        is_a_clause = len(words) > 1 and (not self._nouns[words[-1]] or english.endswith("ed"))
        return not is_a_clause and max(map(self._peculiarity, words)) >= _OF_A_STEADY_WORD

    def _peculiarity(self, lemma: str) -> float:
        profiles = self._text.models.profiles
        elsewhere = sum(profiles.of(each).lower for each in {lemma, *possible_inflections(lemma)})
        return self._counts[lemma] / self._size / ((elsewhere + _UNSEEN) / _ENCYCLOPEDIA_WORDS)

    def _strings_in(self, row: int) -> set[str]:
        """Runs of a few words that could be a term, as 的分支 could not."""
        if row not in self._strings:
            segmenter, found = self._text.models.segmenter, set()
            for run in HAN_RUN.findall(self._text.chinese[row]):
                words = segmenter.segment(run, longest=2)
                edges = [0, *accumulate(map(len, words))]
                numbers = [segmenter.numbers.get(word, 0) for word in words]
                opens, closes = (
                    [segmenter.edge_odds[n, edge] > _UNLIKELY_EDGE for n in numbers]
                    for edge in (Edge.OPENS, Edge.CLOSES)
                )
                found |= {
                    run[edges[first] : edges[last + 1]]
                    for first in range(len(words))
                    for last in range(first, len(words))
                    if opens[first]
                    and closes[last]
                    and edges[last + 1] - edges[first] <= _LONGEST_FORM
                }
            self._strings[row] = found
        return self._strings[row]


def _nouns_in(tokens: Sequence[str]) -> Iterator[str]:
    """The last word of each phrase that opens with a determiner, and plurals."""
    is_open = False
    for token, following in pairwise([*tokens, "."]):
        ends = not following.isalpha() or _breaks_a_term(following) or token.endswith("s")
        if token.lower() in _DETERMINERS:
            is_open = True
        elif ends or token in FUNCTION_WORDS:
            yield from [token] * (is_open or token.endswith("s"))
            is_open = False


def _content_runs(tokens: Sequence[str], uses: Mapping[str, int]) -> Iterator[list[str]]:
    """Stretches of words in lower case, between everyday words, names and marks."""
    run: list[str] = []
    for at, token in enumerate(tokens):
        word = token.lower() if at == 0 and uses[token.lower()] > uses[token] else token
        is_plain = word.islower() and word.replace("-", "").isalpha() and not word.endswith("ly")
        # An everyday verb can still open a term: "working directory".
        opens = not run and word.endswith("ing") and word not in _EVERYDAY
        if is_plain and (opens or not _breaks_a_term(word)):
            run.append(word)
        else:
            yield run
            run = []
    yield run


def _breaks_a_term(word: str) -> bool:
    return not _BREAKING.isdisjoint((word, *possible_stems(word, derived_too=False)))


def _without_echoes(terms: Sequence[MinedTerm]) -> Iterator[MinedTerm]:
    """A word or phrase that hardly occurs outside a longer term is no term by itself."""
    longer = defaultdict(list)
    for term in (each for each in terms if " " in each.english):
        for word in term.english.split():
            longer[word[:4]].append(term)
    for term in terms:
        holders = (
            t for t in longer[term.english.split()[0][:4]] if len(t.english) > len(term.english)
        )
        if not any(term.form in t.form and len(term.rows - t.rows) < 2 for t in holders):
            yield term
