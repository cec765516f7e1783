"""From a Chinese form to its English original.

Each Latin name beside the form is judged by the forward ranker: how likely is this form for it?
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace

from termmine.answers import Answer, Candidate
from termmine.lang.chinese import form_key
from termmine.lang.glosses import Layout, glossed_runs
from termmine.lang.names import MAX_NAME_LENGTH, name_key
from termmine.mining.lookup import Miner
from termmine.mining.rank.candidates import candidate_of
from termmine.mining.search.budget import QueryBudget
from termmine.mining.search.state import SearchState
from termmine.mining.thresholds import FOUND
from termmine.question import Question
from termmine_adapters.protocol import Query, Snippet

_MOST_NAMES_JUDGED = 12
_MOST_PAGES = 3
#: The user vouches for the form's edges, which is most of what the ranker doubts.
_FOUND_BACKWARD = FOUND / 6


async def look_back(text: str, miner: Miner, budget: QueryBudget) -> Answer:
    snippets: dict[Snippet, str] = {}
    found: list[Candidate] = []
    sources = list(budget.sources)
    for page in range(_MOST_PAGES):
        for source in list(sources):
            purpose = f"page {page + 1}" if page else "the form alone"
            limit = miner.policy.results_a_query
            results = await budget.search(source, Query(text), purpose, limit=limit, page=page)
            snippets |= dict.fromkeys(results.snippets if results else (), source.name)
            if not (results and results.more):
                sources.remove(source)
        found = _judge(form_key(text), snippets, miner)
        if not sources or (found and found[0].probability >= FOUND):
            break
    reason = "found beside the form" if found else "no page sets a Latin name beside it"
    return budget.answer(text, found[: miner.top], reason)


def _judge(key: str, snippets: Mapping[Snippet, str], miner: Miner) -> list[Candidate]:
    closeness: Counter[str] = Counter()
    spellings: dict[str, Counter[str]] = defaultdict(Counter)
    for snippet in snippets:
        for name, weight in _names_beside(key, snippet):
            closeness[name_key(name)] += weight
            spellings[name_key(name)][name] += 1
    found = []
    for folded, _ in closeness.most_common(_MOST_NAMES_JUDGED):
        [(name, _)] = spellings[folded].most_common(1)
        state = SearchState(Question(name), miner.ranker)
        state.add((snippet for snippet in snippets if key in form_key(snippet.text)), "")
        for ranked in state.ranking.forms if state.ranking else ():
            if state.ranking and ranked.key == key and ranked.probability >= _FOUND_BACKWARD:
                form = candidate_of(state.ranking, ranked, snippets, None)
                found.append(replace(form, text=name, pinyin=None, region=None, covers=None))
    # Of the names that are all likely, the best attested goes first.
    return sorted(found, key=lambda c: (-round(c.probability, 1), -closeness[name_key(c.text)]))


def _names_beside(key: str, snippet: Snippet) -> Iterator[tuple[str, int]]:
    """Each Latin run beside the form, and its words, with a weight for how close they are."""
    if key not in form_key(snippet.text):
        return
    for run, window in glossed_runs(snippet.text):
        clause = form_key(snippet.text[window.start : window.end])
        if key in clause and len(run) <= MAX_NAME_LENGTH:
            touches = clause.startswith(key) if window.follows else clause.endswith(key)
            weight = 3 ** (Layout.APART - window.layout)
            yield run, weight * (1 + 3 * touches)
            if " " in run and "·" not in key and window.layout <= Layout.SEPARATED:
                yield from ((word, weight) for word in run.split() if word[0].isupper())
