"""Guesses that would be worse than no answer."""

from termmine.answers import Candidate
from termmine.lang.chinese import has_han
from termmine.lang.class_nouns import ENGLISH_CLASS_NOUNS
from termmine.lang.romanisation import looks_chinese
from termmine.lang.usage_notes import MISSING_NOTES
from termmine.lang.vocabulary import Vocabulary

#: How likely a guess must be that mixes spelling with other things, and one that translates word
#: by word. Chosen by reading the guesses for the dev documents.
_WORTH_MIXING, _WORTH_TRANSLATING = 0.15, 0.27
_LONGEST_EAST_ASIAN_NAME = 4


def is_a_jumble(name: str, guess: Candidate, vocabulary: Vocabulary) -> bool:
    if not (guess.parts and has_han(guess.text)):
        return False
    # The lists that conventions are counted in have such forms too.
    if guess.text in MISSING_NOTES:
        return True
    if looks_chinese(name):
        return guess.probability < _WORTH_MIXING or len(guess.text) > _LONGEST_EAST_ASIAN_NAME
    return len(name.split()) > 1 and guess.probability < _least_probability(guess, vocabulary)


def _least_probability(guess: Candidate, vocabulary: Vocabulary) -> float:
    words = [(word, p.provenance) for p in guess.parts for word in p.english.lower().split()]
    if any(way == "translation" and word not in ENGLISH_CLASS_NOUNS for word, way in words):
        return _WORTH_TRANSLATING
    is_mixed = any(
        way in ("translation", "kept") or (way == "sound" and vocabulary.is_ordinary(word))
        for word, way in words
    )
    return _WORTH_MIXING if is_mixed else 0
