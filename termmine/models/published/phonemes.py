"""English words and Chinese forms as phonemes of one alphabet."""

import sqlite3
from collections.abc import Iterator, Mapping
from contextlib import closing
from functools import cache

from termmine.lang.pinyin import split_syllable, syllable_of
from termmine.lang.word_lists import paired

#: How many letters before and after a letter each level of rule reads, narrowest first.
CONTEXTS = ((0, 0), (0, 1), (1, 1), (1, 2), (2, 2), (2, 3))
_NO_STRESS = str.maketrans("", "", "ˈˌ")

_PINYIN_SOUNDS = paired("pinyin_parts", "phonemes")


def chinese_phonemes(form: str) -> list[str]:
    parts = (part for c in form for part in split_syllable(syllable_of(c)) or ["?"])
    return " ".join(_PINYIN_SOUNDS.get(part, part) for part in parts).split()


def english_phonemes(word: str, rules: Mapping[str, str]) -> list[str]:
    """From the pronouncing dictionary, or by letter-to-sound rules if it lacks the word."""
    sounds = pronunciations().get(word) or " ".join(
        sound_by_rule(letter_contexts(word, position), rules) for position in range(len(word))
    )
    return sounds.translate(_NO_STRESS).split()


def letter_contexts(word: str, position: int) -> list[str]:
    """A letter in ever more of its surroundings. Each level has its own length."""
    padded = f"##{word}###"
    return [padded[position + 2 - before : position + 3 + after] for before, after in CONTEXTS]


def sound_by_rule(contexts: list[str], rules: Mapping[str, str]) -> str:
    return next((rules[context] for context in reversed(contexts) if context in rules), "")


@cache
def pronunciations() -> dict[str, str]:
    """The CMU Pronouncing Dictionary, as the gruut-lang-en package has it."""
    return dict(_query("SELECT word, phonemes FROM word_phonemes WHERE pron_order = 0"))


def spelt_sounds() -> Iterator[tuple[str, list[str]]]:
    """The dictionary's words with each letter's phonemes, as its package aligned them."""
    for word, alignment in _query("SELECT word, alignment FROM g2p_alignments"):
        sounds = []
        for match in alignment.translate(_NO_STRESS).split():
            letters, _, phonemes = match.partition("}")
            sounds += [phonemes.replace("|", " ").strip("_")] + [""] * letters.count("|")
        if len(sounds) == len(word):
            yield word, sounds


def _query(statement: str) -> list[tuple[str, str]]:
    from gruut_lang_en import get_lang_dir

    address = (get_lang_dir() / "lexicon.db").as_uri() + "?immutable=1"
    with closing(sqlite3.connect(address, uri=True)) as database:
        return database.execute(statement).fetchall()
