"""The forms of one part of a name: by convention first, then by meaning, then by sound."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from termmine.answers import Provenance
from termmine.lang.names import letters_of
from termmine.lang.phrases import part_key, stays_latin
from termmine.lang.regions import Region
from termmine.lang.usage_notes import MISSING_NOTES
from termmine.models.folder import Models
from termmine.models.guesses.name_parts import NamePart
from termmine.models.sound.base import Guess
from termmine.models.words.spellings import CLIPPED, PERSONAL, Role, Spellings, ending_of

#: How many sightings the sound model is worth: for a name, and for a word that has a meaning.
_SOUND, _SOUND_OF_A_WORD = 2.0, 0.03
#: Likewise the translation table, for a word, and keeping an acronym's or a brand's letters.
_MEANING, _LETTERS = 1.0, 3.0


@dataclass(frozen=True, slots=True)
class PartForm:
    text: str
    probability: float
    provenance: Provenance
    #: Whether the reader's region is known to write it so.
    regional: bool = False


class PartForms:
    def __init__(self, models: Models, spellings: Spellings, region: Region | None) -> None:
        self._models = models
        self._spellings = spellings
        self._region: Region = region or "cn"

    def of(self, part: NamePart, sounds: Sequence[Guess]) -> list[PartForm]:
        """Best first. `sounds` are the name model's guesses for it."""
        if part.role is None:
            return [PartForm(part.text, 1, "kept")]
        personal = part.role in PERSONAL
        key = letters_of(part.text) if personal else part_key(part.text.split())
        if not personal and key not in self._spellings and key.removesuffix("s") in self._spellings:
            key = key.removesuffix("s") if self._models.vocabulary.is_ordinary(key[:-1]) else key
        is_word = all(map(self._models.vocabulary.is_ordinary, key.split()))
        is_meant = is_word and not personal and (part.role != "alone" or " " in key)
        known = self._spellings.of(
            key, part.role, self._region, strictly=is_word and (personal or is_meant)
        )
        ways: dict[Provenance, tuple[float, dict[str, float]]] = {
            "convention": (known.sightings, known.chances)
        }
        # Chinese text has John in Latin letters too, so only a name with no convention counts.
        is_unknown = len(self._spellings) > 0 and not (known.sightings or is_word)
        is_left_in_latin = is_unknown and any(self._models.frequencies.of(key))
        if (stays_latin(part.text) or is_left_in_latin) and not personal:
            ways["kept"] = _LETTERS, {part.text: 1}
        elif is_meant and " " not in key and (meanings := self._models.translations.of(key)):
            ways["translation"] = _MEANING, _as_words(meanings, part.role)
        if sounds and "kept" not in ways:
            worth = _SOUND_OF_A_WORD if is_meant else _SOUND
            ways["sound"] = worth, self._with_usual_ending(key, part.role, sounds)
        total = sum(worth for worth, _ in ways.values())
        chances, provenances = defaultdict[str, float](float), dict[str, Provenance]()
        for way, (worth, forms) in ways.items():
            for form, chance in forms.items():
                chances[form] += chance * worth / total
                provenances.setdefault(
                    form, "translation" if is_meant and way == "convention" else way
                )
        return [
            PartForm(form, chance, provenances[form], form in known.regional)
            for form, chance in sorted(chances.items(), key=lambda item: -item[1])
        ]

    def _with_usual_ending(
        self, word: str, role: Role, sounds: Sequence[Guess]
    ) -> dict[str, float]:
        """Given names that end alike choose the last character: 娜, not 纳."""
        chances = {guess.text: guess.probability for guess in sounds}
        ending, seen_as = ending_of(word), self._spellings.seen_as
        is_given = role == "alone" and seen_as(ending, "given") > 1.5 * seen_as(ending, "surname")
        if role != "given" and not is_given:
            return chances
        usual = self._spellings.of(ending, "given", self._region).chances
        return _reweighed(chances, lambda form: usual.get(form[-1], 0) + 0.02)


def _as_words(meanings: dict[str, float], role: Role) -> dict[str, float]:
    """Outside a compound, a student is 学生 and not 生."""
    meanings = {form: chance for form, chance in meanings.items() if form not in MISSING_NOTES}
    if role == "word" or not meanings:
        return meanings
    return _reweighed(meanings, lambda form: CLIPPED if len(form) == 1 else 1)


def _reweighed(chances: dict[str, float], odds: Callable[[str], float]) -> dict[str, float]:
    """With the same sum."""
    weighed = {form: chance * odds(form) for form, chance in chances.items()}
    scale = sum(chances.values()) / sum(weighed.values())
    return {form: weight * scale for form, weight in weighed.items()}
