"""Auditing a form that somebody proposes for a name."""

from collections.abc import Iterable

from termmine.answers import Answer, Candidate, Evidence, Verdict, Verification
from termmine.lang.chinese import bare_key, form_key
from termmine.lang.folding import DOT
from termmine.mining.lookup import Miner
from termmine.mining.search.budget import QueryBudget
from termmine.mining.search.state import SearchState
from termmine_adapters.protocol import Query

#: The queries that are kept back from the look-up, for each source, to ask about the form.
_OWN_QUERIES = 2


async def verify_form(
    form: str, state: SearchState, miner: Miner, budget: QueryBudget
) -> Verification:
    reserved = min(_OWN_QUERIES * len(budget.with_text), budget.left // 2)
    budget.left -= reserved
    answer = await miner.answer(state, budget)
    budget.left += reserved
    budget.settled.clear()
    best = answer.best

    def judged(verdict: Verdict, evidence: Iterable[Evidence]) -> Verification:
        failures = budget.answer(state.question.name, (), "").failures
        verdict = "error" if verdict == "unattested" and failures else verdict
        usual = form if verdict == "usual" else best and (best.whole or best.text)
        reason = "; ".join(f"{each.source}: {each.reason}" for each in failures)
        return Verification(
            state.question.name, form, verdict, usual or None, tuple(evidence), reason, answer
        )

    if best and bare_key(form) in (bare_key(best.text), bare_key(best.whole or best.text)):
        return judged("usual", best.evidence)
    if own := await _in_use(form, answer, state, miner, budget):
        return judged("attested" if best else "usual", own.evidence)
    return judged("unattested", best.evidence if best else ())


async def _in_use(
    form: str, answer: Answer, state: SearchState, miner: Miner, budget: QueryBudget
) -> Candidate | None:
    """That pages hold the characters is not enough: they must stand for this name."""
    key = form_key(form)
    if own := _among(key, (*answer.candidates, *state.listed(), *state.candidates())):
        return own
    if answer.best and form_key(answer.best.text).endswith(DOT + key):
        return answer.best
    sounds = await miner.sound_search(state, budget)
    for source in budget.with_text:
        await sounds.ask(source, key)
    if heard := sounds.proposed(key):
        return heard
    if not (evidence := sounds.evidence_for(key)):
        return None
    for guess in answer.candidates:
        if form_key(guess.text) == key and any(p.provenance == "translation" for p in guess.parts):
            return Candidate(form, guess.probability, "attested", evidence, glossed=False)
    # The look-up may have stopped before it reached the pages that gloss this form.
    query = Query(state.question.bare_name, (key,))
    for source in budget.with_text if state.mentions else ():
        if results := await budget.search(source, query, "with the form", limit=20):
            state.add_results(results, source.name)
    return _among(key, state.candidates())


def _among(key: str, candidates: Iterable[Candidate]) -> Candidate | None:
    return next((c for c in candidates if c.evidence and bare_key(c.text) == bare_key(key)), None)
