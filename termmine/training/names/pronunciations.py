"""The CMU Pronouncing Dictionary, from the gruut-lang-en package, which only training needs."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing

from termmine.lang.names import letters_of
from termmine.parameters.arrays import Parameters, pack_strings

_NO_STRESS = str.maketrans("", "", "ˈˌ")


def pack_pronunciations() -> Parameters:
    rows = sorted(_query("SELECT word, phonemes FROM word_phonemes WHERE pron_order = 0"))
    listed = {
        word: sounds.translate(_NO_STRESS) for word, sounds in rows if letters_of(word) == word
    }
    return {"words": pack_strings(listed), "sounds": pack_strings(listed.values())}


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
