"""Finding and verifying people's names in pages from which the English has been removed."""

import asyncio
import gzip
import json
import re
from collections.abc import AsyncIterator, Sequence
from pathlib import Path
from random import Random

from termmine.errors import InputError
from termmine.evaluation.data import lasting_folder
from termmine.evaluation.finding import miner_for
from termmine.evaluation.gold import PROSE_PAGES, WEB_PAGES, GoldName, read_gold_names
from termmine.evaluation.outcomes import ask_all, precision, recall, reliability_table, share
from termmine.evaluation.report import markdown_table
from termmine.lang.chinese import form_key, with_one_dot
from termmine.lang.folding import DOT, LATIN, fold_chinese
from termmine.mining.search.budget import DEFAULT_BUDGET, QueryBudget
from termmine.mining.search.state import SearchState
from termmine.mining.verification import verify_form
from termmine.models.folder import chosen_models
from termmine.models.guesses.transliterator import transliterate
from termmine.question import Question
from termmine_adapters.corpus.page import Page
from termmine_adapters.index.source import IndexSource
from termmine_adapters.index.writer import IndexWriter

_GUESSES = 3
_VERDICTS = ("usual", "attested", "unattested")
_GLOSS = re.compile(rf"\s?[(（][^()（）{LATIN}]{{0,80}}+[{LATIN}][^()（）]{{0,200}}+[)）]")
_LATIN_WORDS = re.compile(rf"[{LATIN}][{LATIN} .'’-]*+")


def without_english(text: str) -> str:
    return _LATIN_WORDS.sub("", _GLOSS.sub("", text))


def unglossed_index(data: Path) -> IndexSource:
    """Of the pages of prose or, in a data folder that has none set apart, of all its pages."""
    prose = [data / path for path in PROSE_PAGES if (data / path).exists()]
    if not (paths := prose or sorted(data.glob(WEB_PAGES))):
        raise InputError(f"the pages {data / WEB_PAGES} are missing")
    folder = lasting_folder()
    with IndexWriter(folder) as writer:
        for path in paths:
            with gzip.open(path) if path.suffix == ".gz" else path.open("rb") as lines:
                for page in map(json.loads, lines):
                    title, text = without_english(page.get("title", "")), page["text"]
                    writer.add(Page(page["url"], title, without_english(text)))
    return IndexSource(folder)


def people_still_there(data: Path, index: IndexSource, *splits: str) -> list[GoldName]:
    """The two-word people of the phrases whose dotted form the pages still have."""
    text = _all_text(index)
    return [
        gold
        for gold in read_gold_names(data, *splits)
        if gold.label == "person" and len(gold.name.split()) == 2
        if any(_is_there(form, text) for form in gold.forms)
    ]


def invented_people(real: Sequence[GoldName], seed: int = 0) -> list[GoldName]:
    """Each has one person's given name and another's surname."""
    surnames = [gold.name.split()[1] for gold in real]
    Random(seed).shuffle(surnames)
    names = (
        f"{gold.name.split()[0]} {surname}" for gold, surname in zip(real, surnames, strict=True)
    )
    known = {gold.name for gold in real}
    return [GoldName("invented", name, ()) for name in names if name not in known]


async def evaluate_unglossed(data: Path, split: str, index: IndexSource) -> AsyncIterator[str]:
    miner, real = miner_for(), people_still_there(data, index, split)
    found, invented = [await ask_all(each, miner, index) for each in (real, invented_people(real))]
    whole = share(DOT in "".join(outcome.forms[:1]) for outcome in invented)
    header = ("people", "recall", "precision", "invented people found whole", "queries a name")
    row = (len(real), recall(found), precision(found), whole, share(o.queries for o in found))
    yield "## Pages without the English\n\n" + markdown_table(header, [row])
    yield "## Their probabilities\n\n" + reliability_table([*found, *invented])
    text, rows = _all_text(index), []
    guessed = transliterate(
        chosen_models(), [gold.name for gold in real], region="cn", top=_GUESSES
    )
    proposals = {
        "real": [(g.name, next(f for f in g.forms if _is_there(f, text))) for g in real],
        "guesses that the pages lack": [
            (gold.name, guess.text)
            for gold, answer in zip(real, guessed, strict=True)
            for guess in answer.candidates
            if guess.text not in text
        ],
    }
    for label, pairs in proposals.items():
        checks = (
            verify_form(
                form,
                SearchState(Question(name), miner.ranker),
                miner,
                QueryBudget([index], DEFAULT_BUDGET),
            )
            for name, form in pairs
        )
        verdicts = [each.verdict for each in await asyncio.gather(*checks)]
        rows.append(
            (label, len(pairs), *(share(v == each for v in verdicts) for each in _VERDICTS))
        )
    yield "## Verifying\n\n" + markdown_table(("forms", "rows", *_VERDICTS), rows)


def _all_text(index: IndexSource) -> str:
    return fold_chinese(with_one_dot("\n".join(passage.text for passage in index.passages())))


def _is_there(form: str, text: str) -> bool:
    return DOT in form_key(form) and form_key(form) in text
