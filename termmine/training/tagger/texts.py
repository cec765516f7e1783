"""The English texts that the tagger learns from, with the names that are marked in them."""

import gzip
import json
import random
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from termmine.evaluation.books import Excerpt, read_excerpts
from termmine.evaluation.translations import read_english, read_translated_names, translated_sets
from termmine.lang.names import compact_key, name_key
from termmine.manuscript.first_pass import FirstPass
from termmine.models.folder import Models
from termmine.training.tagger import teacher
from termmine.training.training_data import TrainingData

ENCYCLOPEDIA = "web/pages/english.jsonl.gz"
#: All that `labelled_texts` reads.
TEXTS = (
    ENCYCLOPEDIA,
    "translations/train/*.names.tsv",
    "translations/train/*.bitext.tsv",
    "books/excerpts/dev/*",
)
_ARTICLES, _PARAGRAPHS_AN_ARTICLE = 1400, 4

Genre = Literal["news", "fiction", "encyclopedia"]


@dataclass(frozen=True, slots=True)
class LabelledText:
    """A text to learn from, as the first pass read it, and its names' kinds by `name_key`."""

    genre: Genre
    first_pass: FirstPass
    #: What its key lists: nearly every name of the news, and fiction's people and places.
    marked: Mapping[str, str]
    #: What the teacher found. It does not read the news.
    taught: Mapping[str, str]


def read_articles(data: Path) -> Iterator[str]:
    with gzip.open(data / ENCYCLOPEDIA, "rt", encoding="utf-8") as lines:
        yield from (json.loads(line)["text"] for line in lines)


def labelled_texts(data: TrainingData, models: Models) -> list[LabelledText]:
    unread: list[tuple[Genre, FirstPass, Mapping[str, str]]] = [
        ("fiction", FirstPass([each.paragraphs], models), each.marked)
        for each in _excerpts(data.folder)
    ]
    unread += [("encyclopedia", FirstPass([each], models), {}) for each in _openings(data)]
    data.report(f"tagger: {teacher.TEACHER} is reading {len(unread)} texts")
    labels = teacher.teach(s for _, first_pass, _ in unread for s in _with_names(first_pass))
    taught = (
        LabelledText(genre, first_pass, marked, _usual_kinds(_with_names(first_pass), labels))
        for genre, first_pass, marked in unread
    )
    return [*_news(data.folder, models), *taught]


def _news(data: Path, models: Models) -> Iterator[LabelledText]:
    names = read_translated_names(data, "train", latin=True)
    for each in translated_sets(data, "train"):
        marked = {name_key(name.english): name.kind for name in names if name.test_set == each}
        paragraphs = [text for text in read_english(data, "train", each).values() if text.strip()]
        yield LabelledText("news", FirstPass([paragraphs], models), marked, {})


def _excerpts(data: Path) -> Iterator[Excerpt]:
    """The dev excerpts, but for those that open a test novel."""
    tested = [compact_key(path.stem) for path in data.glob("books/novels/test/*.txt")]
    for excerpt in read_excerpts(data, "dev"):
        if not any(novel in compact_key(excerpt.title) for novel in tested):
            yield excerpt


def _openings(data: TrainingData) -> Iterator[list[str]]:
    articles = list(read_articles(data.folder))
    for article in random.Random(data.seed).sample(articles, min(_ARTICLES, len(articles))):
        yield list(filter(None, article.splitlines()))[1 : _PARAGRAPHS_AN_ARTICLE + 1]


def _with_names(first_pass: FirstPass) -> Iterator[str]:
    return (sentence for sentence, names in first_pass.names.items() if names)


def _usual_kinds(
    sentences: Iterable[str], labels: Mapping[str, Sequence[teacher.TaughtSpan]]
) -> dict[str, str]:
    votes: dict[str, Counter[str]] = defaultdict(Counter)
    for sentence in sentences:
        for start, end, kind in labels[sentence]:
            votes[name_key(sentence[start:end])][kind] += 1
    return {key: kinds.most_common(1)[0][0] for key, kinds in votes.items()}
