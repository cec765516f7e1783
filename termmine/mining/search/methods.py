"""The mining methods that a user can choose from, named after the model that guides each."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import zip_longest

from termmine.answers import Kind
from termmine.errors import InputError
from termmine.lang.names import letters_of
from termmine.lang.regions import Region
from termmine.mining.rank.features.catalogue import FEATURES
from termmine.mining.rank.features.sounds import syllable_guess
from termmine.mining.rank.weights import Weights, load_weights
from termmine.mining.thresholds import WORTH_LISTING
from termmine.models.folder import DEFAULT_MODEL, Models

Words = tuple[str, ...]

ANCHORS = 10


@dataclass(frozen=True, slots=True)
class Method:
    """A way of mining that `--model` chooses: its features, anchors and filters."""

    name: str
    features: tuple[str, ...]
    #: Text that the answer is likely to hold, likeliest first, from the name's content words.
    anchors: Callable[[Models, Words, Region | None, Kind | None], list[str]]
    #: Snippets with a smaller share of Chinese among their tokens are dropped.
    min_chinese_share: float = 0
    #: Forms at a greater mean distance from the name are dropped.
    max_distance: float = float("inf")


@dataclass(frozen=True, slots=True)
class Ranker:
    """A method with all that was fitted for it."""

    method: Method
    weights: Weights
    models: Models


def _neural_anchors(
    models: Models, words: Words, region: Region | None, kind: Kind | None
) -> list[str]:
    """Sounds and translations by turns, the last word's first: it is the least often left out."""
    lists = []
    for word in reversed(words):
        meanings = [
            form for form, chance in models.translations.of(word).items() if chance > WORTH_LISTING
        ]
        letters = letters_of(word)
        sounds = models.neural.likely_characters(letters, ANCHORS, region, kind) if letters else []
        is_ordinary = models.vocabulary.is_ordinary(word)
        lists += [meanings, sounds[:2]] if is_ordinary else [sounds, meanings]
    by_turns = (anchor for turn in zip_longest(*lists) for anchor in turn if anchor)
    return list(dict.fromkeys(by_turns))[:ANCHORS]


def _affix_anchors(models: Models, words: Words, *_: object) -> list[str]:
    return models.affix.anchors(letters_of("".join(words)), ANCHORS)


def _syllable_anchors(models: Models, words: Words, *_: object) -> list[str]:
    return list(dict.fromkeys(syllable_guess(words, models)))


METHODS = {
    method.name: method
    for method in (
        Method(
            "neural", tuple(name for name in FEATURES if name != "syllable_tl"), _neural_anchors
        ),
        # Wu and Chang (2007).
        Method("affix", ("affix",), _affix_anchors, min_chinese_share=0.5, max_distance=4),
        # Jiang, Zhou, Chien and Niu (2007).
        Method(
            "syllable", ("chi_square", "syllable_tl", "brackets", "neighbours"), _syllable_anchors
        ),
    )
}


def load_ranker(models: Models, name: str = DEFAULT_MODEL) -> Ranker:
    if name not in METHODS:
        raise InputError(f"`find` has no model “{name}”; choose from {', '.join(METHODS)}")
    return Ranker(METHODS[name], load_weights(models, name), models)
