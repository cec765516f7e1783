"""The stretches of Chinese text that may be foreign names, and how each begins to sound."""

import re
from collections.abc import Iterator
from functools import cache

from termmine.lang.folding import DOT, HAN
from termmine.lang.pinyin import split_syllable, syllable_of
from termmine.parameters.arrays import read_parameters, unpack_strings
from termmine.parameters.folder import SHIPPED

#: The commonest characters of spelt names. Together they make up 97 in 100.
_NAME_CHARACTERS = 400
_LONGEST_PART = 8
_AFTER_A_DOT = re.compile(rf"{DOT}(?=[{HAN}])")
#: Initials that stand for the same English sounds share a letter.
_LIKE_SOUNDS = {
    initial: group[0]
    for group in ("b p", "d t", "g k h", "f w", "s j q x z c zh ch sh", "l r", "m", "n")
    for initial in group.split()
}
_VOWEL = "a"


def sound_key(form: str) -> str:
    """The first two sounds of a folded form, roughly: 蓬佩奥 and 庞皮欧 have one key."""
    return "".join(map(_sound_of, form[:2]))


def spelt_runs(folded: str) -> Iterator[tuple[str, str]]:
    """Each run, with the key of a part that may be a surname.

    Where a dotted name ends is not known here, so its run has some of the words around it.
    """
    if DOT in folded:
        for run in _dotted().findall(folded):
            for dot in _AFTER_A_DOT.finditer(run):
                yield sound_key(run[dot.end() :]), run
    for run in _undotted().findall(folded):
        yield sound_key(run), run
        if len(run) > 3:
            # The 士 of 博士 spells names too.
            yield sound_key(run[1:]), run


@cache
def _sound_of(character: str) -> str:
    return _LIKE_SOUNDS.get(split_syllable(syllable_of(character) or _VOWEL)[0], _VOWEL)


@cache
def _dotted() -> re.Pattern[str]:
    part = f"[{HAN}A-Z-]{{1,{_LONGEST_PART}}}+"
    return re.compile(rf"{part}(?:{DOT}{part}){{1,4}}")


@cache
def _undotted() -> re.Pattern[str]:
    """From the shipped counts whatever the models in use, since what it finds is stored."""
    stored = read_parameters(SHIPPED / "characters.npz")[0]
    characters = unpack_strings(stored["characters"])
    commonest = (characters[n] for n in (-stored["counts"][0]).argsort()[:_NAME_CHARACTERS])
    return re.compile(f"[{''.join(commonest)}]{{3,{2 * _LONGEST_PART}}}+")
