"""One whole look-up: gather what is cheap, gather more while there is doubt, and choose."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from termmine.answers import Answer, Candidate
from termmine.lang.chinese import bare_key
from termmine.lang.titles import without_titles
from termmine.lang.vocabulary import Vocabulary
from termmine.matching.words import ordinary_share, related_words
from termmine.mining.choice.chooser import choose
from termmine.mining.choice.support import Support, support_in, support_of
from termmine.mining.search.batching import Batches
from termmine.mining.search.budget import QueryBudget
from termmine.mining.search.engine import Policy, Search
from termmine.mining.search.methods import Ranker
from termmine.mining.search.state import SearchState
from termmine.mining.thresholds import FOUND, LIKELY, SURE
from termmine.mining.unglossed.search import SoundSearch
from termmine.mining.usage import count_use
from termmine.models.folder import DEFAULT_MODEL
from termmine.models.guesses.transliterator import Composition
from termmine.question import Question

#: It is the same however many are shown, so that `--top` cannot change what is found.
_GUESSES_WEIGHED = 10
_RELATED = "found through a related spelling"
_BY_SOUND = "found by its sound, in pages that lack the English"


class Miner:
    """Answers questions with one ranker and one policy. Its look-ups may run concurrently."""

    def __init__(self, ranker: Ranker, policy: Policy, top: int) -> None:
        self.ranker = ranker
        self.policy = policy
        self.top = top
        self.batches = Batches(ranker.models)

    async def look_up(self, question: Question, budget: QueryBudget) -> Answer:
        return await self.answer(SearchState(question, self.ranker), budget)

    async def answer(self, state: SearchState, budget: QueryBudget) -> Answer:
        remote = any(source.capabilities.remote for source in budget.sources)
        self.batches.remote_lookups += remote
        try:
            reason = await self.search(state, budget).run()
            support = await self.gather(state, budget)
            choice = choose(support, state)
            shown = await self._with_further_guesses(choice.candidates, state.question)
        finally:
            self.batches.remote_lookups -= remote
        related = {each.candidate.matched for each in support if "related" in each.traits}
        for best in shown[: choice.is_found]:
            reason = _RELATED if best.matched in related else reason if best.glossed else _BY_SOUND
        answer = budget.answer(state.question.name, shown * choice.is_found, reason)
        return replace(answer, candidates=tuple(shown[: self.top]), rules=choice.rules)

    def search(self, state: SearchState, budget: QueryBudget) -> Search:
        return Search(state, budget, self.policy, self.batches)

    async def gather(self, state: SearchState, budget: QueryBudget) -> list[Support]:
        """All the support, after a search. Each further way is tried only if it could matter."""
        question, support = state.question, list(support_in(state))
        attested = list(support)
        leads = {each.way: bare_key(each.candidate.text) for each in reversed(attested)}
        if len(set(leads.values())) > 1 or not _is_settled(attested, question, SURE):
            state.guesses = await self._guesses(question, _GUESSES_WEIGHED)
            support += support_of(state.guesses, state)
        if not any(each.candidate.probability >= FOUND for each in attested):
            support += await self._through_relatives(state, budget)
        if budget.with_text and self._is_spelt(question) and not _is_settled(support, question):
            sounds = await self.sound_search(state, budget)
            await sounds.run()
            support += sounds.support()
        if not (question.is_term or state.context):
            support += await count_use(support, budget)
        return support

    async def sound_search(self, state: SearchState, budget: QueryBudget) -> SoundSearch:
        bare = replace(state.question, name=state.question.bare_name)
        guesses = state.guesses or await self.batches.guess(bare, _GUESSES_WEIGHED, DEFAULT_MODEL)
        return SoundSearch(state, budget, guesses)

    async def _guesses(self, question: Question, top: int) -> list[Composition]:
        model = "syllable" if self.ranker.method.name == "syllable" else DEFAULT_MODEL
        return await self.batches.guess(question, top, model)

    async def _with_further_guesses(
        self, chosen: list[Candidate], question: Question
    ) -> list[Candidate]:
        """For a long list. They were not weighed, so they come last."""
        if self.top <= _GUESSES_WEIGHED or all(each.evidence for each in chosen):
            return chosen
        keys, least = {bare_key(each.text) for each in chosen}, chosen[-1].probability
        further = (
            replace(guess, probability=min(guess.probability, least)).candidate(question.region)
            for guess in await self._guesses(question, self.top)
        )
        return [*chosen, *(each for each in further if bare_key(each.text) not in keys)]

    def _is_spelt(self, question: Question) -> bool:
        """Whether pages could have the name by its sound, and this method looks for it there."""
        if not self.policy.expand or self.ranker.method.name != DEFAULT_MODEL:
            return False
        is_ordinary = ordinary_share(question.name, self.ranker.models.vocabulary) == 1
        is_meant = question.kind in ("work", "term") or (is_ordinary and question.kind != "person")
        return not (is_meant or question.is_term or question.is_acronym or question.is_chinese)

    async def _through_relatives(self, asked: SearchState, budget: QueryBudget) -> list[Support]:
        """From the first related spelling that has any."""
        name, vocabulary = asked.question.bare_name, self.ranker.models.vocabulary
        if vocabulary.is_a_people(name.lower()) or _is_seen_as_a_person(asked):
            return []
        question = replace(asked.question, context=asked.question.hint)
        for relative in _relatives(name, vocabulary):
            state = SearchState(replace(question, name=relative), self.ranker)
            await self.search(state, budget).open()
            # Julian is not derived from somebody called Julia.
            if " " not in name and _is_seen_as_a_person(state):
                continue
            if found := [each.through(relative) for each in support_in(state)]:
                return found
        return []


def _is_settled(support: Sequence[Support], question: Question, least: float = LIKELY) -> bool:
    """Whether the strongest evidence is this strong, of the whole name, and the reader's own."""
    attested = (each for each in support if each.candidate.evidence)
    best = max(attested, key=lambda each: each.candidate.probability, default=None)
    if best is None or best.candidate.probability < least or best.candidate.covers:
        return False
    is_own = question.readers in ("cn", best.candidate.region)
    return is_own and not best.traits.get("from_elsewhere")


def _relatives(name: str, vocabulary: Vocabulary) -> Iterator[str]:
    words, ordinary = name.split(), ordinary_share(name, vocabulary)
    if len(words) == 1:
        yield from related_words(name)
    bare = without_titles(name, doubtful_too=True)
    if bare != name and ordinary_share(bare, vocabulary) < 1:
        yield bare
    elif ordinary == 1 and not name.istitle():
        yield name.removesuffix("s") if name.endswith("s") else f"{name}s"
    elif len(words) == 2 and ordinary < 1:
        # East Asian and Hungarian names are written either way round.
        yield f"{words[1]} {words[0].rstrip(',')}"


def _is_seen_as_a_person(state: SearchState) -> bool:
    """Whether most glosses of a one-word name are parts of dotted full names."""
    clauses = state.ranking.spans.clauses.items if state.ranking else []
    dotted = {id(clause.mention) for clause in clauses if "·" in clause.text}
    return state.question.is_one_word and 2 * len(dotted) > len({id(c.mention) for c in clauses})
