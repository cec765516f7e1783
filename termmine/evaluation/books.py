"""How well manuscripts are read: the names of documents and excerpts, and novels' casts."""

import asyncio
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations
from pathlib import Path

from termmine.evaluation.data import read_rows
from termmine.evaluation.harvests import agreements, harvested
from termmine.evaluation.outcomes import share
from termmine.evaluation.report import markdown_table
from termmine.evaluation.translations import read_english, read_translated_names, translated_sets
from termmine.formats.documents.paragraphs import read_document
from termmine.lang.function_words import ARTICLES
from termmine.lang.names import name_key
from termmine.lang.titles import TITLES
from termmine.lexicon.entries import Entry
from termmine.manuscript.reading import read_manuscript
from termmine.models.folder import Models, chosen_models

MARKED_KINDS = ("person", "place", "organisation")


@dataclass(frozen=True, slots=True)
class Excerpt:
    """The opening of a novel, with the names that LitBank marks in it."""

    title: str
    paragraphs: list[str]
    #: The kind of each name that the annotators marked, by its key without titles.
    marked: dict[str, str]


def kinds_holding(key: str, marked: Mapping[str, str]) -> set[str]:
    """Of the marked names that it is, or else is a part of."""
    if key in marked:
        return {marked[key]}
    return {kind for name, kind in marked.items() if f" {key} " in f" {name} "}


def untitled_key(name: str) -> str:
    words = name_key(name).split()
    while len(words) > 1 and words[0] in TITLES | ARTICLES:
        del words[0]
    return " ".join(words)


def read_excerpts(data: Path, split: str) -> Iterator[Excerpt]:
    for path in sorted(data.glob(f"books/excerpts/{split}/*.txt")):
        rows = read_rows(path.with_suffix(".tsv"), "mention", "kind")
        marked = {untitled_key(row["mention"]): row["kind"] for row in rows}
        yield Excerpt(path.stem, read_document(path), marked)


def excerpt_scores(
    excerpts: Sequence[Excerpt], tagged: Sequence[Mapping[str, str]]
) -> tuple[float, float, float]:
    """Recall, precision and the share of right kinds, from each excerpt's names and their kinds."""
    recalled, precise, kinds = [], [], []
    for excerpt, names in zip(excerpts, tagged, strict=True):
        found = {untitled_key(name): kind for name, kind in names.items()}
        recalled += [key in found for key in excerpt.marked]
        precise += [
            bool(kinds_holding(k, excerpt.marked)) for k in found if found[k] in MARKED_KINDS
        ]
        kinds += [found[key] == kind for key, kind in excerpt.marked.items() if key in found]
    return share(recalled), share(precise), share(kinds)


def cast_scores(
    keys: Sequence[Sequence[Mapping[str, str]]], casts: Sequence[Sequence[Entry]]
) -> tuple[float, float, float, float]:
    """The shares of names entered and of right genders, and the links' precision and recall."""
    entered, genders, pairs = [], [], []
    for rows, cast in zip(keys, casts, strict=True):
        by_key = {name_key(entry.name): entry for entry in cast}
        found = [(row, by_key.get(untitled_key(row["english"]))) for row in rows]
        entered += [name is not None for _, name in found]
        genders += [name.gender == row["gender"] for row, name in found if name and row["gender"]]
        borne = [
            (row["character"], name and name.entity) for row, name in found if row["character"]
        ]
        pairs += [(a == b, bool(x) and x == y) for (a, x), (b, y) in combinations(borne, 2)]
    precision = share(is_one for is_one, is_linked in pairs if is_linked)
    recall = share(is_linked for is_one, is_linked in pairs if is_one)
    return share(entered), share(genders), precision, recall


def tagged_kinds(excerpt: Excerpt, models: Models) -> dict[str, str]:
    return {name.text: name.kind for name in read_manuscript([excerpt.paragraphs], models)}


def entry_scores(data: Path, split: str, models: Models) -> tuple[float, float, float]:
    """Recall, precision and the share of right kinds, of the entries for translated documents.

    Works count as "other". An entry is right if the key lists it, if only in Latin letters.
    """
    listed, scored = (read_translated_names(data, split, latin=each) for each in (True, False))
    recalled, precise, kinds = [], [], []
    for test_set in translated_sets(data, split):
        paragraphs = [text for text in read_english(data, split, test_set).values() if text.strip()]
        found = {name_key(n.text): n.kind for n in read_manuscript([paragraphs], models)}
        keys = {name_key(name.english) for name in listed if name.test_set == test_set}
        precise += [key in keys for key in found]
        for name in (name for name in scored if name.test_set == test_set):
            recalled.append((kind := found.get(name_key(name.english))) is not None)
            if kind:
                kinds.append(kind == name.kind or {kind, name.kind}.isdisjoint(MARKED_KINDS))
    return share(recalled), share(precise), share(kinds)


def _sections(data: Path, split: str) -> Iterator[str]:
    excerpts = list(read_excerpts(data, split))
    scores = excerpt_scores(excerpts, [tagged_kinds(each, chosen_models()) for each in excerpts])
    yield "## Excerpts\n\n" + markdown_table(("recall", "precision", "kinds"), [scores])
    novels = sorted(data.glob(f"books/novels/{split}/*.txt"))
    keys = [
        read_rows(path.with_suffix(".tsv"), "english", "character", "gender") for path in novels
    ]
    casts = [harvested(path) for path in novels]
    agree = [each for cast in casts for each in agreements(cast).values()]
    header = ("names entered", "genders", "links' precision", "links' recall", "full names agree")
    row = (*cast_scores(keys, casts), f"{sum(agree)} of {len(agree)}")
    yield "## Novels\n\n" + markdown_table(header, [row])
    scores = entry_scores(data, split, chosen_models())
    yield "## Entries for documents\n\n" + markdown_table(
        ("recall", "precision", "kinds"), [scores]
    )


async def evaluate_books(data: Path, split: str) -> list[str]:
    # A harvest runs an event loop of its own.
    return await asyncio.to_thread(list, _sections(data, split))
