"""Which of a word's forms suit the person or the place that a manuscript means by it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cache
from math import exp, inf

from termmine.answers import Candidate
from termmine.lang.chinese import form_key
from termmine.lang.folding import DOT
from termmine.lang.genders import Gender, looks_feminine, made_feminine
from termmine.lang.names import letters_of
from termmine.lang.regions import Region
from termmine.matching.matcher import prepare_spellings
from termmine.mining.entries.offers import sound_gain
from termmine.models.folder import Models
from termmine.models.guesses.name_parts import NamePart
from termmine.models.guesses.part_forms import PartForm
from termmine.models.guesses.transliterator import Composition, forms_of_parts
from termmine.models.words.spellings import PERSONAL, Role

_GUESSES = 8
#: A form is the usual one, however it sounds, if this many people and this share of them have it.
_BEARERS, _USUAL_SHARE = 4, 0.2
#: In nats, how much worse than the best spelling a dictionary's form may sound, and any other.
_SLACK, _SLACK_OF_A_GUESS = 3.5, 10
#: How much likelier a form is if its characters suit the bearer's gender.
_SUITS = 4


@dataclass(frozen=True, slots=True)
class CastWord:
    """One word of a name, as its bearer has it."""

    text: str
    role: Role
    #: Of a given name. A surname is spelt alike for all who bear it.
    gender: Gender | None = None
    #: Whether the manuscript also uses it by itself.
    stands_alone: bool = False


class Sounds:
    """A word's spellings by convention and by sound, against which other forms are judged."""

    def __init__(
        self, word: CastWord, forms: Sequence[PartForm], region: Region | None, models: Models
    ) -> None:
        self._word, self._region, self._models = word, region, models
        self._forms = forms
        self._gain = cache(lambda form: sound_gain(word.text, form, models))
        self._best_gain = max((self._gain(form.text) for form in forms), default=0)

    def allow(self, candidate: Candidate, *, loosely: bool = False) -> bool:
        """Not 芦苇 for Mrs. Reed, nor 萧伯纳 for Mr. Shaw, nor the city's 佛罗伦萨 for Florence."""
        form = form_key(candidate.text)
        slack = _SLACK_OF_A_GUESS if loosely or candidate.basis == "attested" else _SLACK
        is_first = any(form == form_key(guess.text) for guess in self.guesses()[:1])
        return is_first or (DOT not in form and self._shortfall(form) < slack)

    def guesses(self) -> list[Candidate]:
        """Best first, with characters that suit the bearer."""
        word, is_female = self._word, self._word.gender == "female"
        forms = [f for f in self._forms if self._shortfall(f.text) < _SLACK_OF_A_GUESS]
        forms.sort(key=self._worth, reverse=True)
        suited = (
            replace(form, text=made_feminine(form.text))
            if is_female and (word.stands_alone or form.provenance == "sound")
            else form
            for form in forms or self._forms
        )
        part = NamePart(word.text, word.role)
        return [Composition(f.probability, ((part, f),)).candidate(self._region) for f in suited]

    def _worth(self, form: PartForm) -> float:
        word = self._word
        if word.gender == "female":
            # Most Janes are 简, though nothing in the character says so.
            suits = looks_feminine(made_feminine(form.text)) or self._share(form.text) > 0.5
        else:
            suits = (word.gender or word.role != "given") and not looks_feminine(form.text)
        # A rare name's convention may be one bearer's oddity.
        doubt = exp(-max(self._shortfall(form.text) - _SLACK, 0) / 2)
        doubt = doubt if form.provenance == "convention" else 1
        return form.probability * doubt * (_SUITS if suits else 1)

    def _shortfall(self, form: str) -> float:
        """How much worse it sounds than the best spelling. The usual form has none."""
        if self._share(form) >= _USUAL_SHARE:
            return 0
        return self._best_gain - gain if (gain := self._gain(form)) > 0 else inf

    def _share(self, form: str) -> float:
        """Of the people who bear the word, if enough of them have the form to tell."""
        word, region = self._word, self._region or "cn"
        known = self._models.spellings.of(letters_of(word.text), word.role, region, strictly=True)
        share = known.chances.get(form, 0) * (word.role in PERSONAL)
        is_attested = known.sightings * share >= _BEARERS or (
            region != "cn" and form in known.regional
        )
        return share * is_attested


def sounds_of(
    words: Iterable[CastWord], region: Region | None, models: Models
) -> dict[CastWord, Sounds]:
    parts = {word: NamePart(word.text, word.role) for word in words}
    table = forms_of_parts(models, parts.values(), region or "cn", "person", _GUESSES)
    prepare_spellings((letters_of(word.text) for word in parts), models)
    return {word: Sounds(word, table[part], region, models) for word, part in parts.items()}
