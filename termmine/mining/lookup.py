"""One whole look-up: the search, the choice of a form, and if that fails, related words."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from termmine.answers import Answer, Candidate
from termmine.lang.chinese import bare_key
from termmine.lang.phrases import stays_latin
from termmine.lang.romanisation import looks_chinese
from termmine.lang.titles import without_titles
from termmine.lang.vocabulary import Vocabulary
from termmine.matching.words import ordinary_share, related_words
from termmine.mining.choice import Contest, is_found, outranks
from termmine.mining.contenders import GUESSES_WEIGHED
from termmine.mining.search.batching import Batches
from termmine.mining.search.budget import QueryBudget
from termmine.mining.search.engine import Policy, Search
from termmine.mining.search.methods import Ranker
from termmine.mining.search.state import SearchState
from termmine.mining.unglossed.merging import with_unglossed
from termmine.mining.unglossed.search import SoundSearch
from termmine.mining.usage import by_use
from termmine.models.folder import DEFAULT_MODEL
from termmine.question import Question

#: A related word may be another name altogether. No gold set measures this, so it is a judgement.
RELATED_WORD_DISCOUNT = 0.8
_MOST_RELATED_WORDS = 3
_RELATED = "found through a related spelling"
_BEYOND_DOUBT, _LEAVES_NO_DOUBT = 0.9, 0.5
_HEARD = "found by its sound, in pages that lack the English"
_SPELT = ("convention", "sound")
_GUESSES_HEARD = 10


class Miner:
    def __init__(self, ranker: Ranker, policy: Policy, top: int) -> None:
        self.ranker = ranker
        self.policy = policy
        self.top = top
        self.batches = Batches(ranker.models)

    async def look_up(self, question: Question, budget: QueryBudget) -> Answer:
        return await self.answer(SearchState(question, self.ranker), budget)

    async def answer(self, state: SearchState, budget: QueryBudget) -> Answer:
        name, region = state.name, state.region
        remote = any(source.capabilities.remote for source in budget.sources)
        self.batches.remote_lookups += remote
        try:
            reason = await self.search(state, budget).run()
            candidates = await self._candidates(state)
            if self._may_be_spelt_otherwise(state, candidates):
                related = await self._through_relatives(state, budget)
                if related and outranks(related[0], candidates):
                    candidates, reason = related, _RELATED
            if self._may_be_heard(state, candidates) and budget.with_text and self.policy.expand:
                sounds = await self.sound_search(state, budget)
                await sounds.run()
                candidates = with_unglossed(
                    candidates, sounds.candidates(state.question.neighbours)
                )
                reason = reason if all(c.glossed for c in candidates[:1]) else _HEARD
            if not (name.islower() or state.context):
                candidates = await by_use(candidates, budget, region)
        finally:
            self.batches.remote_lookups -= remote
        found = bool(candidates) and is_found(candidates[0])
        return replace(
            budget.answer(name, candidates * found, reason),
            candidates=tuple(candidates[: self.top]),
        )

    def search(self, state: SearchState, budget: QueryBudget) -> Search:
        return Search(state, budget, self.policy, self.batches)

    async def sound_search(self, state: SearchState, budget: QueryBudget) -> SoundSearch:
        bare = replace(state.question, name=state.question.bare_name)
        # A lone word is found only in one of its first few forms, which are known by now.
        guesses = state.guesses if " " not in state.name else None
        guesses = guesses or await self.batches.guess(bare, _GUESSES_HEARD, DEFAULT_MODEL)
        spelt = [g for g in guesses if all(f.provenance in _SPELT for f in g.guessed)]
        return SoundSearch(state, budget, spelt)

    async def contest(self, state: SearchState) -> Contest:
        if _is_beyond_doubt(state):
            return Contest(state, [])
        model = "syllable" if self.ranker.method.name == "syllable" else DEFAULT_MODEL
        top = max(self.top, GUESSES_WEIGHED)
        state.guesses = await self.batches.guess(state.question, top, model)
        return Contest(state, state.guesses)

    async def _candidates(self, state: SearchState) -> list[Candidate]:
        models = self.ranker.models
        is_term = state.name.islower() or ordinary_share(state.name, models.vocabulary) == 1
        # A term's guess comes from the translations that the span ranker has weighed already.
        # A Chinese name has characters of its own, which no guess knows and no region changes.
        is_beyond_guessing = (is_term and not state.region) or looks_chinese(state.name)
        if is_beyond_guessing and not state.listed() and (glossed := state.candidates()):
            return glossed
        return (await self.contest(state)).candidates(models.choice_weights)

    def _may_be_heard(self, state: SearchState, candidates: Sequence[Candidate]) -> bool:
        """Whether the name is one that Chinese spells, and what is known so far leaves doubt."""
        name, models = state.name, self.ranker.models
        is_spelt = not (name.islower() or stays_latin(name) or looks_chinese(name))
        if not is_spelt or (
            ordinary_share(name, models.vocabulary) == 1 and state.kind != "person"
        ):
            return False
        if self.ranker.method.name != DEFAULT_MODEL or state.kind in ("work", "term"):
            return False
        return not any(
            is_found(first)
            and first.probability >= _LEAVES_NO_DOUBT
            and not first.covers
            and state.region in (None, "cn", first.region)
            for first in candidates[:1]
        )

    def _may_be_spelt_otherwise(self, state: SearchState, candidates: Sequence[Candidate]) -> bool:
        is_a_people = self.ranker.models.vocabulary.is_a_people(state.name.lower())
        is_known = any(map(is_found, candidates)) or bool(state.listed())
        return not (is_known or is_a_people or _is_seen_as_a_person(state))

    async def _through_relatives(self, asked: SearchState, budget: QueryBudget) -> list[Candidate]:
        name = without_titles(asked.name)
        for relative in _relatives(name, self.ranker.models.vocabulary):
            state = SearchState(replace(asked.question, name=relative), self.ranker)
            await self.search(state, budget).open()
            # Julian is not derived from somebody called Julia.
            if not (state.entries or state.mentions) or (
                _is_seen_as_a_person(state) and " " not in name
            ):
                continue
            found = [
                replace(c, matched=relative, probability=c.probability * RELATED_WORD_DISCOUNT)
                for c in await self._candidates(state)
            ]
            if found and is_found(found[0]):
                return found
        return []


def _is_beyond_doubt(state: SearchState) -> bool:
    """Guessing takes longer than all the rest, and would change nothing here."""
    listed, glossed = state.listed(), state.candidates()
    if len({bare_key(own[0].text) for own in (listed, glossed) if own}) != 1:
        return False
    first = (listed or glossed)[0]
    is_regional = state.region in (None, first.region) or (bool(listed) and state.region == "cn")
    return first.probability >= _BEYOND_DOUBT and is_regional and not first.covers


def _relatives(name: str, vocabulary: Vocabulary) -> Iterator[str]:
    words, ordinary = name.split(), ordinary_share(name, vocabulary)
    if len(words) == 1:
        yield from related_words(name)[:_MOST_RELATED_WORDS]
    bare = without_titles(name, doubtful_too=True)
    if bare != name and ordinary_share(bare, vocabulary) < 1:
        yield bare
    elif ordinary > 0.5 and not name.istitle():
        yield name.removesuffix("s") if name.endswith("s") else f"{name}s"
    elif len(words) == 2 and ordinary < 1:
        # East Asian and Hungarian names are written either way round.
        yield f"{words[1]} {words[0].rstrip(',')}"


def _is_seen_as_a_person(state: SearchState) -> bool:
    """Whether most glosses of a one-word name are parts of dotted full names."""
    clauses = state.ranking.spans.clauses.items if state.ranking else []
    dotted = {id(clause.mention) for clause in clauses if "·" in clause.text}
    return " " not in state.name and 2 * len(dotted) > len({id(c.mention) for c in clauses})
