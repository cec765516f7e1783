"""The names that real documents hold, asked of `find` as a user would ask them."""

import asyncio
import re
from collections.abc import AsyncIterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from termmine.answers import Answer, Kind, as_kind
from termmine.evaluation.data import read_rows, reference_store
from termmine.evaluation.finding import miner_for
from termmine.evaluation.gold import GoldName
from termmine.evaluation.outcomes import SURE, Outcome, reliability_table, share
from termmine.evaluation.report import markdown_table
from termmine.lang.chinese import form_key
from termmine.lang.regions import REGIONS, Region
from termmine.mining.lookup import Miner
from termmine.mining.search.budget import DEFAULT_BUDGET, QueryBudget
from termmine.question import Question
from termmine_adapters.dictionary import DictionarySource
from termmine_adapters.index.source import IndexSource
from termmine_adapters.protocol import Source
from termmine_adapters.reference.source import ReferenceSource

#: Translators add these to a name or not, as they please.
_OPTIONAL_ENDING = re.compile("(地区|[州市省县郡邦河岛队])$")
_LISTS = "reference lists"


@dataclass(frozen=True, slots=True)
class DocumentName:
    """A name of a list in documents/, with the forms that are right for one region."""

    name: str
    forms: tuple[str, ...]
    region: Region = "cn"
    kind: Kind | None = None

    def accepts(self, form: str) -> bool:
        return _compared(form) in map(_compared, self.forms)


def _compared(form: str) -> str:
    return _OPTIONAL_ENDING.sub("", form_key(form))


def read_document_names(data: Path, name: str) -> list[DocumentName]:
    """From documents/NAME.tsv, whose `region` and `kind` columns are optional."""
    return [
        DocumentName(
            row["english"],
            tuple(row["accepted"].split("|")),
            next((each for each in REGIONS if each == row.get("region")), "cn"),
            as_kind(row.get("kind")),
        )
        for row in read_rows(data / "documents" / f"{name}.tsv", "english", "accepted")
    ]


async def first_answers(
    names: Sequence[DocumentName], miner: Miner, sources: Sequence[Source]
) -> list[tuple[bool, Answer]]:
    """Each answer, and whether its first form is right, be it a guess or not."""

    async def ask(gold: DocumentName) -> tuple[bool, Answer]:
        answer = await miner.look_up(
            Question(gold.name, gold.region), QueryBudget(sources, DEFAULT_BUDGET)
        )
        return any(gold.accepts(c.whole or c.text) for c in answer.candidates[:1]), answer

    return await asyncio.gather(*map(ask, names))


async def evaluate_documents(
    data: Path, split: str, indexes: Mapping[str, Path]
) -> AsyncIterator[str]:
    """With the built-in dictionary alone, and with each index or the reference lists beside it."""
    miner, dictionary = miner_for(), DictionarySource()
    famous, names = (read_document_names(data, each) for each in ("well-known", f"names.{split}"))
    kinds = sorted({name.kind for name in names if name.kind})
    setups: dict[str, list[Source]] = {"none": []}
    setups |= {label: [IndexSource(folder)] for label, folder in indexes.items()}
    if lists := reference_store(data):
        setups[_LISTS] = [ReferenceSource(lists)]
    rows, outcomes = [], []
    for label, pages in setups.items():
        known, read = [
            await first_answers(each, miner, [dictionary, *pages]) for each in (famous, names)
        ]
        by_region = (
            share(r for (r, _), n in zip(known, famous, strict=True) if n.region == each)
            for each in REGIONS
        )
        by_kind = (
            share(r for (r, _), n in zip(read, names, strict=True) if n.kind == each)
            for each in kinds
        )
        sure = [right for right, answer in read if answer.best and answer.best.probability >= SURE]
        rows.append(
            (label, *by_region, share(r for r, _ in read), *by_kind, f"{sum(sure)} of {len(sure)}")
        )
        outcomes += [] if pages else [_outcome(*each) for each in read]
    header = (
        "beside the dictionary",
        *(f"well known: {each}" for each in REGIONS),
        "documents",
        *kinds,
        f"found at {SURE} or more",
    )
    yield "## Documents\n\n" + markdown_table(header, rows)
    yield "## Documents' probabilities\n\n" + reliability_table(outcomes)
    if _LISTS in setups and split == "test":
        hard, rows = read_document_names(data, "xc-translate"), []
        for label in ("none", _LISTS):
            answers = await first_answers(hard, miner, [dictionary, *setups[label]])
            rows.append((label, share(right for right, _ in answers)))
        yield "## XC-Translate\n\n" + markdown_table((header[0], "right first"), rows)


def _outcome(right: bool, answer: Answer) -> Outcome:
    forms = [candidate.text for candidate in answer.candidates[:1]]
    gold = GoldName("documents", answer.name, tuple(forms * right))
    return Outcome(gold, forms, answer.candidates[0].probability if forms else 0)
