"""English words and Chinese forms as phonemes of one alphabet."""

from collections.abc import Mapping

from termmine.lang.pinyin import split_syllable, syllable_of
from termmine.lang.word_lists import paired
from termmine.parameters.arrays import Parameters, unpack_strings

#: How many letters before and after a letter each level of rule reads, narrowest first.
CONTEXTS = ((0, 0), (0, 1), (1, 1), (1, 2), (2, 2), (2, 3))

_PINYIN_SOUNDS = paired("pinyin_parts", "phonemes")


def chinese_phonemes(form: str) -> list[str]:
    parts = (part for c in form for part in split_syllable(syllable_of(c)) or ["?"])
    return " ".join(_PINYIN_SOUNDS.get(part, part) for part in parts).split()


def english_phonemes(word: str, rules: Mapping[str, str], listed: Mapping[str, str]) -> list[str]:
    """From the pronouncing dictionary, or by letter-to-sound rules if it lacks the word."""
    sounds = listed.get(word) or " ".join(
        sound_by_rule(letter_contexts(word, position), rules) for position in range(len(word))
    )
    return sounds.split()


def letter_contexts(word: str, position: int) -> list[str]:
    """A letter in ever more of its surroundings. Each level has its own length."""
    padded = f"##{word}###"
    return [padded[position + 2 - before : position + 3 + after] for before, after in CONTEXTS]


def sound_by_rule(contexts: list[str], rules: Mapping[str, str]) -> str:
    return next((rules[context] for context in reversed(contexts) if context in rules), "")


def unpack_pronunciations(stored: Parameters) -> dict[str, str]:
    return dict(zip(unpack_strings(stored["words"]), unpack_strings(stored["sounds"]), strict=True))
