"""One whole look-up: the name as given, then words related to it, then a guess."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from termmine.answers import Answer, Candidate
from termmine.lang.names import without_honorifics
from termmine.lang.regions import Region
from termmine.matching.words import content_words, ordinary_share, related_words
from termmine.mining.rank.ranker import Weights
from termmine.mining.search.batching import Batches
from termmine.mining.search.budget import QueryBudget
from termmine.mining.search.context import Context
from termmine.mining.search.engine import Policy, Search
from termmine.mining.search.methods import Method
from termmine.mining.search.state import SearchState

#: A related word may be another name altogether. No answer key measures this, so it is a judgement.
RELATED_WORD_DISCOUNT = 0.8
_MOST_RELATED_WORDS = 3


@dataclass(frozen=True, slots=True)
class Miner:
    method: Method
    weights: Weights
    policy: Policy
    top: int
    batches: Batches = field(default_factory=Batches)

    async def look_up(
        self, name: str, budget: QueryBudget, region: Region | None = None, context: str = ""
    ) -> Answer:
        remote = any(source.capabilities.remote for source in budget.sources)
        self.batches.remote_lookups += remote
        try:
            return await self._look_up(name, budget, region, context)
        finally:
            self.batches.remote_lookups -= remote

    async def _look_up(
        self, name: str, budget: QueryBudget, region: Region | None, context: str
    ) -> Answer:
        bare = without_honorifics(name)
        search = self.search(name, budget, region, context)
        reason = await search.run()
        found = search.state.candidates()
        if not found and not _is_seen_as_a_person(search.state):
            found = await self._through_relatives(bare, budget, region, context)
            reason = "found through a related spelling" if found else reason
        answer = budget.answer(name, found[: self.top], reason)
        return answer if found else replace(answer, candidates=await self._guesses(bare, region))

    def search(
        self, name: str, budget: QueryBudget, region: Region | None = None, context: str = ""
    ) -> Search:
        state = SearchState(
            name, self.method, self.weights, region=region, context=Context(context)
        )
        return Search(state, budget, self.policy, self.batches)

    async def _through_relatives(
        self, name: str, budget: QueryBudget, region: Region | None, context: str
    ) -> list[Candidate]:
        for relative in _relatives(name):
            search = self.search(relative, budget, region, context)
            await search.open()
            state = search.state
            # Julian is not derived from somebody called Julia.
            if _is_seen_as_a_person(state):
                continue
            if found := state.candidates():
                return [
                    replace(c, matched=relative, probability=c.probability * RELATED_WORD_DISCOUNT)
                    for c in found
                ]
        return []

    async def _guesses(self, name: str, region: Region | None) -> tuple[Candidate, ...]:
        """A phrase of everyday words is translated, not spelt, so it gets none."""
        if len(content_words(name)) > 1 and ordinary_share(name) == 1 and not name.istitle():
            return ()
        model = "syllable" if self.method.name == "syllable" else "neural"
        return await self.batches.guess(name, region, self.top, model)


def _relatives(name: str) -> Iterator[str]:
    words = name.split()
    if len(words) == 1:
        yield from related_words(name)[:_MOST_RELATED_WORDS]
    if ordinary_share(name) > 0.5 and not name.istitle():
        yield name.removesuffix("s") if name.endswith("s") else f"{name}s"
    elif len(words) == 2 and ordinary_share(name) < 1:
        # East Asian and Hungarian names are written either way round.
        yield f"{words[1]} {words[0].rstrip(',')}"


def _is_seen_as_a_person(state: SearchState) -> bool:
    """Whether most glosses of a one-word name are parts of dotted full names."""
    clauses = state.ranking.spans.clauses.items if state.ranking else []
    dotted = {id(clause.mention) for clause in clauses if "·" in clause.text}
    return " " not in state.name and 2 * len(dotted) > len({id(c.mention) for c in clauses})
