"""The forms that compete for one name, with what entries, pages and guesses say for each."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import zip_longest
from typing import Literal

from termmine.answers import MOST_EVIDENCE, Candidate
from termmine.lang.cedict import is_a_surname
from termmine.lang.chinese import bare_key, form_key, script_of
from termmine.lang.class_nouns import PEOPLE_NOUNS, without_division
from termmine.lang.folding import DOT
from termmine.lang.pinyin import pinyin_of
from termmine.lang.regions import Region
from termmine.lang.romanisation import could_be_romanised, looks_chinese
from termmine.lang.scripts import to_traditional
from termmine.mining.entries.offers import is_spelt_by
from termmine.mining.rank.candidates import FOUND
from termmine.mining.search.state import SearchState
from termmine.models.guesses.transliterator import Composition

GUESSES_WEIGHED = 5
_ONE_SYLLABLE = re.compile("(?=[A-Z])(?i:[^\\Waeiou]*[aeiou]+[^\\Waeiou]{0,2})")

#: Why pages that gloss a form may not outweigh what is known without them: they are another
#: region's, or they speak of something else that has the name.
Objection = Literal["foreign", "stray"]


@dataclass(slots=True)
class Contender:
    """All that speaks for one form. The first of each list is the one that was ranked highest."""

    listed: list[Candidate] = field(default_factory=list)
    glossed: list[Candidate] = field(default_factory=list)
    guessed: list[Composition] = field(default_factory=list)
    objection: Objection | None = None
    #: Whether only another region's pages have it, and each region spells such names itself.
    is_respelt_here: bool = False

    @property
    def is_attested(self) -> bool:
        return bool(self.listed or (self.glossed and not self.objection))

    @property
    def is_overruled(self) -> bool:
        """Whether it rests on nothing but pages that there is an objection to."""
        return bool(self.objection) and not (self.listed or self.guessed)

    @property
    def is_made_up(self) -> bool:
        """Whether it is only a guess, and not how the whole name is conventionally written."""
        ways = [form.provenance for guess in self.guessed[:1] for form in guess.guessed]
        return not self.is_attested and ways != ["convention"]

    @property
    def chances(self) -> dict[str, float]:
        """Each ranker's. Only the snippets' forms do not exclude each other."""
        heard = self.glossed if self.is_overruled or not self.objection else []
        return {
            "entry": sum(each.probability for each in self.listed),
            "gloss": max((each.probability for each in heard), default=0),
            "guess": sum(each.probability for each in self.guessed),
        }

    def shown(self, region: Region | None) -> Candidate:
        """A whole name before a part of it, and a page's spelling before a dictionary's."""
        attested = [*self.glossed, *self.listed]
        if not attested:
            return self.guessed[0].candidate(region)
        attested.sort(key=lambda c: c.covers is not None and bool(self.listed))
        same = [each for each in attested if bare_key(each.text) == bare_key(attested[0].text)]
        # Washington is 华盛顿, whether the city or the state is meant.
        first = same[0] if self.glossed else min(same, key=_has_division)
        evidence = dict.fromkeys(
            e for turn in zip_longest(*(c.evidence for c in (first, *same))) for e in turn if e
        )
        sites = sum(own[0].sites for own in (self.glossed, self.listed) if own and own[0] in same)
        return replace(
            first, evidence=tuple(evidence)[:MOST_EVIDENCE], sites=max(sites, first.sites)
        )


def gather(state: SearchState, guesses: Sequence[Composition]) -> dict[str, Contender]:
    """By `bare_key`."""
    contenders: dict[str, Contender] = {}

    def contender(form: str) -> Contender:
        return contenders.setdefault(bare_key(form), Contender())

    listed, glossed = state.listed(), [_own_part(each, state) for each in state.candidates()]
    for kind, own in (("listed", listed), ("glossed", glossed)):
        for candidate in own:
            whole = _whole(candidate, [*listed, *glossed], guesses, state.region)
            getattr(contender(whole or candidate.text), kind).append(
                replace(candidate, whole=whole)
            )
    for place, guess in enumerate(guesses):
        # How many guesses are asked for must not change what is found.
        if place >= GUESSES_WEIGHED and bare_key(guess.text) in contenders:
            continue
        # The 帕提亚人 of the lists is the entries' 帕提亚.
        is_longer = guess.text.endswith(PEOPLE_NOUNS) and guess.text[:-1] in contenders
        contender(guess.text[:-1] if is_longer else guess.text).guessed.append(guess)
    return contenders


def _own_part(glossed: Candidate, state: SearchState) -> Candidate:
    """Of 黎智英（Jimmy Lai）, only 黎 is Lai: the rest is one bearer's given name."""
    name, form, models = state.name, form_key(glossed.text), state.ranker.models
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


def _has_division(candidate: Candidate) -> bool:
    return without_division(form_key(candidate.text)) != form_key(candidate.text)


def _whole(
    part: Candidate,
    attested: Sequence[Candidate],
    guesses: Sequence[Composition],
    region: Region | None,
) -> str | None:
    """A full name that has evidence, or else the best guess with the part in its place."""
    if not part.covers:
        return None
    key, place = form_key(part.text), -1 if part.covers == "surname" else 0
    for other in attested:
        if not other.covers and key in form_key(other.text) and other.probability >= FOUND:
            return other.text
    for guess in guesses:
        if len(pieces := guess.candidate(region).text.split(DOT)) > 1:
            pieces[place] = part.text
            whole = DOT.join(pieces)
            return (
                to_traditional(whole)
                if not region and script_of(part.text) == "traditional"
                else whole
            )
    return None
