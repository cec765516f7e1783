"""The tables for `find`, with an index of the pages as the only source."""

import re
from collections import Counter
from collections.abc import AsyncIterator, Sequence
from dataclasses import replace
from pathlib import Path
from random import Random

from termmine.evaluation.gold import GOLD_SETS, GoldName
from termmine.evaluation.outcomes import (
    Outcome,
    ask_all,
    calibration_error,
    margin,
    of_set,
    precision,
    recall,
    reliability_table,
    share,
)
from termmine.evaluation.report import markdown_table
from termmine.evaluation.restyling import STYLES, restyled
from termmine.lang.chinese import form_key
from termmine.lang.folding import DOTS, HAN
from termmine.lang.names import name_key
from termmine.lang.scripts import to_traditional
from termmine.mining.backward import look_back
from termmine.mining.discovery import discover
from termmine.mining.lookup import Miner
from termmine.mining.search.budget import DEFAULT_BUDGET, QueryBudget
from termmine.mining.search.engine import Policy
from termmine.mining.search.methods import METHODS, load_ranker
from termmine.mining.search.state import SearchState
from termmine.models.folder import chosen_models
from termmine.question import Question
from termmine_adapters.index.source import IndexSource
from termmine_adapters.protocol import Query, Source

_SURE = 0.95
_WEB_PAGE_SIZE = 10


def miner_for(method: str = "neural", policy: Policy | None = None) -> Miner:
    return Miner(load_ranker(chosen_models(), method), policy or Policy(), top=10)


async def evaluate_find(questions: Sequence[GoldName], folder: Path) -> AsyncIterator[str]:
    index = IndexSource(folder)
    outcomes = await ask_all(questions, miner_for(), index)
    yield "## Accuracy\n\n" + _accuracy(outcomes, await _back_within_three(questions, index))
    yield "## Calibration\n\n" + _calibration(outcomes)
    yield "## Errors\n\n" + _errors(outcomes)
    yield "## Baselines\n\n" + await _baselines(questions, outcomes, index)
    yield "## Other layouts\n\n" + await _layouts(questions, index)


async def evaluate_expansion(questions: Sequence[GoldName], folder: Path) -> AsyncIterator[str]:
    names = [question for question in questions if question.gold_set == "names"]
    settings = (
        ("glosses first", IndexSource(folder), Policy().results_a_query),
        ("BM25", IndexSource(folder, glosses_first=False), Policy().results_a_query),
        ("BM25", IndexSource(folder, glosses_first=False), _WEB_PAGE_SIZE),
    )
    rows = []
    for order, index, size in settings:
        policies = {
            "name alone, one query": Policy(expand=False, results_a_query=size, patience=0),
            "name alone, further pages": Policy(expand=False, results_a_query=size),
            "expanded": Policy(results_a_query=size),
            "expanded, whole budget": Policy(results_a_query=size, sure=2, patience=DEFAULT_BUDGET),
        }
        for method in METHODS:
            wanted = list(policies) if method == "neural" else list(policies)[::2]
            for label in wanted if method == "neural" or order == "BM25" else ():
                outcomes = await ask_all(names, miner_for(method, policies[label]), index)
                rows.append((order, size, method, label, *_paper_scores(outcomes)))
    header = ("order", "results", "model", "queries", "applicability", "precision", "recall", "F")
    yield "## Expansion\n\n" + markdown_table((*header, "queries a name"), rows)


async def evaluate_discovery(questions: Sequence[GoldName], folder: Path) -> AsyncIterator[str]:
    answers = discover(IndexSource(folder).passages(), miner_for().ranker)
    found = {name_key(answer.name): answer.candidates for answer in answers}
    outcomes = [Outcome(q, [c.text for c in found.get(name_key(q.name), ())]) for q in questions]
    rows = [(key, recall(of_set(outcomes, key), rank=5)) for key in GOLD_SETS[1:]]
    table = markdown_table(("key", "recovered"), rows)
    yield f"## Discovery\n\n{len(found):,} names discovered.\n\n{table}"


def _paper_scores(outcomes: Sequence[Outcome]) -> tuple[float, ...]:
    exact, complete = precision(outcomes), recall(outcomes)
    return (
        share(bool(outcome.forms) for outcome in outcomes if outcome.question.forms),
        exact,
        complete,
        2 * exact * complete / max(exact + complete, 1e-9),
        share(outcome.queries for outcome in outcomes),
    )


def _accuracy(outcomes: Sequence[Outcome], back: Sequence[bool]) -> str:
    names = of_set(outcomes, "names")
    measures = {
        "names: precision": [o.right for o in names if o.forms],
        "names: recall": [o.right for o in names if o.question.forms],
        "names: absent ones not found wrongly": [
            not o.forms or o.right for o in names if not o.question.forms
        ],
        "phrases: right first": [o.right for o in of_set(outcomes, "phrases")],
        "phrases, people: right first": [o.right for o in outcomes if o.question.label == "person"],
        "phrases, people: also counting a whole name whose surname is accepted": [
            o.right or any(o.question.accepts(form_key(f).split("·")[-1]) for f in o.forms[:1])
            for o in outcomes
            if o.question.label == "person"
        ],
        "terms: right first": [o.right for o in of_set(outcomes, "terms")],
        "phrases, `back`: English in the first three": back,
    }
    rows = [(k, share(v), margin(share(v), len(v)), len(v)) for k, v in measures.items()]
    costs = (f"{k} {share(o.queries for o in of_set(outcomes, k)):.2f}" for k in GOLD_SETS)
    table = markdown_table(("measure", "share", "± (95%)", "out of"), rows)
    return f"{table}\n\nQueries a name: {', '.join(costs)}."


async def _back_within_three(questions: Sequence[GoldName], index: Source) -> list[bool]:
    found = []
    for question in (question for question in questions if question.gold_set == "phrases"):
        answer = await look_back(
            question.forms[0], miner_for(), QueryBudget([index], DEFAULT_BUDGET)
        )
        found.append(name_key(question.name) in [name_key(c.text) for c in answer.candidates[:3]])
    return found


def _calibration(outcomes: Sequence[Outcome]) -> str:
    sure = [outcome for outcome in outcomes if outcome.probability >= _SURE]
    return (
        f"{reliability_table(outcomes)}\n\n"
        f"Expected calibration error: {calibration_error(outcomes):.3f}. "
        f"Of the {len(sure)} answers at {_SURE} or more, {precision(sure):.3f} are right."
    )


def _errors(outcomes: Sequence[Outcome]) -> str:
    counts = Counter((_error_kind(outcome), outcome.question.gold_set) for outcome in outcomes)
    kinds = sorted({kind for kind, _ in counts if kind})
    return markdown_table(
        ("kind", *GOLD_SETS), ([k, *(counts[k, key] for key in GOLD_SETS)] for k in kinds)
    )


def _error_kind(outcome: Outcome) -> str:
    if outcome.right or not (outcome.forms or outcome.question.forms):
        return ""
    if not outcome.forms:
        return "not found"
    if not outcome.question.forms:
        return "an answer for an absent name"
    given, accepted = form_key(outcome.forms[0]), list(map(form_key, outcome.question.forms))
    if any(form in given for form in accepted):
        return "too long"
    return "too short" if any(given in form for form in accepted) else "another form"


async def _baselines(
    questions: Sequence[GoldName], outcomes: Sequence[Outcome], index: Source
) -> str:
    runs = {"the run before the bracket": [await _bracket_baseline(q, index) for q in questions]}
    for method, label in (
        ("affix", "the affix score alone"),
        ("syllable", "Jiang's four features"),
    ):
        runs[f"{label} (`--model {method}`)"] = await ask_all(questions, miner_for(method), index)
    rows = [
        (label, precision(of_set(run, "names")), *(recall(of_set(run, key)) for key in GOLD_SETS))
        for label, run in (runs | {"the default": list(outcomes)}).items()
    ]
    return markdown_table(("ranker", "names: precision", "names: recall", *GOLD_SETS[1:]), rows)


async def _bracket_baseline(question: GoldName, index: Source) -> Outcome:
    """The commonest run of characters before a bracket that ends with the name."""
    run = f"[{HAN}]+" if question.gold_set == "names" else f"[{HAN}{DOTS}]+"
    gloss = re.compile(rf"({run})\s*[（(][^（()）]*\b{re.escape(question.name)}\s*[）)]")
    results = await index.search(Query(question.name), limit=Policy().results_a_query)
    runs = Counter(found for snippet in results.snippets for found in gloss.findall(snippet.text))
    return Outcome(question, [form for form, _ in runs.most_common(1)])


async def _layouts(questions: Sequence[GoldName], index: Source) -> str:
    """One gloss of each name, rewritten in each style and in Traditional characters."""
    miner, random = miner_for(), Random(0)
    runs: dict[str, list[Outcome]] = {style: [] for style in STYLES}
    for question in questions:
        snippets = (await index.search(Query(question.name), limit=4)).snippets
        for style, run in runs.items():
            for snippet in list(restyled(question, snippets, style, random))[:1]:
                state = SearchState(Question(question.name), miner.ranker)
                state.add([replace(snippet, text=to_traditional(snippet.text))], "")
                run.append(Outcome(question, [form.text for form in state.candidates()]))
    rows = [
        (style, *(recall(of_set(run, key)) for key in GOLD_SETS)) for style, run in runs.items()
    ]
    return markdown_table(("layout", *GOLD_SETS), rows)


TABLES = {"find": evaluate_find, "expansion": evaluate_expansion, "discovery": evaluate_discovery}
