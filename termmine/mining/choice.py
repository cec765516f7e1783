"""The last step: which form would this reader expect, given entries, snippets and guesses?

Each form is judged by one logistic regression, so its probability means the same whatever it
rests on. Several forms can be right.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import chain
from math import exp, log, log1p

from termmine.answers import Candidate, Contributions
from termmine.lang.chinese import bare_key, has_han
from termmine.lang.regions import Region
from termmine.mining.contenders import Contender, gather
from termmine.mining.entries.columns import LISTED, use_of
from termmine.mining.entries.ranking import weighed
from termmine.mining.jumbles import is_a_jumble
from termmine.mining.objections import is_from_elsewhere, pages_glossing, raise_objections
from termmine.mining.rank.candidates import FOUND
from termmine.mining.search.state import SearchState
from termmine.models.guesses.transliterator import Composition

_WORTH_LISTING, _LIKELY_SENSE = 0.05, 0.2
#: A guess goes before a form with evidence only if it is this many times as likely.
EVIDENCE_COUNTS = 2
#: What a guess that spells or translates words counts, where a list has the whole name.
_PIECED_TOGETHER = 0.3
#: The chooser's labels are mostly spelt names, so it underrates a list's translated ones: on the
#: dev names, those that it puts at 0.2 to 0.3 are right over 0.4 of the time.
_UNOPPOSED = 0.25


class Contest:
    def __init__(self, state: SearchState, guesses: Sequence[Composition]) -> None:
        self._state = state
        self._models = state.ranker.models
        self._has_guesses = bool(guesses)
        self._region: Region = state.region or "cn"
        self.contenders = gather(state, guesses)
        raise_objections(self.contenders.values(), state)

    def candidates(self, weights: Mapping[str, float]) -> list[Candidate]:
        """Likeliest first. Beside a form with evidence, no guess is worth listing."""
        judged = {key: self._judged(key, weights) for key in self.contenders}
        name, vocabulary = self._state.name, self._models.vocabulary
        jumbles = [c.probability for c in judged.values() if is_a_jumble(name, c, vocabulary)]
        # What is less likely than a jumble is no better.
        least = max(jumbles, default=-1)
        keys = [
            k for k, c in judged.items() if c.evidence or c.probability > least or not has_han(k)
        ]
        keys.sort(key=lambda key: self._precedence(self.contenders[key], judged[key]), reverse=True)
        ranked = [judged[key] for key in keys]
        if ranked and self._is_the_lists_one_form(keys[0]):
            chance = ranked[0].probability
            ranked[0] = replace(ranked[0], probability=chance + _UNOPPOSED * (1 - chance) ** 2)
        if ranked and is_found(ranked[0]):
            return [ranked[0], *filter(_is_an_alternative, ranked[1:])]
        return [c for c in ranked if not c.evidence or c.probability >= _WORTH_LISTING]

    def _is_the_lists_one_form(self, key: str) -> bool:
        attested = [other for other, each in self.contenders.items() if each.is_attested]
        kinds = {entry.kind for entry in self._state.entries}
        return attested == [key] and "reference" in kinds and kinds.issubset(LISTED)

    def _judged(self, key: str, weights: Mapping[str, float]) -> Candidate:
        columns = self.columns(key)
        if "list" not in weights:
            # Models from before there were reference lists take them for any other entries.
            columns = {re.sub(r"\blist\b", "entry", name): each for name, each in columns.items()}
        terms, shown = weighed(columns, weights, "choice"), self.shown(key)
        own = shown.contributions
        earlier = own.columns if isinstance(own, Contributions) else {}
        chance = 1 / (1 + exp(-sum(terms.values())))
        return replace(shown, probability=chance, contributions=Contributions.of(earlier | terms))

    def _precedence(self, contender: Contender, candidate: Candidate) -> tuple[bool, float]:
        if not has_han(candidate.text):
            # Keeping the Latin letters is what is left when nothing is found.
            return True, EVIDENCE_COUNTS * FOUND
        counts = contender.is_attested and not contender.is_respelt_here
        worth: float = EVIDENCE_COUNTS if counts else 1
        if self._has_a_listed_whole and any(
            part.provenance != "convention" for part in candidate.parts
        ):
            worth *= _PIECED_TOGETHER
        return not contender.is_overruled, candidate.probability * worth

    @cached_property
    def _has_a_listed_whole(self) -> bool:
        is_listed = any(entry.kind == "reference" for entry in self._state.entries)
        return is_listed and " " in self._state.name

    def shown(self, key: str) -> Candidate:
        return self.contenders[key].shown(self._state.region)

    def columns(self, key: str) -> dict[str, float]:
        contender = self.contenders[key]
        own, is_attested = contender.chances, contender.is_attested or contender.is_overruled
        others = [
            each for other, each in self.contenders.items() if other != key and has_han(other)
        ]
        # That Bruce is 布鲁斯 and Lee 李 is no argument against 李小龙.
        others = [each for each in others if not (is_attested and each.is_made_up)]
        others = [each for each in others if not (each.is_overruled or each.is_respelt_here)]
        rivals = {way: max((each.chances[way] for each in others), default=0) for way in own}
        rows = {entry.url for entry in self._state.entries if entry.kind in LISTED}
        in_lists = [each.url in rows for listed in contender.listed for each in listed.evidence]
        # What the form rests on decides how everything else about it counts.
        basis = "+".join(way for way in ("entry", "gloss") if own[way]) or "guess"
        if contender.is_overruled:
            basis = f"{contender.objection}_gloss"
        elif basis == "entry" and all(in_lists):
            basis = "list"
        elif basis == "gloss" and contender.is_respelt_here:
            basis = "foreign_gloss"
        elif basis == "gloss" and (self._region != "cn" or rivals["entry"]):
            basis = "contested_gloss"
        basis = basis if self._has_guesses else f"unguessed_{basis}"
        is_theirs = self._region != "cn" and any(c.region == self._region for c in contender.listed)
        columns = {basis: 1.0, "listed_for_the_region": is_theirs}
        if any(in_lists) and basis != "list":
            columns |= {"in_lists": 1, "in_lists:entry": _log_odds(own["entry"])}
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

    def _about_glosses(self, contender: Contender, entry: float) -> Iterator[tuple[str, float]]:
        name = self._state.name
        for first in contender.glossed[:1] if contender.chances["gloss"] else ():
            yield "covers_a_part", first.covers is not None
            yield "in_own_region", first.region == self._region
            yield "from_elsewhere", is_from_elsewhere(first, self._state)
            yield "sites", log(first.sites)
            yield "of_one_word", " " not in name
            yield "of_a_term", name.islower()
            yield "only_in_longer_names", entry > 0 and not pages_glossing(first, self._state)

    @cached_property
    def _uses(self) -> dict[str, tuple[float, float]]:
        return {key: use_of(key, self._region, self._models) for key in self.contenders}

    @cached_property
    def _entry_in_use(self) -> float:
        """Kant is a town too, but 康德 is what running text has."""
        chances = ((c.chances["entry"], self._uses[k][0]) for k, c in self.contenders.items())
        return max(chance * min(use / 3, 1) for chance, use in chances)

    def _about_use(self, key: str) -> Iterator[tuple[str, float]]:
        uses = {
            k: use
            for k, use in self._uses.items()
            if k == key or not self.contenders[k].is_overruled
        }
        yield "use", uses[key][0] / 3
        for number, name in enumerate(("use_behind", "regional_use_behind")):
            yield name, max(uses[key][number] - max(own[number] for own in uses.values()), -3) / 2
        hits = {bare_key(form): log1p(count) for form, count in self._state.hits.items()}
        # Counts are nearly always of others' pages, so they must not give Hong Kong their form.
        marks = {each.region for c in self.contenders.values() for each in c.listed}
        if key in hits and (self._region != "hk" or marks <= {None, "hk"}):
            yield "hits", max(-3, min(hits[key] - sum(hits.values()) / len(hits), 3))

    def _about_the_guess(self, contender: Contender, basis: str) -> Iterator[tuple[str, float]]:
        forms = contender.guessed[0].guessed if contender.guessed else []
        group = "guess" if basis == "guess" else "agreeing_guess"
        for form in forms:
            yield f"{group}_by_{form.provenance}", 1
        if forms:
            is_regional = self._region != "cn" and all(form.regional for form in forms)
            is_against_use = basis == "guess" and not is_regional
            yield "guess_against_an_entry_in_use", is_against_use * self._entry_in_use
            yield f"{group}_parts", log(len(forms))
            yield f"{group}_is_regional", is_regional * contender.chances["guess"]


def _is_an_alternative(candidate: Candidate) -> bool:
    """A dictionary has many distant senses, so it takes more to list one of those."""
    least = _WORTH_LISTING if candidate.basis == "attested" else _LIKELY_SENSE
    return bool(candidate.evidence) and candidate.probability >= least


def is_found(candidate: Candidate) -> bool:
    return bool(candidate.evidence) and candidate.probability >= FOUND


def outranks(attested: Candidate, guesses: Sequence[Candidate]) -> bool:
    return all(guess.probability < EVIDENCE_COUNTS * attested.probability for guess in guesses)


def _log_odds(chance: float) -> float:
    """Scaled to about ±2 at the extremes."""
    chance = min(max(chance, 0.01), 0.998)
    return log(chance / (1 - chance)) / 3
