"""Spelling a manuscript's names as one cast: each word one way, and different people apart.

Which sense and which characters suit a name is for the look-up to choose. The cast only makes the
answers agree: every word gets one form, and the longer names are then written with those forms.
People's decisions play no part here, since the lexicon lays them over the result.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import chain

from termmine.answers import SPELT, Candidate, GuessPart
from termmine.lang.chinese import form_key, has_han
from termmine.lang.folding import DOT
from termmine.lang.names import name_key
from termmine.lang.pinyin import pinyin_of
from termmine.lang.regions import Region
from termmine.lang.scripts import in_script_of
from termmine.lang.word_lists import listed, paired
from termmine.manuscript.cast.full_names import (
    form_of_word,
    forms_by_word,
    lacks_given_name,
    respelt,
    words_of,
)
from termmine.manuscript.reading import ManuscriptName

_ESTATES = paired("estates", "chinese")
_LANDMARKS = listed("estates", always="yes")


@dataclass(frozen=True, slots=True)
class KnownForms:
    """The forms that a name has before the cast is spelt, each kind best first."""

    #: Its answer, and whatever else it has by itself.
    own: Sequence[Candidate] = ()
    #: From the user's own translations.
    translated: Sequence[Candidate] = ()
    #: From an earlier run's cast, so that a second volume does not respell the first.
    earlier: Sequence[Candidate] = ()

    @property
    def attested(self) -> list[Candidate]:
        """Its first form, if that has evidence."""
        return [each for each in self.own[:1] if not _is_a_guess(each)]

    @property
    def standing(self) -> list[Candidate]:
        return list(filter(_is_a_guess, self.earlier))


def spell_cast(
    names: Sequence[ManuscriptName], known: Mapping[str, KnownForms], region: Region | None
) -> dict[str, Candidate]:
    """By name: the guesses, and the forms that differ from what the evidence alone would give."""
    speller = _Speller(names, known, region or "cn")
    return {
        name.text: form
        for name in names
        if (form := speller.form_of(name)) and form not in known[name.text].attested
    }


class _Speller:
    def __init__(
        self, names: Sequence[ManuscriptName], known: Mapping[str, KnownForms], region: Region
    ) -> None:
        self._known, self._region = known, region
        #: By key, the most used first: the names of one word, and the full names that hold a word.
        self._alone: dict[str, ManuscriptName] = {}
        self._holders: dict[str, list[ManuscriptName]] = defaultdict(list)
        for name in sorted(names, key=lambda name: -name.count):
            if _is_a_full_name(name):
                for word in words_of(name.text):
                    self._holders[name_key(word)].append(name)
            elif not name.family and (_is_a_person(name) or " " not in name.text):
                self._alone[name_key(name.text)] = name
        self._spelt = self._spell_words()

    def form_of(self, name: ManuscriptName) -> Candidate | None:
        key = name_key(name.text)
        if name.family:
            surname = self._spelt.get(name_key(name.family))
            return surname and self._with_ending(name.family, surname, "s", "一家")
        if key in self._alone:
            return self._spelt.get(key) if self._is_tied(key) else None
        first = next(map(self._whole, self._known[name.text].own), None)
        if _is_a_full_name(name):
            return first and self._full_name(name, first)
        if first and not _is_a_guess(first):
            return first
        return self._estate(name, first) or (first and self._phrase(name, first))

    def _spell_words(self) -> dict[str, Candidate]:
        options = {key: list(self._options(key)) for key in (*self._alone, *self._holders)}
        spelt, bearers = dict[str, Candidate](), dict[str, str]()
        # A form with evidence never gives way, so those words choose first.
        for key in sorted(filter(options.get, options), key=lambda k: _is_a_guess(options[k][0])):
            spelt[key], name = options[key][0], self._alone.get(key)
            if name and _is_a_person(name):
                bearer = name.entity or name.text
                free = (c for c in options[key] if bearers.get(form_key(c.text), bearer) == bearer)
                if _may_give_way(name, spelt[key]):
                    spelt[key] = next(free, spelt[key])
                bearers.setdefault(form_key(spelt[key].text), bearer)
        return spelt

    def _options(self, key: str) -> Iterator[Candidate]:
        """A word's forms, in order of precedence. A full name says more than the word alone."""
        name, holders, known = self._alone.get(key), self._holders.get(key, []), self._known
        is_meant = name and (_is_a_person(name) or not holders)
        word = known[name.text] if name and is_meant else KnownForms()
        holders = sorted(holders, key=lambda holder: not name or holder.text != name.entity)

        def held(holder: ManuscriptName, wholes: Sequence[Candidate]) -> list[Candidate]:
            forms = (form_of_word(key, holder.text, whole, word.own) for whole in wholes)
            return list(filter(None, forms))

        yield from word.translated
        yield from (form for each in holders for form in held(each, known[each.text].attested))
        yield from word.attested
        yield from word.standing
        yield from (form for each in holders for form in held(each, known[each.text].standing))
        yield from _by_vote([word.own, *(held(each, known[each.text].own) for each in holders)])

    def _is_tied(self, key: str) -> bool:
        """Whether a name of one word takes the word's form. Jordan the country does not."""
        name = self._alone.get(key)
        return name is not None and (_is_a_person(name) or not self._known[name.text].attested)

    def _whole(self, form: Candidate) -> Candidate:
        """The press of Taiwan and Hong Kong calls a real person by the surname alone."""
        if not form.whole or self._region != "cn":
            return form
        return replace(form, text=form.whole, covers=None, whole=None, pinyin=pinyin_of(form.whole))

    def _full_name(self, name: ManuscriptName, form: Candidate) -> Candidate:
        """One with evidence is respelt only to agree with a word that stands alone too."""
        key = name_key(words_of(name.text)[0])
        given = self._spelt.get(key) if self._is_tied(key) else None
        is_short = (
            not form.parts and self._region == "cn" and lacks_given_name(name.text, form.text)
        )
        if given and is_short and not form.text.startswith(given.text):
            text = given.text + DOT + form.text
            return replace(form, text=text, pinyin=pinyin_of(text))
        if not (form.parts or forms_by_word(name.text, form.text)):
            return form
        words = (w for w in words_of(name.text) if _is_a_guess(form) or self._is_tied(name_key(w)))
        return _respelt(name, form, {word: self._spelt.get(name_key(word)) for word in words})

    def _phrase(self, name: ManuscriptName, guess: Candidate) -> Candidate:
        """A word that is translated stays so, unless the name is an epithet: the Old Ferret."""
        is_epithet = name.reading == "meaning" and name.kind == "person"
        forms = {
            part.english: form
            for part in guess.parts
            if (form := self._named(part.english, by_meaning_too=is_epithet))
            # A part may hold more than the word's form: 宾夕法尼亚州.
            if form.text not in part.chinese and (is_epithet or part.provenance != "translation")
        }
        return _respelt(name, guess, forms)

    def _estate(self, name: ManuscriptName, guess: Candidate | None) -> Candidate | None:
        """Netherfield Park is no park if people go to Netherfield, nor Ludgate Circus a circus."""
        short, _, noun = name.text.rpartition(" ")
        if name.kind != "place" or noun.lower() not in _ESTATES:
            return None
        form = self._named(short)
        if guess and noun.lower() in _LANDMARKS:
            # A story's Gay Street is named for somebody, whatever the word means.
            spelt = (c for c in self._known[name.text].own if _begins_spelt(c) and name.in_a_story)
            form = form or form_of_word(name_key(short), name.text, next(spelt, guess), ())
        return form and self._with_ending(short, form, noun, _ESTATES[noun.lower()])

    def _named(self, word: str, *, by_meaning_too: bool = False) -> Candidate | None:
        """The form of the person or place that the manuscript calls by this word alone."""
        name = self._alone.get(name_key(word))
        if name is None or name.kind not in ("person", "place"):
            return None
        if name.reading == "meaning" and not by_meaning_too:
            return None
        return self.form_of(name) or next(iter(self._known[name.text].own), None)

    def _with_ending(self, name: str, form: Candidate, english: str, ending: str) -> Candidate:
        ending = in_script_of(ending, self._region)
        parts = (_part(name, form), GuessPart(english, ending, "translation"))
        text = form.text + ending
        return Candidate(text, form.probability, "generated", pinyin=pinyin_of(text), parts=parts)


def _by_vote(answers: Sequence[Sequence[Candidate]]) -> list[Candidate]:
    """First the form to which the answers together give most. Each votes once for a form."""
    votes = defaultdict[str, float](float)
    for forms in answers:
        for key, chance in {form_key(f.text): f.probability for f in reversed(forms)}.items():
            votes[key] += chance
    return sorted(chain(*answers), key=lambda form: -votes[form_key(form.text)])


def _may_give_way(name: ManuscriptName, form: Candidate) -> bool:
    """A real Rose keeps the usual spelling, though there be a Ross on the same page."""
    is_usual = {part.provenance for part in form.parts} == {"convention"}
    return _is_a_guess(form) and (name.in_a_story or not is_usual)


def _is_a_guess(form: Candidate) -> bool:
    return form.basis == "generated"


def _begins_spelt(form: Candidate) -> bool:
    return any(part.provenance in SPELT for part in form.parts[:1])


def _is_a_person(name: ManuscriptName) -> bool:
    """One who is called by a name, as the Cat and the Invisible Man are not."""
    return name.kind == "person" and name.reading != "meaning" and not name.family


def _is_a_full_name(name: ManuscriptName) -> bool:
    return _is_a_person(name) and len(words_of(name.text)) > 1


def _respelt(
    name: ManuscriptName, form: Candidate, words: Mapping[str, Candidate | None]
) -> Candidate:
    parts = [_part(word, own) for word, own in words.items() if own and has_han(own.text)]
    return respelt(name.text, form, parts, {}) or form


def _part(english: str, form: Candidate) -> GuessPart:
    return GuessPart(english, form.text, form.parts[0].provenance if form.parts else "convention")
