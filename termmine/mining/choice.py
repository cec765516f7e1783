"""The last step: which form would this reader expect, given entries, snippets and guesses?

Each form is judged by one logistic regression, so its probability means the same whatever it
rests on. Several forms can be right.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import chain, zip_longest
from math import exp, log, log1p

from termmine.answers import MOST_EVIDENCE, Candidate, Contributions
from termmine.lang.chinese import bare_key, form_key, has_han, script_of
from termmine.lang.class_nouns import PEOPLE_NOUNS, without_division
from termmine.lang.folding import DOT
from termmine.lang.glosses import Layout
from termmine.lang.regions import Region
from termmine.lang.romanisation import looks_chinese
from termmine.lang.scripts import suits, to_traditional
from termmine.matching.text import MeasuredText
from termmine.mining.entries.columns import use_of
from termmine.mining.entries.ranking import weighed
from termmine.mining.rank.candidates import FOUND
from termmine.mining.search.state import SearchState
from termmine.models.transliterator import Composition

_WORTH_LISTING, _WORTH_RISKING, _LIKELY_SENSE = 0.05, 0.15, 0.2
GUESSES_WEIGHED = 5
#: A guess goes before a form with evidence only if it is this many times as likely.
EVIDENCE_COUNTS = 2


@dataclass(slots=True)
class Contender:
    """All that speaks for one form. The first of each list is the one that was ranked highest."""

    listed: list[Candidate] = field(default_factory=list)
    glossed: list[Candidate] = field(default_factory=list)
    guessed: list[Composition] = field(default_factory=list)

    @property
    def is_made_up(self) -> bool:
        """Whether it is only a guess, and not how the whole name is conventionally written."""
        ways = [form.provenance for guess in self.guessed[:1] for form in guess.guessed]
        return not (self.listed or self.glossed) and ways != ["convention"]

    @property
    def chances(self) -> dict[str, float]:
        """Each ranker's. Only the snippets' forms do not exclude each other."""
        return {
            "entry": sum(each.probability for each in self.listed),
            "gloss": max((each.probability for each in self.glossed), default=0),
            "guess": sum(each.probability for each in self.guessed),
        }


class Contest:
    def __init__(self, state: SearchState, guesses: Sequence[Composition]) -> None:
        self._state = state
        self._has_guesses = bool(guesses)
        self._region: Region = state.region or "cn"
        self.contenders: dict[str, Contender] = {}
        listed, glossed = state.listed(), state.candidates()
        for kind, own in (("listed", listed), ("glossed", glossed)):
            for candidate in own:
                whole = _whole(candidate, [*listed, *glossed], guesses, state.region)
                contender = self._contender(whole or candidate.text)
                getattr(contender, kind).append(replace(candidate, whole=whole))
        for place, guess in enumerate(guesses):
            # How many guesses are asked for must not change what is found.
            if place >= GUESSES_WEIGHED and bare_key(guess.text) in self.contenders:
                continue
            # The 帕提亚人 of the lists is the entries' 帕提亚.
            is_longer = guess.text.endswith(PEOPLE_NOUNS) and guess.text[:-1] in self.contenders
            self._contender(guess.text[:-1] if is_longer else guess.text).guessed.append(guess)

    def _contender(self, form: str) -> Contender:
        return self.contenders.setdefault(bare_key(form), Contender())

    def candidates(self, weights: Mapping[str, float]) -> list[Candidate]:
        """Likeliest first. Beside a form with evidence, no guess is worth listing."""
        judged = []
        for key in self.contenders:
            terms = weighed(self.columns(key), weights, "choice")
            shown = self.shown(key)
            earlier = (
                shown.contributions.columns
                if isinstance(shown.contributions, Contributions)
                else {}
            )
            chance = 1 / (1 + exp(-sum(terms.values())))
            judged.append(
                replace(shown, probability=chance, contributions=Contributions.of(earlier | terms))
            )
        judged = sorted(
            (c for c in judged if not self._is_a_jumble(c)), key=self._precedence, reverse=True
        )
        if judged and is_found(judged[0]):
            return [judged[0], *filter(_is_an_alternative, judged[1:])]
        return [c for c in judged if not c.evidence or c.probability >= _WORTH_LISTING]

    def _precedence(self, candidate: Candidate) -> float:
        if not has_han(candidate.text):
            # Keeping the Latin letters is what is left when nothing is found.
            return EVIDENCE_COUNTS * FOUND
        contender = self.contenders.get(bare_key(candidate.whole or candidate.text))
        counts = candidate.evidence and not (contender and self._is_respelt_here(contender))
        return candidate.probability * (EVIDENCE_COUNTS if counts else 1)

    def _is_a_jumble(self, guess: Candidate) -> bool:
        """Words translated one by one, or an East Asian name spelt, may be worse than no guess."""
        ways = [part.provenance for part in guess.parts]
        is_risky = ("translation" in ways and len(ways) > 1) or looks_chinese(self._state.name)
        return bool(ways) and is_risky and guess.probability < _WORTH_RISKING

    def shown(self, key: str) -> Candidate:
        """A whole name before a part of it, and a page's spelling before a dictionary's."""
        contender = self.contenders[key]
        attested = [*contender.glossed, *contender.listed]
        if not attested:
            return contender.guessed[0].candidate(self._state.region)
        attested.sort(key=lambda c: c.covers is not None and bool(contender.listed))
        same = [each for each in attested if bare_key(each.text) == bare_key(attested[0].text)]
        # Washington is 华盛顿, whether the city or the state is meant.
        first = same[0] if contender.glossed else min(same, key=_has_division)
        evidence = dict.fromkeys(
            e for turn in zip_longest(*(c.evidence for c in (first, *same))) for e in turn if e
        )
        sites = sum(
            own[0].sites for own in (contender.glossed, contender.listed) if own and own[0] in same
        )
        return replace(
            first, evidence=tuple(evidence)[:MOST_EVIDENCE], sites=max(sites, first.sites)
        )

    def columns(self, key: str) -> dict[str, float]:
        contender = self.contenders[key]
        own, is_attested = self._chances(contender), bool(contender.listed or contender.glossed)
        others = [
            each for other, each in self.contenders.items() if other != key and has_han(other)
        ]
        # That Bruce is 布鲁斯 and Lee 李 is no argument against 李小龙.
        others = [each for each in others if not (is_attested and each.is_made_up)]
        others = [each for each in others if not self._is_respelt_here(each)]
        rivals = {way: max((self._chances(each)[way] for each in others), default=0) for way in own}
        # What the form rests on decides how everything else about it counts.
        basis = "+".join(way for way in ("entry", "gloss") if own[way]) or "guess"
        if basis == "gloss" and (self._state.region or rivals["entry"]):
            basis = "foreign_gloss" if self._is_respelt_here(contender) else "contested_gloss"
        basis = basis if self._has_guesses else f"unguessed_{basis}"
        is_theirs = self._region != "cn" and any(c.region == self._region for c in contender.listed)
        columns = {basis: 1.0, "listed_for_the_region": is_theirs}
        for way, chance in own.items():
            columns[f"{basis}:{way}"] = _log_odds(chance) - _log_odds(0)
            # The entry ranker has weighed its own rivals. What is left is how sure it is of any.
            if way == "entry" and chance:
                columns[f"{basis}:any_entry"] = sum(
                    c.chances[way] for c in self.contenders.values()
                )
            else:
                columns[f"{basis}:rival_{way}"] = -log1p(0.02 - rivals[way])
            if way != "guess" or not is_attested:
                columns[f"{basis}:beaten_by_{way}"] = rivals[way] > chance
        details = chain(self._about_glosses(contender, rivals["entry"]), self._about_use(key))
        return (
            columns
            | {f"{basis}:{name}": value for name, value in details}
            | dict(self._about_the_guess(contender, basis))
        )

    def _chances(self, contender: Contender) -> dict[str, float]:
        """Another region's pages add nothing to an entry, for a reader who named a region."""
        glossed = contender.glossed[:1] if self._state.region and contender.listed else []
        is_ignored = any(map(self._is_from_elsewhere, glossed))
        return contender.chances | {"gloss": 0} if is_ignored else contender.chances

    def _is_from_elsewhere(self, glossed: Candidate) -> bool:
        in_script = any(suits(evidence.snippet, self._region) for evidence in glossed.evidence)
        is_elsewhere = glossed.region not in (None, self._region) or not in_script
        return is_elsewhere and not looks_chinese(self._state.name)

    def _is_respelt_here(self, contender: Contender) -> bool:
        """Whether only another region's pages have it, and each region spells such names itself."""
        if contender.listed or not contender.glossed or not self._state.region:
            return False
        first, models = contender.glossed[0], self._state.ranker.models
        if not self._is_from_elsewhere(first):
            return False
        return bool(MeasuredText(form_key(first.text), models).name_likeness[0].mean() > 0)

    def _about_glosses(self, contender: Contender, entry: float) -> Iterator[tuple[str, float]]:
        name = self._state.name
        for first in contender.glossed[:1]:
            alone = (
                m for m in self._state.mentions if m.is_whole_run and m.layout <= Layout.SEPARATED
            )
            is_alone = any(form_key(first.text) in form_key(m.snippet.text) for m in alone)
            yield "covers_a_part", first.covers is not None
            yield "in_own_region", first.region == self._region
            yield "from_elsewhere", self._is_from_elsewhere(first)
            yield "sites", log(first.sites)
            yield "of_one_word", " " not in name
            yield "of_a_term", name.islower()
            # Somebody called Moon says nothing against the moon.
            yield "only_in_longer_names", not is_alone and entry > 0

    @cached_property
    def _uses(self) -> dict[str, tuple[float, float]]:
        models = self._state.ranker.models
        return {key: use_of(key, self._region, models) for key in self.contenders}

    def _about_use(self, key: str) -> Iterator[tuple[str, float]]:
        uses = self._uses
        yield "use", uses[key][0] / 3
        for number, name in enumerate(("use_behind", "regional_use_behind")):
            yield name, max(uses[key][number] - max(own[number] for own in uses.values()), -3) / 2
        hits = {bare_key(form): log1p(count) for form, count in self._state.hits.items()}
        if key in hits:
            yield "hits", max(-3, min(hits[key] - sum(hits.values()) / len(hits), 3))

    def _about_the_guess(self, contender: Contender, basis: str) -> Iterator[tuple[str, float]]:
        forms = contender.guessed[0].guessed if contender.guessed else []
        group = "guess" if basis == "guess" else "agreeing_guess"
        for form in forms:
            yield f"{group}_by_{form.provenance}", 1
        if forms:
            yield f"{group}_parts", log(len(forms))
            is_regional = self._region != "cn" and all(form.regional for form in forms)
            yield f"{group}_is_regional", is_regional * contender.chances["guess"]


def _has_division(candidate: Candidate) -> bool:
    return without_division(form_key(candidate.text)) != form_key(candidate.text)


def _is_an_alternative(candidate: Candidate) -> bool:
    """A dictionary has many distant senses, so it takes more to list one of those."""
    least = _WORTH_LISTING if candidate.basis == "attested" else _LIKELY_SENSE
    return bool(candidate.evidence) and candidate.probability >= least


def is_found(candidate: Candidate) -> bool:
    return bool(candidate.evidence) and candidate.probability >= FOUND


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


def _log_odds(chance: float) -> float:
    """Scaled to about ±2 at the extremes."""
    chance = min(max(chance, 0.01), 0.998)
    return log(chance / (1 - chance)) / 3
