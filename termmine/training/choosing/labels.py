"""Names with the forms that readers expect: from documents, translations and wikis' titles."""

from collections import defaultdict
from collections.abc import Iterator
from random import Random
from typing import get_args

from termmine.answers import Kind
from termmine.evaluation.data import read_rows
from termmine.evaluation.documents import DocumentName, read_document_names
from termmine.evaluation.gold import read_gold_names
from termmine.lang import cedict
from termmine.lang.cedict import senses
from termmine.lang.chinese import form_key
from termmine.lang.names import compact_key, name_key
from termmine.lang.regions import REGIONS, Region
from termmine.models.folder import Models
from termmine.parallel.pairs.extraction import likeliest_pairs, tag_segments
from termmine.parallel.reading import read_translation
from termmine.training.training_data import TrainingData
from termmine_adapters.protocol import Capabilities, Query, Results, SourceEntry

TRANSLATIONS: dict[Region, str] = {
    "cn": "parallel/ntrex.cn.bitext.tsv",
    "tw": "parallel/ntrex.tw.bitext.tsv",
}
#: Their names are left out of every label. Only their English is read.
HELD_OUT = ("names.test", "well-known", "xc-translate")
_TITLES = "wikipedia-titles"
_SURE_PAIR = 0.8
_SHARE_OF_TERMS = 0.1


def held_out_keys(data: TrainingData) -> set[str]:
    paths = (data.folder / "documents" / f"{name}.tsv" for name in HELD_OUT)
    rows = (row for path in paths if path.exists() for row in read_rows(path, "english"))
    web = read_gold_names(data.folder, "test")
    return {compact_key(row["english"]) for row in rows} | {compact_key(each.name) for each in web}


def from_documents(data: TrainingData, models: Models) -> list[DocumentName]:
    """The dev documents' names, and those that `align` pairs in translated news."""
    translated = (name for region in TRANSLATIONS for name in _aligned(data, region, models))
    names = [*read_document_names(data.folder, "names.dev"), *translated]
    unwanted = held_out_keys(data)
    return [name for name in names if compact_key(name.name) not in unwanted]


def _aligned(data: TrainingData, region: Region, models: Models) -> Iterator[DocumentName]:
    segments = read_translation([data.folder / TRANSLATIONS[region]], models)
    forms = defaultdict(list)
    for pair in likeliest_pairs(segments, tag_segments(segments, models), models):
        is_adjective = name_key(pair.english) in models.vocabulary.adjectives
        if pair.probability >= _SURE_PAIR and not (pair.covers or is_adjective):
            forms[pair.english].append(form_key(pair.chinese))
    for name, own in forms.items():
        # A form that a translator used once among many uses is a slip, or `align` is wrong.
        usual = tuple(form for form in dict.fromkeys(own) if 4 * own.count(form) >= len(own))
        if usual:
            yield DocumentName(name, usual, region)


def from_reference(data: TrainingData, most: int) -> list[DocumentName]:
    """A sample of the names that the dictionary has too, and of the terms.

    The mainland's forms are Wikipedia's titles, and each region's are the rows marked as its own.
    """
    forms: dict[tuple[str, Region], list[str]] = defaultdict(list)
    for pair in data.reference:
        style = "cn" if pair.source == _TITLES and pair.style == "other" else pair.style
        for region in (each for each in REGIONS if each == style and pair.kind != "work"):
            forms[pair.english, region].append(pair.form)
    kinds = {pair.english: k for pair in data.reference for k in get_args(Kind) if k == pair.kind}
    heads = [head for entry in cedict.entries() for head, _ in senses(entry) if not head.islower()]
    wanted = {compact_key(each) for head in heads for each in (head, *head.split()[-1:])}
    unwanted, random = held_out_keys(data), Random(data.seed)
    names = [
        DocumentName(name, tuple(own), region, kinds.get(name))
        for (name, region), own in forms.items()
        if (key := compact_key(name)) not in unwanted
        if (random.random() < _SHARE_OF_TERMS if name.islower() else key in wanted)
    ]
    return random.sample(names, min(len(names), most))


class TitleSource:
    """Wikipedia's language links, as its source would give them."""

    name = "titles"
    capabilities = Capabilities(anchors=False, remote=False)

    def __init__(self, data: TrainingData) -> None:
        self._titles = {p.english: p.form for p in reversed(data.reference) if p.source == _TITLES}

    def entries_for(self, name: str) -> tuple[SourceEntry, ...]:
        form = self._titles.get(name)
        return (SourceEntry(name, form, self.name, kind="link"),) if form else ()

    async def search(self, query: Query, *, page: int = 0, limit: int | None = None) -> Results:
        return Results((), entries=self.entries_for(query.phrase))
