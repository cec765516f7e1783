"""One run of a harvest: search for the names that are due, and store each answer as it comes."""

import asyncio
from collections import Counter, deque
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import Protocol, TypedDict, Unpack

from termmine.answers import Answer, Kind
from termmine.errors import InputError
from termmine.jobs.progress import Progress, abandon, until_cancelled, while_wanted
from termmine.lang.genders import Gender
from termmine.lang.regions import Region
from termmine.lexicon.entries import Origin
from termmine.lexicon.store import Lexicon

#: Names in flight at once, for each process that searches.
CONCURRENCY = 4
#: After this many errors in a row the sources are taken to be down, and the run ends.
MAX_ERRORS_IN_A_ROW = 20
#: How many new names, and how many causes of failure, a summary spells out.
MAX_LISTED = 20
_DISCOVERED_A_TRANSACTION = 500


class Hints(TypedDict, total=False):
    """What a document shows of a name, as `Finder.find` takes it."""

    kind: Kind | None
    gender: Gender | None
    context: str
    neighbours: Sequence[str]


class Searcher(Protocol):
    """A `Finder`, here or on other machines."""

    @property
    def max_queries(self) -> int: ...

    async def find(self, name: str, **hints: Unpack[Hints]) -> Answer: ...


@dataclass(slots=True)
class Summary:
    """What a run of a harvest did."""

    #: By `COUNTS`.
    counts: Counter[str] = field(default_factory=Counter)
    #: Name, earlier form and present form: every changed name, and the first new ones.
    changes: list[tuple[str, str | None, str | None]] = field(default_factory=list)
    failures: Counter[str] = field(default_factory=Counter)
    #: Why names were left for a later run.
    stopped: str = ""
    #: What the user could do for better answers.
    advice: set[str] = field(default_factory=set)

    COUNTS = (
        *("new", "changed", "unchanged", "not_found", "failed"),
        *("up_to_date", "waiting", "imported", "queries"),
    )

    def sentence(self) -> str:
        kinds = [kind for kind in self.COUNTS if self.counts[kind] and kind != "queries"]
        names = ", ".join(f"{self.counts[k]} {k.replace('_', ' ')}" for k in kinds) or "none"
        ending = f" Stopped early: {self.stopped}." if self.stopped else ""
        return f"Names: {names}. Queries: {self.counts['queries']}.{ending}"

    def record(self) -> dict[str, object]:
        fields = ("name", "before", "after")
        return {name: self.counts[name] for name in self.COUNTS} | {
            "stopped": self.stopped or None,
            "changes": [dict(zip(fields, change, strict=True)) for change in self.changes],
            "failures": dict(self.failures),
        }


@dataclass(slots=True)
class Harvest:
    """One run of a harvest, and the lexicon's one writer while it lasts."""

    lexicon: Lexicon
    region: Region | None = None
    #: Stands for the sources, so that a change of sources makes earlier searches stale.
    setup: str = ""
    progress: Progress = field(default_factory=Progress)
    summary: Summary = field(default_factory=Summary)
    #: Of the names that come from documents.
    hints: Mapping[str, Hints] = field(default_factory=dict)

    async def search(
        self,
        names: Sequence[str],
        searcher: Searcher,
        *,
        budget: int | None = None,
        concurrency: int = CONCURRENCY,
    ) -> None:
        """Searches for the names in order, for as long as `budget` queries allow."""
        if budget is not None and budget < searcher.max_queries:
            raise InputError(
                f"one name may take {searcher.max_queries} queries, which is more than --budget;"
                " raise it, or lower --max-queries"
            )
        waiting = deque(names)
        running: set[asyncio.Task[Answer]] = set()
        errors_in_a_row = 0

        def may_start() -> bool:
            # Each name in flight holds its whole allowance, so the budget cannot be overrun.
            most = self.summary.counts["queries"] + (len(running) + 1) * searcher.max_queries
            is_affordable = budget is None or most <= budget
            is_wanted = errors_in_a_row < MAX_ERRORS_IN_A_ROW and not self.progress.is_cancelled
            return is_affordable and is_wanted

        async def search_all() -> None:
            nonlocal errors_in_a_row
            while True:
                while waiting and len(running) < concurrency and may_start():
                    name = waiting.popleft()
                    running.add(
                        asyncio.create_task(searcher.find(name, **self.hints.get(name, {})))
                    )
                stored = len(names) - len(waiting) - len(running)
                self.progress.report("searched", stored, len(names))
                if not running:
                    return
                done, _ = await asyncio.wait(running, return_when=asyncio.FIRST_COMPLETED)
                for task in done:
                    running.remove(task)
                    answer = task.result()
                    errors_in_a_row = errors_in_a_row + 1 if answer.status == "error" else 0
                    self._store(answer, "search")

        try:
            await until_cancelled(self.progress, search_all())
        finally:
            await abandon(running)
        # An answer may have come in the same moment as the cancelling.
        answered = [task for task in running if not (task.cancelled() or task.exception())]
        for task in answered:
            self._store(task.result(), "search")
        if left := len(waiting) + len(running) - len(answered):
            is_down = errors_in_a_row >= MAX_ERRORS_IN_A_ROW
            self.summary.stopped = "the sources keep failing" if is_down else "the budget is spent"
            self.summary.counts["waiting"] = left

    def store_discovered(self, answers: Iterable[Answer]) -> None:
        found = (answer for answer in while_wanted(self.progress, answers) if answer.best)
        # Mining happens between transactions, where it keeps no one else from writing.
        while batch := list(islice(found, _DISCOVERED_A_TRANSACTION)):
            with self.lexicon.writing(durable=False):
                for answer in batch:
                    self._store(answer, "corpus")

    def report_present_forms(self) -> None:
        """The cast may have respelt a form that was found, or set it aside for a guess."""
        present = (
            (name, before, self.lexicon.entry(name, self.region))
            for name, before, _ in self.summary.changes
        )
        self.summary.changes = [
            (name, before, entry.form)
            for name, before, entry in present
            if entry and entry.form != before and (before or not entry.is_a_guess)
        ]

    def _store(self, answer: Answer, origin: Origin) -> None:
        update = self.lexicon.store(answer, self.region, origin=origin, setup=self.setup)
        summary = self.summary
        summary.counts.update({update.change: 1, "queries": answer.queries})
        summary.advice.update(answer.advice)
        is_listed = update.change == "new" and summary.counts["new"] <= MAX_LISTED
        if is_listed or update.change == "changed":
            summary.changes.append((answer.name, update.before, update.after))
        cause = update.failure
        if cause and (cause in summary.failures or len(summary.failures) < MAX_LISTED):
            summary.failures[cause] += 1
