"""Which of a word's forms suit the person or the place that a manuscript means by it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from termmine.answers import Candidate
from termmine.lang.chinese import form_key
from termmine.lang.folding import DOT
from termmine.lang.genders import Gender, looks_feminine, made_feminine
from termmine.lang.names import letters_of
from termmine.lang.regions import Region
from termmine.mining.entries.offers import sound_gain
from termmine.models.folder import Models
from termmine.models.name_parts import NamePart
from termmine.models.part_forms import PartForm
from termmine.models.spellings import PERSONAL, Role
from termmine.models.transliterator import Composition, forms_of_parts

_GUESSES = 8
#: People are known to bear a name if it has this many sightings, and a form has this share.
_KNOWN, _IN_USE = 2, 0.05
#: How much likelier a form is if its characters suit the bearer's gender.
_SUITS = 4


@dataclass(frozen=True, slots=True)
class NameWord:
    """One word of a name, as its bearer has it."""

    text: str
    role: Role
    #: Of a given name. A surname is spelt alike for all who bear it.
    gender: Gender | None = None
    #: Whether the manuscript also uses it by itself.
    stands_alone: bool = False


def spells(word: NameWord, candidate: Candidate, region: Region | None, models: Models) -> bool:
    """Not 芦苇 for Mrs. Reed, nor 萧伯纳 for Mr. Shaw, nor the city's 佛罗伦萨 for Florence."""
    form = form_key(candidate.text)
    sounds_like_it = DOT not in form and sound_gain(word.text, form, models) > 0
    if word.role not in PERSONAL:
        return sounds_like_it
    known = models.spellings.of(letters_of(word.text), word.role, region or "cn", strictly=True)
    chance = known.chances.get(form, 0)
    if known.sightings < _KNOWN or candidate.basis == "attested":
        return sounds_like_it
    return chance == max(known.chances.values()) or (sounds_like_it and chance >= _IN_USE)


def guesses_for(
    words: Iterable[NameWord], region: Region | None, models: Models
) -> dict[NameWord, list[Candidate]]:
    """The spellings of each, best first."""
    parts = {word: NamePart(word.text, word.role) for word in words}
    table = forms_of_parts(models, parts.values(), region or "cn", "person", _GUESSES)
    return {
        word: [
            Composition(form.probability, ((part, form),)).candidate(region)
            for form in _suited(word, table[part], models)
        ]
        for word, part in parts.items()
    }


def _suited(word: NameWord, forms: Sequence[PartForm], models: Models) -> list[PartForm]:
    if word.role not in PERSONAL:
        return [form for form in forms if sound_gain(word.text, form.text, models) > 0]
    if word.gender is None:
        return list(forms)
    is_female = word.gender == "female"
    ranked = sorted(
        forms, key=lambda f: -f.probability * (_SUITS if looks_feminine(f.text) == is_female else 1)
    )
    return [
        replace(form, text=made_feminine(form.text))
        if is_female and (word.stands_alone or form.provenance == "sound")
        else form
        for form in ranked
    ]
