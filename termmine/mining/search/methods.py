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
from termmine.models.registry import load_model
from termmine.models.translations import translations

ANCHORS = 10


@dataclass(frozen=True, slots=True)
class Method:
    name: str
    features: tuple[str, ...]
    #: Text that the answer is likely to hold, likeliest first, from the name's content words.
    anchors: Callable[[tuple[str, ...], Region | None, Kind | None], list[str]]
    #: Snippets with a smaller share of Chinese among their tokens are dropped.
    min_chinese_share: float = 0
    #: Forms at a greater mean distance from the name are dropped.
    max_distance: float = float("inf")


def _neural_anchors(words: tuple[str, ...], region: Region | None, kind: Kind | None) -> list[str]:
    """Sounds and translations by turns, the last word's first: it is the least often left out."""
    model = load_model("neural")
    lists = []
    for word in reversed(words):
        known = translations(word)
        lists.append([form for form, chance in known.words.items() if chance > 0.05])
        if letters := letters_of(word):
            likely = model.character_probabilities(letters, top=ANCHORS, region=region, kind=kind)
            spelt = [guess.text for guess in likely]
            lists.insert(len(lists) - (not known.ordinary), spelt[: 2 if known.ordinary else None])
    by_turns = (anchor for turn in zip_longest(*lists) for anchor in turn if anchor)
    return list(dict.fromkeys(by_turns))[:ANCHORS]


def _affix_anchors(words: tuple[str, ...], _region: Region | None, _kind: Kind | None) -> list[str]:
    return [
        guess.text for guess in load_model("affix").anchors(letters_of("".join(words)), ANCHORS)
    ]


def _syllable_anchors(
    words: tuple[str, ...], _region: Region | None, _kind: Kind | None
) -> list[str]:
    return list(dict.fromkeys(syllable_guess(words)))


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


def method_named(name: str) -> Method:
    if name not in METHODS:
        raise InputError(f"`find` has no model “{name}”; choose from {', '.join(METHODS)}")
    return METHODS[name]
