"""What an entry offers for a name: which form, and how its English fits the name."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np

from termmine.lang.cedict import LIFE_DATES
from termmine.lang.chinese import form_key, has_han
from termmine.lang.class_nouns import (
    BODY_NOUNS,
    CHINESE_CLASS_NOUNS,
    ENGLISH_CLASS_NOUNS,
    PEOPLE_NOUNS,
    PLACE_CLASS_NOUNS,
)
from termmine.lang.folding import DOT, fold_chinese
from termmine.lang.names import (
    compact_key,
    initials_of,
    is_acronym,
    letters_of,
    name_key,
    outer_names,
    parse_person,
)
from termmine.lang.phrases import part_key
from termmine.lang.romanisation import looks_chinese, looks_japanese
from termmine.lang.titles import without_titles
from termmine.matching.matcher import NO_GAIN, romanised, spelt
from termmine.matching.text import LONGEST_PART, MeasuredText
from termmine.models.folder import Models
from termmine_adapters.protocol import Snippet, SourceEntry

#: The entry's English is the name; its singular or plural; the name with a class noun, or with
#: other words for what it is; a full name that it ends or begins; or words whose initials it is.
Fit = Literal["exact", "number", "class_noun", "described", "surname", "given_name", "initials"]

_WRITTEN_AS_ENTRY = re.compile(r"([^（\n]+)（([^（）\n]+)）")
_LEAD_IN = re.compile(r"^(?:surname|Mt\.?|RMS|HMS|USS) ")


@dataclass(frozen=True, slots=True)
class Offer:
    """A form that one entry offers for a name, and how the entry's English fits the name."""

    entry: SourceEntry
    fit: Fit
    #: The stretch of the entry's Chinese that renders the name.
    start: int
    end: int

    @property
    def key(self) -> str:
        return form_key(self.entry.chinese[self.start : self.end])


def entry_in(snippet: Snippet) -> SourceEntry | None:
    """For a source that writes its entries as snippets."""
    if snippet.kind == "text":
        return None
    written = _WRITTEN_AS_ENTRY.fullmatch(snippet.text)
    if not written or not has_han(written[1]):
        return None
    note = snippet.title if snippet.kind == "dictionary" else ""
    return SourceEntry(written[2], written[1], snippet.url, note, snippet.region, kind=snippet.kind)


def offers_for(name: str, entries: Iterable[SourceEntry], models: Models) -> Iterator[Offer]:
    entries = list(entries)
    # The Apartment is a film, if anything is called that, and not any apartment.
    if name.startswith("The ") and any(entry.english == name for entry in entries):
        entries = [entry for entry in entries if entry.english.lower().startswith("the ")]
    for entry in entries:
        fit = _fit(name, entry)
        if fit in (None, "initials") and entry.redirected_from == name:
            # Zelensky leads to Volodymyr Zelenskyy, but is still only the surname.
            first, _, last = fold_chinese(entry.chinese).rpartition(DOT)
            is_surname = first and " " not in name and is_spelt_by(name, last, models)
            fit = "surname" if is_surname else "exact"
        # Any two letters are somebody's initials, so something else must vouch for them.
        if fit == "initials" and not _stands_for(name, entry, entries, models):
            continue
        if fit and (offer := _offer(name, entry, fit, models)):
            yield offer


def _stands_for(name: str, entry: SourceEntry, others: list[SourceEntry], models: Models) -> bool:
    """By convention, as a body, or by use: a longer form's gloss has the letters in it."""
    form = fold_chinese(entry.chinese)
    is_used_so = any(
        name in other.note.split() and fold_chinese(other.chinese).startswith(form)
        for other in others
    )
    return is_used_so or _is_conventional(name, form, models) or _is_a_body(entry)


def _offer(name: str, entry: SourceEntry, fit: Fit, models: Models) -> Offer | None:
    chinese = fold_chinese(entry.chinese)
    size = len(chinese)
    if (
        fit == "number"
        and models.vocabulary.is_a_people(name.lower())
        and chinese[-1] not in "人徒者"
    ):
        return None
    # A Department is not the State Department, as the Thames is the River Thames.
    if fit == "class_noun" and name.lower() in ENGLISH_CLASS_NOUNS:
        return None
    if fit == "described":
        # Sydney Opera House is not Sydney, but Arsenal Football Club is 阿森纳.
        stems = [chinese, *(chinese.removesuffix(noun) for noun in CHINESE_CLASS_NOUNS)]
        stem = max(stems, key=lambda each: sound_gain(name, each, models))
        is_spelt = len(stem) > 1 and is_spelt_by(name, stem, models)
        return Offer(entry, fit, 0, len(stem)) if is_spelt else None
    if fit not in ("surname", "given_name"):
        is_adjective = chinese.endswith(PEOPLE_NOUNS) and _is_adjective_of(
            name, chinese[:-1], models
        )
        return Offer(entry, fit, 0, size - is_adjective) if has_han(chinese) else None
    if len(parts := chinese.split(DOT)) > 1:
        # Da Vinci is the last two parts of 列奥纳多·达·芬奇.
        is_word_for_word = len(parts) in (len(entry.english.split()), len(name.split()))
        count = len(name.split()) if is_word_for_word else 1
        ends = (
            (size - len(DOT.join(parts[-count:])), size) if fit == "surname" else (0, len(parts[0]))
        )
        return Offer(entry, fit, *ends) if has_han(chinese[slice(*ends)]) else None
    # The form is the surname alone, or an East Asian name that begins with it: 习 of 习近平.
    end = size if fit == "surname" else 2 if len(name) > 2 and looks_japanese([name.lower()]) else 1
    return Offer(entry, "surname", 0, end) if is_spelt_by(name, chinese[:end], models) else None


def sound_gain(name: str, form: str, models: Models) -> float:
    """The gain of the whole folded form, as a spelling or a romanisation of the whole name."""
    form, word = form.replace(DOT, ""), letters_of(name)
    if not 0 < len(form) <= LONGEST_PART:
        return float(NO_GAIN)
    text = MeasuredText(form, models)
    return float(np.maximum(spelt(word, text), romanised(word, text))[len(form) - 1, 0])


def is_spelt_by(name: str, form: str, models: Models) -> bool:
    """By convention or by sound: 丘吉尔 spells Churchill, but 李小龙 does not spell Lee."""
    return _is_conventional(name, form, models) or sound_gain(name, form, models) > 0


def _is_conventional(name: str, form: str, models: Models) -> bool:
    key = part_key([name]) if is_acronym(name) else letters_of(name)
    return form in models.spellings.of(key, "alone", "cn").chances


def _is_a_body(entry: SourceEntry) -> bool:
    words = name_key(entry.english).split()
    return len(initials_of(entry.english)) > 2 and not BODY_NOUNS.isdisjoint(words)


def _is_adjective_of(name: str, stem: str, models: Models) -> bool:
    is_one_word = name.istitle() and " " not in name and not name.endswith("s")
    return is_one_word and len(stem) > 1 and is_spelt_by(name, stem, models)


def _fit(name: str, entry: SourceEntry) -> Fit | None:
    english = _LEAD_IN.sub("", without_titles(entry.english))
    key, own = compact_key(name), compact_key(english)
    words = name_key(english).removeprefix("the ").split()
    if english.endswith("-") or english.startswith("-"):
        return None
    if key == own:
        return "exact"
    if key.removesuffix("s") == own.removesuffix("s") and not is_acronym(name):
        return "number"
    if is_acronym(name):
        return "initials" if initials_of(english) == key else None
    if not words or name.islower():
        return None
    for noun, rest in ((words[0], words[1:]), (words[-1], words[:-1])):
        if noun in PLACE_CLASS_NOUNS and "".join(rest) == key:
            return "class_noun"
    if DOT in fold_chinese(entry.chinese) or LIFE_DATES.search(entry.note):
        person = parse_person(english)
        if outer_names(english) == name_key(name).split() and DOT not in entry.chinese:
            return "exact"
        if looks_chinese(english):
            return "given_name" if key == words[0] else None
        if key in (compact_key(person.surname), compact_key(person.surname.split()[-1])):
            return "surname"
        return "given_name" if key == words[0] else None
    noun = english.removeprefix(f"{name} ").partition(" of ")[0].lower().split()[-1]
    is_described = english.startswith(f"{name} ") and noun in ENGLISH_CLASS_NOUNS
    return "described" if is_described and entry.kind == "dictionary" else None
