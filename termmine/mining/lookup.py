"""One whole look-up: the name as given, then words related to it, then a guess."""

from collections.abc import Iterator
from dataclasses import replace

from termmine.answers import Answer, Candidate
from termmine.lang.regions import Region
from termmine.lang.titles import without_titles
from termmine.lang.vocabulary import Vocabulary
from termmine.matching.words import content_words, ordinary_share, related_words
from termmine.mining.search.batching import Batches
from termmine.mining.search.budget import QueryBudget
from termmine.mining.search.engine import Policy, Search
from termmine.mining.search.methods import Ranker
from termmine.mining.search.state import SearchState

#: A related word may be another name altogether. No gold set measures this, so it is a judgement.
RELATED_WORD_DISCOUNT = 0.8
_MOST_RELATED_WORDS = 3


class Miner:
    def __init__(self, ranker: Ranker, policy: Policy, top: int) -> None:
        self.ranker = ranker
        self.policy = policy
        self.top = top
        self.batches = Batches(ranker.models)

    async def look_up(
        self, name: str, budget: QueryBudget, region: Region | None = None, context: str = ""
    ) -> Answer:
        remote = any(source.capabilities.remote for source in budget.sources)
        self.batches.remote_lookups += remote
        try:
            search = self.search(name, budget, region, context)
            reason = await search.run()
            found = search.state.candidates()
            if not found and not _is_seen_as_a_person(search.state):
                found = await self._through_relatives(name, budget, region, context)
                reason = "found through a related spelling" if found else reason
            guesses = () if found else await self._guesses(name, region)
        finally:
            self.batches.remote_lookups -= remote
        answer = budget.answer(name, found[: self.top], reason)
        return replace(answer, candidates=answer.candidates or guesses)

    def search(
        self, name: str, budget: QueryBudget, region: Region | None = None, context: str = ""
    ) -> Search:
        state = SearchState(name, self.ranker, region, context)
        return Search(state, budget, self.policy, self.batches)

    async def _through_relatives(
        self, name: str, budget: QueryBudget, region: Region | None, context: str
    ) -> list[Candidate]:
        for relative in _relatives(without_titles(name), self.ranker.models.vocabulary):
            search = self.search(relative, budget, region, context)
            await search.open()
            # Julian is not derived from somebody called Julia.
            if _is_seen_as_a_person(search.state) and " " not in without_titles(name):
                continue
            if found := search.state.candidates():
                return [
                    replace(c, matched=relative, probability=c.probability * RELATED_WORD_DISCOUNT)
                    for c in found
                ]
        return []

    async def _guesses(self, name: str, region: Region | None) -> tuple[Candidate, ...]:
        """A phrase of everyday words is translated, not spelt, so it gets none."""
        is_ordinary = ordinary_share(name, self.ranker.models.vocabulary) == 1
        if len(content_words(name)) > 1 and is_ordinary and not name.istitle():
            return ()
        model = "syllable" if self.ranker.method.name == "syllable" else "neural"
        return await self.batches.guess(name, region, self.top, model)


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
