"""The ways in which a stretch of Chinese may render one word of a name, or a few together."""

import math
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from termmine.lang.folding import DOT
from termmine.lang.names import PARTICLES, letters_of
from termmine.lang.vocabulary import FUNCTION_WORDS, GENERIC_NOUNS, load_vocabulary
from termmine.matching.words import related_words
from termmine.models.registry import load_model
from termmine.models.translations import translations
from termmine.parallel.known import known_forms
from termmine.parallel.sentence import MAX_LENGTH, Sentence

Features = dict[str, float]

_NAME_WORD = re.compile(r"(?:[A-Z]\.){2,}|[^\s,.()–-]+")
_ORDINALS = ("一", "二", "三", "四", "五", "六", "七", "八", "九", "十")
_ROMAN = ("I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X")
_REGNAL = dict(zip(_ROMAN, _ORDINALS, strict=True))
_REGNAL |= {f"X{roman}": f"十{ordinal}" for roman, ordinal in _REGNAL.items() if roman != "X"}
_SPELLINGS_A_WORD = 10
#: A spelling that is this much less likely than chance, in nats, is not worth ranking.
_WORST_SPELLING = -4
#: Nor is one that is this much less likely than a spelling that it overlaps.
_FURTHEST_BEHIND = 12
_LONGEST_SPELT_WORD = 30
_LONGEST_IN_PINYIN = _LONGEST_UNSPELT = 4


@dataclass(frozen=True, slots=True)
class NameWord:
    text: str
    letters: str
    ordinary: bool
    #: An initial, a particle or the like, which translations often leave out.
    minor: bool

    @property
    def generic(self) -> bool:
        return self.letters in GENERIC_NOUNS


@dataclass(frozen=True, slots=True)
class Rendering:
    #: The positions in the name of the words that it renders.
    words: range
    start: int
    end: int
    features: Features
    #: A rough log-likelihood ratio, by which the search is pruned.
    strength: float


def name_words(name: str) -> list[NameWord]:
    vocabulary = load_vocabulary()
    return [
        NameWord(
            text,
            letters,
            ordinary=vocabulary.is_ordinary(letters) and not text.isupper(),
            minor=(len(letters) == 1 and text != "I")
            or letters in PARTICLES
            or (letters in FUNCTION_WORDS and text.islower()),
        )
        for text in _NAME_WORD.findall(name)
        if (letters := letters_of(text))
    ]


def prepare_spellings(names: Iterable[str]) -> None:
    """Has the neural model read these names' words together, which is faster than in turn."""
    words = [word.letters for name in names for word in name_words(name)]
    spelt = (word for word in words if 1 < len(word) <= _LONGEST_SPELT_WORD)
    load_model("neural").prepare(stem for word in spelt for stem in _stems(word))


def find_pieces(
    words: Sequence[NameWord], sentence: Sentence, *, by_meaning: bool
) -> list[Rendering]:
    """`by_meaning` allows a word to be translated like any other."""
    pieces = list(_dotted(len(words), sentence)) if len(words) > 1 else []
    for position, word in enumerate(words):
        own = range(position, position + 1)
        if position and word.text in _REGNAL:
            for start, end in sentence.places_of(f"{_REGNAL[word.text]}世"):
                pieces.append(Rendering(own, start, end, {"known": 1, "known_rarity": 1}, 10))
        elif len(word.letters) > 1 and not (word.minor and word.letters in FUNCTION_WORDS):
            pieces += [*_spelt(word, own, sentence), *_in_pinyin(word, own, sentence)]
            pieces += _translated(word, own, sentence) if by_meaning else ()
    # The dictionary glosses 特朗普 as "Donald Trump", but it renders only the word that it spells.
    surnames = {
        (piece.start, piece.end)
        for piece in pieces
        if piece.features.get("spelt_over_names", 0) > 1 and piece.words.stop == len(words)
    }
    for first, stop in combinations(range(len(words) + 1), 2):
        for piece in _known(words, range(first, stop), sentence):
            if len(piece.words) == 1 or (piece.start, piece.end) not in surnames:
                pieces.append(piece)
    return pieces


def recurring_pieces(size: int, spans: Iterable[tuple[int, int, float]]) -> Iterator[Rendering]:
    for start, end, support in spans:
        features = {"recurring": 1, "recurring_support": support}
        yield Rendering(range(size), start, end, features, 6 * support)


def glossed_pieces(size: int, end: int, sentence: Sentence) -> Iterator[Rendering]:
    """Whatever stands before the name in brackets: 三岛由纪夫（Yukio Mishima）."""
    for start in range(max(end - 2 - 2 * size, 0), end - 1):
        if sentence.run_left[start] >= end - start:
            features = {"unspelt": 1, "unspelt_name_like": _name_likeness(sentence, start, end)}
            yield Rendering(range(size), start, end, features, 0)


def _dotted(size: int, sentence: Sentence) -> Iterator[Rendering]:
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


def _name_likeness(sentence: Sentence, start: int, end: int) -> float:
    either = np.maximum(sentence.name_like[start:end], sentence.personal[start:end])
    return float(either.sum()) / 3


def _stems(letters: str) -> list[str]:
    """The word, and what Chinese may render in its place: Parthia for Parthians."""
    return list(dict.fromkeys([letters, *related_words(letters)[:1], letters.removesuffix("s")]))


def _rarity(sentence: Sentence, start: int, end: int) -> float:
    return float(sentence.background[start] - sentence.background[end])


def _known(words: Sequence[NameWord], span: range, sentence: Sentence) -> Iterator[Rendering]:
    letters = "".join(words[position].letters for position in span)
    if len(letters) < 2:
        return
    for form in sorted(frozenset().union(*map(known_forms, _stems(letters)))):
        for start, end in sentence.places_of(form):
            rarity = min(_rarity(sentence, start, end), 25)
            features = {
                "known": 1,
                "known_rarity": rarity / 10,
                "known_character": len(form) == 1,
                "known_phrase": len(span) - 1,
                "known_stem": form not in known_forms(letters),
            }
            yield Rendering(span, start, end, features, rarity + 10 * (len(span) - 1))


def _spelt(word: NameWord, own: range, sentence: Sentence) -> Iterator[Rendering]:
    """The best paths through the sentence: the word's spelling, with ordinary text around it."""
    if len(word.letters) > _LONGEST_SPELT_WORD:
        return
    model = load_model("neural")
    fits = np.max(
        [
            model.span_scores(stem, sentence.text, MAX_LENGTH) - 3 * (stem != word.letters)
            for stem in _stems(word.letters)
        ],
        axis=0,
    )
    starts, lengths = np.nonzero(np.arange(MAX_LENGTH) < sentence.run_left[:-1, None])
    ends = starts + lengths + 1
    fits = fits[starts, lengths]
    gains = fits + sentence.background[starts] - sentence.background[ends]
    for best in np.argsort(-gains, kind="stable")[:_SPELLINGS_A_WORD]:
        start, end, gain = int(starts[best]), int(ends[best]), float(gains[best])
        if gain < _WORST_SPELLING:
            break
        if gain < gains[(starts < end) & (ends > start)].max() - _FURTHEST_BEHIND:
            continue
        # Any other name in the sentence beats ordinary text too, so that is not proof enough.
        over_names = min(gain, float(fits[best] - sentence.as_name[start:end].sum()))
        features = {
            "spelt": 1,
            "spelt_over_names": min(over_names, 12) / 5,
            "spelt_under_names": min(over_names, 2) / 5,
            "spelt_gain": gain / 5,
            "spelt_weak_gain": min(gain, 5) / 5,
            "spelt_misfit": float(fits[best]) / (len(word.letters) + 2),
            "spelt_character": end - start == 1,
            "spelt_ordinary": word.ordinary,
            "spelt_first": sentence.first_like[start] / 3,
            "spelt_last": sentence.last_like[end - 1] / 3,
            "spelt_least_like": min(sentence.name_like[start:end]) / 3,
        }
        yield Rendering(own, start, end, features, gain)


def _in_pinyin(word: NameWord, own: range, sentence: Sentence) -> Iterator[Rendering]:
    for start, first in enumerate(sentence.readings):
        if not word.letters.startswith(first):
            continue
        rests = {word.letters}
        for end in range(start + 1, start + min(sentence.run_left[start], _LONGEST_IN_PINYIN) + 1):
            readings = sentence.readings[end - 1]
            rests = {rest[len(r) :] for rest in rests for r in readings if rest.startswith(r)}
            if "" in rests:
                features: Features = {
                    "pinyin": 1,
                    "pinyin_character": end - start == 1,
                    "pinyin_ordinary": word.ordinary,
                    "pinyin_personal": float(sentence.personal[start]) / 2,
                }
                yield Rendering(own, start, end, features, 6 * (end - start))
            if not any(rests):
                break


def _translated(word: NameWord, own: range, sentence: Sentence) -> Iterator[Rendering]:
    for form, chance in translations(word.letters).words.items():
        for start, end in sentence.places_of(form) if word.ordinary or len(form) > 1 else ():
            gain = math.log(chance) + min(_rarity(sentence, start, end), 14)
            features = {
                "translated": 1,
                "translated_gain": gain / 5,
                "translated_name": not word.ordinary,
                "translated_generic": word.generic,
            }
            yield Rendering(own, start, end, features, gain)
