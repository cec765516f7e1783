"""Spelling a manuscript's names as one cast: each word one way, and different people apart.

Every word of a name gets one form, the most used word first. The longer names are then written
with those forms. Decisions play no part here, since `carrying` lays them over the result.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from termmine.answers import Candidate, GuessPart
from termmine.lang.chinese import form_key, has_han
from termmine.lang.class_nouns import PLACE_ENDINGS
from termmine.lang.folding import DOT
from termmine.lang.genders import looks_feminine
from termmine.lang.names import is_initial, letters_of, name_key
from termmine.lang.pinyin import pinyin_of
from termmine.lang.regions import Region
from termmine.lang.romanisation import looks_chinese
from termmine.lang.scripts import in_script_of
from termmine.lang.word_lists import listed, paired
from termmine.lexicon.senses import CastWord, Sounds, sounds_of
from termmine.lexicon.store import Lexicon
from termmine.manuscript.cast.full_names import pieces_of, respelt, words_of
from termmine.manuscript.reading import ManuscriptName
from termmine.models.folder import Models
from termmine.models.guesses.transliterator import transliterate
from termmine.models.words.spellings import PERSONAL

_ESTATES = paired("estates", "chinese")
_STREETS = listed("estates", street="yes")
_LANDMARKS = listed("estates", always="yes")
_BEARERS, _MANY_BEARERS = 3, 10
#: How likely a famous bearer's form must be to stand for a common name.
_FAMOUS = 0.5


def spell_cast(
    lexicon: Lexicon, names: Sequence[ManuscriptName], region: Region | None, models: Models
) -> None:
    """Names that have not been looked up yet are left for a later run."""
    searched = [name for name in names if lexicon.was_searched(name.text, region)]
    forms = dict(_Spelling(lexicon, searched, region, models).forms())
    with lexicon.writing(durable=False):
        for name in searched:
            lexicon.spell(name.text, region, forms.get(name.text))


class _Spelling:
    def __init__(
        self,
        lexicon: Lexicon,
        names: Sequence[ManuscriptName],
        region: Region | None,
        models: Models,
    ) -> None:
        self._lexicon, self._region, self._models = lexicon, region, models
        self._found = {name.text: lexicon.forms(name.text, region) for name in names}
        self._families = [name for name in names if name.family]
        by_count = sorted((name for name in names if not name.family), key=lambda name: -name.count)
        self._alone = {name_key(n.text): n for n in by_count if _is_one_word(n)}
        self._longer = [name for name in by_count if name_key(name.text) not in self._alone]
        self._holders: dict[str, list[ManuscriptName]] = defaultdict(list)
        self._spelt: dict[str, Candidate] = {}
        #: The words whose entries take the word's form. Iran's does not, though a man be called so.
        self._tied: set[str] = set()

    def forms(self) -> Iterator[tuple[str, Candidate]]:
        """Those that differ from what the evidence alone would give, and the guesses."""
        self._spell_words()
        forms = {
            name.text: self._spelt.get(key)
            for key, name in self._alone.items()
            if key in self._tied
        }
        forms |= {n.text: form for n in self._alone.values() if (form := self._meaning_of(n))}
        forms |= {name.text: self._written(name, base) for name, base in self._bases()}
        forms |= {name.text: self._family(name.family or "") for name in self._families}
        for name, form in forms.items():
            if form and (form.basis == "generated" or [form] != self._found[name][:1]):
                yield name, form

    def _attested(self, name: str) -> list[Candidate]:
        return [each for each in self._found.get(name, ()) if each.basis != "generated"]

    def _words(self) -> dict[str, CastWord]:
        """By key, the most used first."""
        words, counts = dict[str, CastWord](), Counter[str]()
        for name in filter(_is_a_full_name, self._longer):
            *given, surname = words_of(name.text)
            own = [
                *(CastWord(w, "given", name.gender) for w in given),
                CastWord(surname, "surname"),
            ]
            for word in (w for w in own if letters_of(w.text) and not is_initial(w.text)):
                words.setdefault(key := name_key(word.text), word)
                counts[key] += name.count
                self._holders[key].append(name)
        for key, name in self._alone.items():
            is_found = bool(self._attested(name.text) or self._meaning_of(name))
            if name.kind == "person" and not (name.reading == "meaning" and is_found):
                gender = name.gender if name.is_given else None
                words[key] = CastWord(
                    name.text, "given" if name.is_given else "surname", gender, True
                )
            elif key in words and not is_found:
                words[key] = replace(words[key], stands_alone=True)
            elif key not in words and (name.reading == "sound" or self._looks_wrong(name)):
                words[key] = CastWord(name.text, "alone", None, True)
            counts[key] += name.count
        for text in filter(None, map(self._street_named_for, self._longer)):
            words.setdefault(name_key(text), CastWord(text, "surname"))
        return dict(sorted(words.items(), key=lambda item: -counts[item[0]]))

    def _meaning_of(self, name: ManuscriptName) -> Candidate | None:
        """The Cat is 猫 and not 卡特, though a look-up of the word alone cannot tell."""
        profile = self._models.profiles.of(name_key(name.text))
        is_a_word = profile.lower > profile.capital or self._models.vocabulary.is_ordinary(
            name.text.lower()
        )
        if name.reading != "meaning" or not is_a_word or self._attested(name.text):
            return None
        # A dictionary's near miss has no parts, as a guess has.
        return next((each for each in self._found[name.text] if not each.parts), None)

    def _street_named_for(self, name: ManuscriptName) -> str | None:
        """Gay Street and Rivers Street are named for people, whatever the words mean."""
        word, _, noun = name.text.partition(" ")
        is_borne = self._models.spellings.seen_as(letters_of(word), "surname") >= _BEARERS
        return word if noun.lower() in _STREETS and is_borne else None

    def _looks_wrong(self, name: ManuscriptName) -> bool:
        """A place whose guess would pass for a woman."""
        first = self._found[name.text][:1]
        return name.kind == "place" and any(
            each.basis == "generated" and looks_feminine(form_key(each.text)) for each in first
        )

    def _spell_words(self) -> None:
        words = self._words()
        self._tied = {key for key, word in words.items() if word.stands_alone}
        sounds = sounds_of(words.values(), self._region, self._models)
        for key, word in words.items():
            if form := next(self._with_evidence(key, sounds[word]), None):
                self._spelt[key] = form
        open_words = {key: word for key, word in words.items() if key not in self._spelt}
        bearers = {form_key(form.text): self._bearer(key) for key, form in self._spelt.items()}
        for key, word in open_words.items():
            options, bearer = [*self._standing(key), *sounds[word].guesses()], self._bearer(key)
            free = (
                c for c in options if not bearer or bearers.get(form_key(c.text)) in (None, bearer)
            )
            if form := next(free, None) or next(iter(options), None):
                self._spelt[key] = form
                bearers[form_key(form.text)] = bearers.get(form_key(form.text)) or bearer

    def _bearer(self, key: str) -> str | None:
        """Who is called by this word alone. Nobody else may be spelt as they are."""
        name = self._alone.get(key)
        return name.entity or name.text if name and name.kind == "person" else None

    def _standing(self, key: str) -> list[Candidate]:
        """An earlier run's guess, so that a second volume does not respell the first."""
        name = self._alone.get(key)
        earlier = self._lexicon.forms(name.text, self._region, "cast") if name else []
        return [each for each in earlier if each.basis == "generated"]

    def _with_evidence(self, key: str, sounds: Sounds) -> Iterator[Candidate]:
        """The user's own translations, then full names that hold it, then what it has alone."""
        name = self._alone.get(key)
        if name:
            yield from self._lexicon.forms(name.text, self._region, "translation")
        own = self._attested(name.text) if name else []
        holders = sorted(self._holders[key], key=lambda h: not name or h.text != name.entity)
        for holder in holders:
            for whole in self._attested(holder.text)[:1]:
                if piece := _piece_for(key, holder.text, whole, own):
                    same = (each for each in own if form_key(each.text) == form_key(piece))
                    taken = replace(whole, text=piece, covers=None, whole=None, matched=holder.text)
                    yield next(same, replace(taken, pinyin=pinyin_of(piece)))
        if name and name.reading != "sound" and not self._holders[key]:
            # A Stuart who is only mentioned is still unlikely to be 司徒雷登.
            bearers = self._models.spellings.seen_as(letters_of(key), *PERSONAL)
            is_common = name.kind == "person" and bearers >= _MANY_BEARERS
            yield from (each for each in own if each.probability >= _FAMOUS or not is_common)
        is_a_namesake = bool(name and name.kind != "person" and self._holders[key])
        yield from (each for each in own if sounds.allow(each, loosely=is_a_namesake))

    def _bases(self) -> Iterator[tuple[ManuscriptName, Candidate]]:
        """Each longer name, with the form in which its words' forms are to be put."""
        unguessed = defaultdict(list)
        for name in self._longer:
            first = next(iter(self._found[name.text]), None)
            if first and first.basis != "generated":
                yield name, self._whole(name, first)
            elif estate := self._estate(name):
                yield name, estate
            elif first and (pieces_of(name.text, first.text) or not _is_a_full_name(name)):
                yield name, first
            elif _is_a_full_name(name) or _has_a_place_noun(name):
                unguessed[name.kind == "person"].append(name)
        for is_person, names in unguessed.items():
            texts, region = [name.text for name in names], self._region or "cn"
            answers = transliterate(
                self._models, texts, region=region, kind="person" if is_person else "place", top=1
            )
            yield from ((n, c) for n, a in zip(names, answers, strict=True) for c in a.candidates)

    def _whole(self, name: ManuscriptName, found: Candidate) -> Candidate:
        """The press of Taiwan and Hong Kong calls a real person by the surname alone."""
        if not found.whole or self._region not in (None, "cn"):
            return found
        return replace(found, text=found.whole, covers=None, pinyin=pinyin_of(found.whole))

    def _estate(self, name: ManuscriptName) -> Candidate | None:
        """Netherfield Park is no park, if people speak of going to Netherfield."""
        short, _, noun = name.text.rpartition(" ")
        form = self._form_alone(name_key(short)) or self._form_of_a_landmark(short, noun)
        if not (form and name.kind == "place" and noun.lower() in _ESTATES):
            return None
        return self._with_ending(short, form, noun, _ESTATES[noun.lower()])

    def _form_of_a_landmark(self, name: str, noun: str) -> Candidate | None:
        """Where the book never has Ludgate alone, Ludgate Circus is still no circus."""
        if noun.lower() not in _LANDMARKS:
            return None
        guesses = transliterate(
            self._models, [name], region=self._region or "cn", kind="place", top=1
        )
        return next(iter(guesses[0].candidates), None)

    def _family(self, surname: str) -> Candidate | None:
        form = self._spelt.get(name_key(surname))
        return form and self._with_ending(surname, form, "s", "一家")

    def _with_ending(self, name: str, form: Candidate, english: str, ending: str) -> Candidate:
        ending = in_script_of(ending, self._region or "cn")
        parts = (_part(name, form), GuessPart(english, ending, "translation"))
        text = form.text + ending
        return Candidate(text, form.probability, "generated", pinyin=pinyin_of(text), parts=parts)

    def _form_alone(self, key: str) -> Candidate | None:
        name = self._alone.get(key)
        if name is None or name.kind not in ("person", "place") or name.reading == "meaning":
            return None
        return (
            self._spelt.get(key) if key in self._tied else next(iter(self._found[name.text]), None)
        )

    def _lacks_its_given_name(self, name: ManuscriptName, base: Candidate) -> bool:
        """达·芬奇, in a book that also says Leonardo."""
        given, *_, surname = words_of(name.text)
        is_called_so = name_key(given) in self._tied & self._spelt.keys()
        return (
            is_called_so
            and " " in surname
            and base.text[1:2] == DOT
            and self._region in (None, "cn")
        )

    def _written(self, name: ManuscriptName, base: Candidate) -> Candidate:
        is_a_guess = base.basis == "generated"
        if _is_a_full_name(name) and pieces_of(name.text, base.text):
            words = [w for w in words_of(name.text) if is_a_guess or name_key(w) in self._tied]
            forms = {word: self._spelt.get(name_key(word)) for word in words}
        elif _is_a_full_name(name) and self._lacks_its_given_name(name, base):
            given = self._spelt[name_key(words_of(name.text)[0])]
            text = given.text + DOT + base.text
            return replace(base, text=text, pinyin=pinyin_of(text))
        elif is_a_guess and name.kind != "person":
            forms = {part.english: self._form_alone(name_key(part.english)) for part in base.parts}
            if word := self._street_named_for(name):
                forms[word] = forms.get(word) or self._spelt.get(name_key(word))
        else:
            return base
        parts = [_part(word, form) for word, form in forms.items() if form and has_han(form.text)]
        return respelt(name.text, base, parts, {}) or base


def _is_one_word(name: ManuscriptName) -> bool:
    """As a surname with its particles is."""
    return (words_of(name.text) if name.kind == "person" else name.text.split()) == [name.text]


def _is_a_full_name(name: ManuscriptName) -> bool:
    is_spelt = name.reading != "meaning" and not looks_chinese(name.text)
    return name.kind == "person" and is_spelt and len(words_of(name.text)) > 1


def _has_a_place_noun(name: ManuscriptName) -> bool:
    """Last, or first as in Cape Horn."""
    words = name_key(name.text).split()
    nouns = words if name.kind == "place" and len(words) == 2 else words[-1:]
    return any(noun in PLACE_ENDINGS for noun in nouns)


def _piece_for(key: str, name: str, whole: Candidate, own: Sequence[Candidate]) -> str:
    """A Japanese name has no dots, so its piece is known only by the word's own forms."""
    if pieces := pieces_of(name, whole.text):
        return pieces[key] if has_han(pieces[key]) else ""
    if whole.covers == "surname" and name_key(name).endswith(key):
        return whole.text
    return next((each.text for each in own if each.text in whole.text), "")


def _part(english: str, form: Candidate) -> GuessPart:
    return GuessPart(english, form.text, form.parts[0].provenance if form.parts else "convention")
