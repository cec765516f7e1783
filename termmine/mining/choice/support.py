"""What each way of gathering says for a form. None of them orders or vetoes another's."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from math import log, log1p, prod
from typing import Literal

from termmine.answers import SPELT, Candidate
from termmine.lang.cedict import LIFE_DATES, is_a_surname
from termmine.lang.chinese import form_key, has_han
from termmine.lang.folding import DOT
from termmine.lang.glosses import Layout
from termmine.lang.pinyin import pinyin_of
from termmine.lang.romanisation import could_be_romanised, looks_chinese
from termmine.lang.scripts import suits
from termmine.matching.text import MeasuredText
from termmine.mining.entries.offers import is_spelt_by
from termmine.mining.search.state import SearchState
from termmine.models.guesses.transliterator import Composition

#: An entry has the pair; a page glosses the name with it; pages have it without the English; it is
#: composed from the name's parts; or its pages have been counted.
Way = Literal["entry", "gloss", "sound", "guess", "use"]

_ONE_SYLLABLE = re.compile("(?=[A-Z])(?i:[^\\Waeiou]*[aeiou]+[^\\Waeiou]{0,2})")


@dataclass(frozen=True, slots=True)
class Support:
    """One way's case for one form. Its strength is the candidate's probability."""

    way: Way
    candidate: Candidate
    #: What else this way knows of the form, for the chooser to weigh.
    traits: Mapping[str, float] = field(default_factory=dict)
    #: Whether the entry or the page fits the user's own words for what is meant.
    fits_the_hint: bool = False

    def through(self, relative: str) -> "Support":
        """As support for another spelling than the `relative` for which it was found."""
        traits = {**self.traits, "related": 1, "rearranged": " " in relative}
        return replace(self, candidate=replace(self.candidate, matched=relative), traits=traits)


def support_in(state: SearchState) -> Iterator[Support]:
    """From the entries and the glosses that a search has found."""
    is_hinted = bool(state.hinted_entries())
    for listed in state.listed():
        yield Support("entry", listed, _about_an_entry(listed, state), is_hinted)
    for glossed in (_own_part(each, state) for each in state.candidates()):
        traits = _about_a_gloss(glossed, state)
        yield Support("gloss", glossed, traits, bool(state.context) and state.in_context)


def support_of(guesses: Sequence[Composition], state: SearchState) -> Iterator[Support]:
    for guess in guesses:
        ways = [form.provenance for form in guess.guessed]
        traits = {f"by_{way}": ways.count(way) / len(ways) for way in ways} | {
            "spelling": prod(f.probability for f in guess.guessed if f.provenance in SPELT),
            "parts": log(len(ways) or 1),
            "one_convention": ways == ["convention"],
            "in_latin_letters": not has_han(guess.text),
        }
        yield Support("guess", guess.candidate(state.question.region), traits)


def is_from_elsewhere(seen: Candidate, state: SearchState) -> bool:
    readers = state.question.readers
    in_script = any(suits(evidence.snippet, readers) for evidence in seen.evidence)
    is_elsewhere = seen.region not in (None, readers) or not in_script
    return is_elsewhere and not (state.question.is_chinese or state.follows_the_pages)


def _about_an_entry(listed: Candidate, state: SearchState) -> dict[str, float]:
    urls, question = {evidence.url for evidence in listed.evidence}, state.question
    entries = [entry for entry in state.entries if entry.url in urls]
    is_whole = not (question.is_one_word or question.is_chinese or listed.covers)
    is_famous = is_whole and any(LIFE_DATES.search(entry.note) for entry in entries)
    return {f"from_a_{entry.kind}": 1 for entry in entries} | {
        # A famous bearer may have a Chinese name that no guess could come near: 利玛窦.
        "adopted": is_famous and DOT not in listed.text,
        "everyday_word": all(entry.english.islower() for entry in entries) and not question.is_term,
        "covers_a_part": listed.covers is not None,
        "in_own_region": listed.region == question.readers,
        "from_elsewhere": listed.region not in (None, question.readers),
    }


def _about_a_gloss(glossed: Candidate, state: SearchState) -> dict[str, float]:
    form, question = form_key(glossed.text), state.question
    # Somebody called Moon says nothing about the moon.
    pages = {
        mention.snippet.url
        for mention in state.mentions
        if mention.is_whole_run and mention.layout <= Layout.SEPARATED
        if mention.text.islower() == question.is_term and form in form_key(mention.snippet.text)
    }
    is_foreign = is_from_elsewhere(glossed, state)
    return {
        "covers_a_part": glossed.covers is not None,
        "in_own_region": glossed.region == question.readers,
        "from_elsewhere": is_foreign,
        # Each region spells names itself, where it may share a translated one.
        "spelt_elsewhere": is_foreign
        and bool(MeasuredText(form, state.ranker.models).name_likeness[0].mean() > 0),
        "sites": log(glossed.sites),
        "pages": log1p(len(pages)),
        "only_in_longer_names": not pages,
    }


def _own_part(glossed: Candidate, state: SearchState) -> Candidate:
    """A surname loses one bearer's given name: of 黎智英（Jimmy Lai）, only 黎 is Lai."""
    name, form, models = state.question.name, form_key(glossed.text), state.ranker.models
    if not (_ONE_SYLLABLE.fullmatch(name) and len(form) in (2, 3)):
        return glossed
    bearers = [mention for mention in state.mentions if form in form_key(mention.snippet.text)]
    is_ordinary = models.vocabulary.is_ordinary(name.lower())
    if any(m.is_whole_run or (is_ordinary and not looks_chinese(m.run)) for m in bearers):
        return glossed
    # Each character is a syllable, so pinyin's Lai cannot spell two.
    is_spelt = not could_be_romanised(name.lower()) and is_spelt_by(name, form, models)
    if is_spelt or not is_a_surname(form[0]):
        return glossed
    return replace(glossed, text=glossed.text[0], pinyin=pinyin_of(form[0]))
