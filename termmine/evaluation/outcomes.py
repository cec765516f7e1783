"""Running `find` over gold names, and scoring what it said."""

import asyncio
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from termmine.evaluation.gold import GoldName
from termmine.evaluation.report import markdown_table
from termmine.mining.lookup import Miner
from termmine.mining.search.budget import DEFAULT_BUDGET, QueryBudget
from termmine.question import Question
from termmine_adapters.protocol import Source

#: The probability from which a found answer is meant to need no checking.
SURE = 0.9
_BATCH = 64
_BINS = 10


@dataclass(frozen=True, slots=True)
class Outcome:
    """What `find` gave for one gold name."""

    question: GoldName
    #: The forms given, best first; none if the name was not found.
    forms: Sequence[str]
    probability: float = 0
    queries: int = 0

    @property
    def right(self) -> bool:
        return self.right_within(1)

    def right_within(self, rank: int) -> bool:
        return any(map(self.question.accepts, self.forms[:rank]))


async def ask_all(questions: Sequence[GoldName], miner: Miner, source: Source) -> list[Outcome]:
    async def ask(question: GoldName) -> Outcome:
        answer = await miner.look_up(Question(question.name), QueryBudget([source], DEFAULT_BUDGET))
        forms = [candidate.text for candidate in answer.candidates if answer.best]
        return Outcome(
            question, forms, answer.best.probability if answer.best else 0, answer.queries
        )

    outcomes: list[Outcome] = []
    for start in range(0, len(questions), _BATCH):
        outcomes += await asyncio.gather(*map(ask, questions[start : start + _BATCH]))
    return outcomes


def share(flags: Iterable[float]) -> float:
    values = list(flags)
    return sum(values) / max(1, len(values))


def of_set(outcomes: Iterable[Outcome], gold_set: str) -> list[Outcome]:
    return [outcome for outcome in outcomes if outcome.question.gold_set == gold_set]


def precision(outcomes: Iterable[Outcome]) -> float:
    return share(outcome.right for outcome in outcomes if outcome.forms)


def recall(outcomes: Iterable[Outcome], rank: int = 1) -> float:
    """Right answers over the questions that have one."""
    return share(outcome.right_within(rank) for outcome in outcomes if outcome.question.forms)


def reliability(outcomes: Iterable[Outcome]) -> list[tuple[float, int, float, float]]:
    """For each tenth of the scale: its floor, its answers, their mean probability and accuracy."""
    bins: dict[int, list[Outcome]] = {}
    for outcome in outcomes:
        if outcome.forms:
            bins.setdefault(min(int(outcome.probability * _BINS), _BINS - 1), []).append(outcome)
    return [
        (number / _BINS, len(own), share(o.probability for o in own), precision(own))
        for number, own in sorted(bins.items())
    ]


def reliability_table(outcomes: Iterable[Outcome]) -> str:
    rows = [(f"{floor:.1f}", *rest) for floor, *rest in reliability(outcomes)]
    return markdown_table(("from", "answers", "mean probability", "right"), rows)


def calibration_error(outcomes: Iterable[Outcome]) -> float:
    _, sizes, claimed, right = np.array(reliability(outcomes)).T
    return float(np.average(abs(claimed - right), weights=sizes))


def margin(value: float, size: int) -> float:
    """Half the width of a share's 95% interval."""
    return float(1.96 * np.sqrt(value * (1 - value) / max(1, size)))
