"""The tables for translations/: `find` given the names alone, and `harvest` given the text."""

import asyncio
import tempfile
from collections.abc import AsyncIterator, Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from termmine.answers import Answer
from termmine.api import Finder
from termmine.evaluation.data import read_rows
from termmine.evaluation.harvests import harvested
from termmine.evaluation.outcomes import SURE, share
from termmine.evaluation.report import markdown_table
from termmine.evaluation.translations import (
    MARKS,
    TranslatedName,
    mark,
    read_english,
    read_translated_names,
    translated_sets,
)
from termmine.lang.names import name_key
from termmine.lexicon.entries import Entry

_HEADER = ("", "names", *MARKS, "with evidence", f"found at {SURE} or more", "of those, right")
_KINDS = {
    "people": ("person",),
    "places": ("place",),
    "organisations": ("organisation",),
    "works and others": ("work", "term", "other"),
}


@dataclass(frozen=True, slots=True)
class FirstForm:
    """What a command put first for a name, be it a guess or not."""

    text: str = ""
    has_evidence: bool = False
    probability: float = 0

    @property
    def is_sure(self) -> bool:
        return self.has_evidence and self.probability >= SURE


#: Each name of a split, with what it got.
Answered = Sequence[tuple[TranslatedName, FirstForm]]


def name_groups(data: Path) -> dict[str, Callable[[TranslatedName], bool]]:
    """The parts of a key that are reported on, each with the test for its names."""

    def of_kinds(kinds: Sequence[str]) -> Callable[[TranslatedName], bool]:
        return lambda name: name.kind in kinds

    has_train = (data / "translations" / "train").is_dir()
    seen = {name_key(n.english) for n in read_translated_names(data, "train")} if has_train else ()
    return {
        "all": lambda _: True,
        **{label: of_kinds(kinds) for label, kinds in _KINDS.items()},
        "in train": lambda name: name_key(name.english) in seen,
        "not in train": lambda name: name_key(name.english) not in seen,
    }


def mark_shares(answered: Answered) -> dict[str, float]:
    marks = [mark(name, first.text) for name, first in answered]
    return {each: share(given == each for given in marks) for each in MARKS}


def evidence_share(answered: Answered) -> float:
    return share(first.has_evidence for _, first in answered)


def sure_ones(answered: Answered) -> Answered:
    return [(name, first) for name, first in answered if first.is_sure]


def write_document(data: Path, split: str, test_set: str, folder: Path) -> Path:
    """A set's English, a segment a paragraph."""
    path = folder / f"{test_set}.txt"
    path.write_text("\n\n".join(read_english(data, split, test_set).values()), "utf-8")
    return path


def in_the_lexicon(names: Iterable[TranslatedName], entries: Mapping[str, FirstForm]) -> Answered:
    """A name has the entry that is written as it is, or else one with its key, or else nothing."""
    by_key = {name_key(english): first for english, first in entries.items()}
    return [
        (name, entries.get(name.english) or by_key.get(name_key(name.english), FirstForm()))
        for name in names
    ]


async def evaluate_translations(data: Path, split: str, index: Path | None) -> AsyncIterator[str]:
    """With the built-in sources, offline; and if there is an `index`, with that beside them."""
    names, groups = read_translated_names(data, split), name_groups(data)
    runs = {"`find`, given the names alone": await _found(names, [])}
    if index:
        runs["`find`, with the index too"] = await _found(names, [f"index:{index}"])
    # A harvest runs an event loop of its own.
    runs["`harvest` of the text"] = await asyncio.to_thread(list, _harvested(data, split, names))
    if proposed := _proposed(data, split, names):
        runs["A language model's proposals"] = proposed
    for title, answered in runs.items():
        rows = []
        for label, has in groups.items():
            if own := [each for each in answered if has(each[0])]:
                sure = sure_ones(own)
                right = mark_shares(sure)["right"] if sure else None
                marks = mark_shares(own).values()
                rows.append((label, len(own), *marks, evidence_share(own), len(sure), right))
        yield f"## {title}\n\n{markdown_table(_HEADER, rows)}"


async def _found(names: Sequence[TranslatedName], more_sources: Sequence[str]) -> Answered:
    async with Finder(["dictionary", *more_sources], region="cn", offline=True) as finder:
        answers = [each async for each in finder.find_many([name.english for name in names])]
    return list(zip(names, map(_first_of, answers), strict=True))


def _first_of(answer: Answer) -> FirstForm:
    for first in answer.candidates[:1]:
        return FirstForm(first.whole or first.text, answer.status == "found", first.probability)
    return FirstForm()


def _harvested(
    data: Path, split: str, names: Sequence[TranslatedName]
) -> Iterator[tuple[TranslatedName, FirstForm]]:
    for test_set in translated_sets(data, split):
        with tempfile.TemporaryDirectory() as folder:
            entries = harvested(write_document(data, split, test_set, Path(folder)))
        own = (name for name in names if name.test_set == test_set)
        yield from in_the_lexicon(own, {entry.name: _form_of(entry) for entry in entries})


def _form_of(entry: Entry) -> FirstForm:
    has_evidence = entry.basis in ("attested", "dictionary")
    return FirstForm(entry.form or "", has_evidence, entry.probability)


def _proposed(data: Path, split: str, names: Sequence[TranslatedName]) -> Answered:
    """Nothing, unless every set comes with proposals."""
    folder = data / "translations" / split
    paths = {each: folder / f"{each}.proposals.tsv" for each in translated_sets(data, split)}
    if not all(path.exists() for path in paths.values()):
        return []
    forms = {
        (test_set, row["english"]): row["chinese"]
        for test_set, path in paths.items()
        for row in read_rows(path, "english", "chinese")
    }
    return [(name, FirstForm(forms.get((name.test_set, name.english), ""))) for name in names]
