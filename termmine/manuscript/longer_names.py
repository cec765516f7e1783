"""Telling a name that stands alone from one inside a longer name: Ann, but not in Ann Arbor."""

import re

from termmine.lang.function_words import FUNCTION_WORDS
from termmine.lang.names import GENERATIONS, PARTICLES
from termmine.lang.sentences import split_english
from termmine.lang.word_lists import listed
from termmine.manuscript.tagging import Tagger
from termmine.models.folder import chosen_models

_REACH = 100
_NEAR = 30
_LINKS = rf"(?:\s(?:of|the|{'|'.join(sorted(PARTICLES))})){{0,2}}"
_CAPITAL_BEFORE = re.compile(rf"\b([A-ZÀ-Þ][\w']*+)\.?{_LINKS}[\s-]\Z")
_CAPITAL_AFTER = re.compile(rf"{_LINKS}[\s-]([A-ZÀ-Þ]\w*+)")
_NO_PART_OF_A_NAME = FUNCTION_WORDS | GENERATIONS | listed("calendar") | {"dear"}


def longer_name(prose: str, start: int, end: int) -> str | None:
    before = _CAPITAL_BEFORE.search(prose, max(start - _NEAR, 0), start)
    beside = {each[1].lower() for each in (before, _CAPITAL_AFTER.match(prose, end)) if each}
    # Tagging is slow, and most names have no neighbour that could belong to them.
    if prose[start:end].islower() or beside <= _NO_PART_OF_A_NAME:
        return None
    offset = max(start - _REACH, 0)
    window = re.sub(r"\s", " ", prose[offset : end + _REACH])
    vocabulary, read = chosen_models().vocabulary, 0
    for sentence in split_english(window):
        opening = window.index(sentence, read)
        read = opening + len(sentence)
        first, last = start - offset - opening, end - offset - opening
        if first < 0 or last > len(sentence):
            continue
        for name in Tagger([sentence], vocabulary).tag(sentence):
            rest = f"{sentence[name.start : first]} {sentence[last : name.end]}".lower()
            words = set(re.findall(r"\w+", rest)) - _NO_PART_OF_A_NAME - vocabulary.adjectives
            # Adverbs open sentences, and the vocabulary knows few of them.
            words = {w for w in words if vocabulary.is_name(w) or not w.endswith("ly")}
            if name.start <= first and last <= name.end and words:
                return name.text
    return None
