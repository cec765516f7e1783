"""The ways in which a stretch of Chinese may render one word of a name, or a few together."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations, islice, product

import numpy as np

from termmine.lang.class_nouns import ENGLISH_CLASS_NOUNS
from termmine.lang.folding import DOT
from termmine.lang.function_words import FUNCTION_WORDS
from termmine.lang.names import PARTICLES, letters_of, regnal_form
from termmine.lang.vocabulary import Vocabulary
from termmine.matching.matcher import matches, romanised, spelt, translated
from termmine.matching.text import LONGEST_PART
from termmine.matching.words import stems_of
from termmine.models.words.spellings import PERSONAL
from termmine.parallel.pairs.known import known_forms
from termmine.parallel.pairs.sentence import ChineseSentence

Features = dict[str, float]

_NAME_WORD = re.compile(r"(?:[A-Z]\.){2,}|[^\s,.()–-]+")
_SPELLINGS_A_WORD = 10
_PLAIN_MEANINGS = 5
#: People in the reference lists. Their names have more forms than a dictionary gives.
_BORNE = 10
#: A spelling that is this much less likely than chance, in nats, is not worth ranking.
_WORST_SPELLING = -4
#: Nor is one that is this much less likely than a spelling that it overlaps.
_FURTHEST_BEHIND = 12
_LONGEST_UNSPELT = 4
_APOSTROPHE = re.compile("['’]")
#: In nats: how much it says that a dot stands just where the apostrophe does.
_A_DOT = 5


@dataclass(frozen=True, slots=True)
class NameWord:
    """One word of an English name, with what bears on how Chinese renders it."""

    text: str
    letters: str
    ordinary: bool
    #: An initial, a particle or the like, which translations often leave out.
    minor: bool
    may_be_personal: bool

    @property
    def generic(self) -> bool:
        return self.letters in ENGLISH_CLASS_NOUNS


@dataclass(frozen=True, slots=True)
class Rendering:
    """A stretch of Chinese that may stand for one or a few of a name's words."""

    #: The positions in the name of the words that it renders.
    words: range
    start: int
    end: int
    features: Features
    #: A rough log-likelihood ratio, by which the search is pruned.
    strength: float


def name_words(name: str, vocabulary: Vocabulary) -> list[NameWord]:
    return [
        NameWord(
            text,
            letters,
            ordinary=vocabulary.is_ordinary(letters) and not text.isupper(),
            minor=(len(letters) == 1 and text != "I")
            or letters in PARTICLES
            or (letters in FUNCTION_WORDS and text.islower()),
            may_be_personal=text[-1].islower()
            and letters not in ENGLISH_CLASS_NOUNS
            and (vocabulary.begins_names(letters) or not vocabulary.is_ordinary(letters)),
        )
        for text in _NAME_WORD.findall(name)
        if (letters := letters_of(text))
    ]


def may_be_spelt(word: NameWord, sentence: ChineseSentence) -> bool:
    """Spelling costs the most, so it is spared where the sentence plainly renders the word."""
    if len(word.letters) < 2 or (word.minor and word.letters in FUNCTION_WORDS):
        return False
    if sentence.models.spellings.seen_as(word.letters, *PERSONAL) > _BORNE:
        return True
    if not word.ordinary:
        forms = (form for form in sentence.models.proper_nouns.of(word.letters) if len(form) > 1)
        return not any(sentence.stands_apart(*at) for f in forms for at in sentence.places_of(f))
    if word.may_be_personal:
        return True
    meanings = islice(sentence.models.translations.of(word.letters), _PLAIN_MEANINGS)
    return not any(form in sentence.text for form in meanings if len(form) > 1 or word.generic)


def find_renderings(
    words: Sequence[NameWord], sentence: ChineseSentence, *, by_meaning: bool
) -> list[Rendering]:
    """`by_meaning` allows a word to be translated like any other."""
    renderings = list(_dotted(len(words), sentence)) if len(words) > 1 else []
    for position, word in enumerate(words):
        own = range(position, position + 1)
        if position and (number := regnal_form(word.text)):
            for start, end in sentence.places_of(number):
                renderings.append(Rendering(own, start, end, {"known": 1, "known_rarity": 1}, 10))
        elif len(word.letters) > 1 and not (word.minor and word.letters in FUNCTION_WORDS):
            renderings += _spelt(word, own, sentence) if may_be_spelt(word, sentence) else ()
            renderings += _romanised(word, own, sentence)
            renderings += _spelt_in_two(word, own, sentence)
            renderings += _translated(word, own, sentence) if by_meaning else ()
    # The dictionary glosses 特朗普 as "Donald Trump", but it renders only the word that it spells.
    surnames = {
        (rendering.start, rendering.end)
        for rendering in renderings
        if rendering.features.get("spelt_over_names", 0) > 1 and rendering.words.stop == len(words)
    }
    for first, stop in combinations(range(len(words) + 1), 2):
        for rendering in _known(words, range(first, stop), sentence):
            if len(rendering.words) == 1 or (rendering.start, rendering.end) not in surnames:
                renderings.append(rendering)
    return renderings


def recurring_renderings(size: int, spans: Iterable[tuple[int, int, float]]) -> Iterator[Rendering]:
    for start, end, support in spans:
        features = {"recurring": 1, "recurring_support": support}
        yield Rendering(range(size), start, end, features, 6 * support)


def glossed_renderings(size: int, end: int, sentence: ChineseSentence) -> Iterator[Rendering]:
    """Whatever stands before the name in brackets: 三岛由纪夫（Yukio Mishima）."""
    for start in range(max(end - 2 - 2 * size, 0), end - 1):
        if sentence.run_left[start] >= end - start:
            features = {"unspelt": 1, "unspelt_name_like": _name_likeness(sentence, start, end)}
            yield Rendering(range(size), start, end, features, 0)


def _dotted(size: int, sentence: ChineseSentence) -> Iterator[Rendering]:
    """Whatever a dot ties to the rest of the name: 理查·金雀花 is Richard Plantagenet."""
    for dot, after in sentence.places_of(DOT):
        spans = [(0, dot - length, dot) for length in range(1, _LONGEST_UNSPELT + 1)]
        spans += [(size - 1, after, after + length) for length in range(1, _LONGEST_UNSPELT + 1)]
        for position, start, end in spans:
            if start >= 0 and sentence.run_left[start] >= end - start:
                features = {"tied": 1, "unspelt_name_like": _name_likeness(sentence, start, end)}
                yield Rendering(
                    range(position, position + 1), start, end, features, _WORST_SPELLING
                )


def _name_likeness(sentence: ChineseSentence, start: int, end: int) -> float:
    either = np.maximum(sentence.name_like[start:end], sentence.personal[start:end])
    return float(either.sum()) / 3


def _known(
    words: Sequence[NameWord], span: range, sentence: ChineseSentence
) -> Iterator[Rendering]:
    letters = "".join(words[position].letters for position in span)
    if len(letters) < 2:
        return
    forms = [known_forms(stem, sentence.models) for stem in stems_of(letters)]
    for form in sorted(frozenset().union(*forms)):
        for start, end in sentence.places_of(form):
            rarity = min(-float(sentence.in_text[start:end].sum()), 25)
            features = {
                "known": 1,
                "known_rarity": rarity / 10,
                "known_character": len(form) == 1,
                "known_phrase": len(span) - 1,
                "known_stem": form not in forms[0],
            }
            yield Rendering(span, start, end, features, rarity + 10 * (len(span) - 1))


def _spelt(word: NameWord, own: range, sentence: ChineseSentence) -> Iterator[Rendering]:
    """The best paths through the sentence: the word's spelling, with ordinary text around it."""
    best = _best_spellings(word.letters, sentence)
    for start, end, gain in best:
        if any(s < end and e > start and other > gain + _FURTHEST_BEHIND for s, e, other in best):
            continue
        yield _as_spelt(word, own, start, end, gain, sentence)


def _spelt_in_two(word: NameWord, own: range, sentence: ChineseSentence) -> Iterator[Rendering]:
    """A dot may stand for an apostrophe: Ka’lian is 卡·利安."""
    pieces = _APOSTROPHE.split(word.text)
    if len(pieces) != 2 or min(map(len, pieces)) < 2 or DOT not in sentence.text:
        return
    firsts, seconds = (_best_spellings(letters_of(piece), sentence) for piece in pieces)
    for (start, dot, gain), (after, end, more) in product(firsts, seconds):
        if sentence.text[dot:after] == DOT and end - start <= LONGEST_PART:
            yield _as_spelt(word, own, start, end, gain + more + _A_DOT, sentence)


def _best_spellings(letters: str, sentence: ChineseSentence) -> list[tuple[int, int, float]]:
    return list(islice(matches(spelt(letters, sentence), _WORST_SPELLING), _SPELLINGS_A_WORD))


def _as_spelt(
    word: NameWord, own: range, start: int, end: int, gain: float, sentence: ChineseSentence
) -> Rendering:
    # Any other name in the sentence beats ordinary text too, so that is not proof enough.
    over_names = gain - max(0, float(sentence.name_likeness[0, start:end].sum()))
    fit = gain + float(sentence.background[end - start - 1, start])
    features = {
        "spelt": 1,
        "spelt_over_names": min(over_names, 12) / 5,
        "spelt_under_names": min(over_names, 2) / 5,
        "spelt_gain": gain / 5,
        "spelt_weak_gain": min(gain, 5) / 5,
        "spelt_misfit": fit / (len(word.letters) + 2),
        "spelt_character": end - start == 1,
        "spelt_ordinary": word.ordinary,
        "spelt_first": sentence.first_like[start] / 3,
        "spelt_last": sentence.last_like[end - 1] / 3,
        "spelt_least_like": min(sentence.name_like[start:end]) / 3,
    }
    return Rendering(own, start, end, features, gain)


def _romanised(word: NameWord, own: range, sentence: ChineseSentence) -> Iterator[Rendering]:
    for start, end, _ in matches(romanised(word.letters, sentence)):
        features: Features = {
            "pinyin": 1,
            "pinyin_character": end - start == 1,
            "pinyin_ordinary": word.ordinary,
            "pinyin_personal": float(sentence.personal[start]) / 2,
        }
        yield Rendering(own, start, end, features, 6 * (end - start))


def _translated(word: NameWord, own: range, sentence: ChineseSentence) -> Iterator[Rendering]:
    for start, end, gain in matches(translated(word.letters, sentence)):
        if word.ordinary or end - start > 1:
            features = {
                "translated": 1,
                "translated_gain": gain / 5,
                "translated_name": not word.ordinary,
                "translated_generic": word.generic,
            }
            yield Rendering(own, start, end, features, gain)
