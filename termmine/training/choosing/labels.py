"""Questions with the forms that readers expect: from translated documents, and from the lists."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from random import Random

from termmine.answers import as_kind
from termmine.evaluation.data import read_rows
from termmine.evaluation.gold import read_gold_names
from termmine.evaluation.translations import TranslatedName, read_translated_names, stem
from termmine.lang import cedict
from termmine.lang.cedict import senses
from termmine.lang.chinese import has_han
from termmine.lang.names import clean_name, compact_key
from termmine.lang.regions import REGIONS, Region
from termmine.manuscript.sentences import with_what_they_show
from termmine.models.folder import Models
from termmine.question import Question
from termmine.training.training_data import TrainingData
from termmine_adapters.dictionary import entries_for
from termmine_adapters.protocol import Capabilities, Query, Results, SourceEntry

#: Their names are left out of every label. Only their English is read.
HELD_OUT = ("well-known", "xc-translate")
_TITLES = "wikipedia-titles"
_SHARE_OF_TERMS = 0.1
_PLAIN_WORD = re.compile(r"(?<= )[a-z]{4,}(?=[ ,.])")
_MOST_USES = 3
#: How often a name in its sentence is asked with the key's kind, as a user might give it.
_SHARE_WITH_A_KIND = 0.4


@dataclass(frozen=True, slots=True)
class GoldQuestion:
    """A question, and the forms that are right for it."""

    question: Question
    forms: tuple[str, ...]
    #: The set of translated documents that it is from, if any.
    documents: str = ""

    @property
    def is_kept(self) -> bool:
        """Whether every translator left the name in English."""
        return bool(self.forms) and not any(map(has_han, self.forms))

    def accepts(self, form: str) -> bool:
        """The English itself is right only where nobody wrote Chinese."""
        return stem(form) in map(stem, self.forms) and (has_han(form) or self.is_kept)


def _held_out_keys(data: TrainingData) -> set[str]:
    paths = (data.folder / "documents" / f"{name}.tsv" for name in HELD_OUT)
    rows = (row for path in paths if path.exists() for row in read_rows(path, "english"))
    web = read_gold_names(data.folder, "test")
    return {compact_key(row["english"]) for row in rows} | {compact_key(each.name) for each in web}


def from_translations(data: TrainingData, models: Models) -> list[GoldQuestion]:
    """Each name alone and in its sentence, for the mainland; and alone, for Taiwan."""
    unwanted, random, labels = _held_out_keys(data), Random(data.seed), []
    for name in read_translated_names(data.folder, "train", latin=True):
        if name.accepted and compact_key(name.english) not in unwanted:
            alone = Question(clean_name(name.english))
            kind = as_kind(name.kind) if random.random() < _SHARE_WITH_A_KIND else None
            placed = with_what_they_show(replace(alone, kind=kind, context=name.sentence), models)
            labels += [
                GoldQuestion(each, name.accepted, name.test_set)
                for each in (alone, placed)
                if not each.hint
            ]
            if name.taiwan:
                labels.append(GoldQuestion(replace(alone, region="tw"), name.taiwan, name.test_set))
    return labels


def from_sentences(data: TrainingData, most: int) -> list[GoldQuestion]:
    """Words in their sentences, each with the one of its forms that the translation has.

    Few names have two senses, so it is from these that the worth of a sentence is learnt.
    """
    paths = sorted(data.folder.glob("translations/train/*.bitext.tsv"))
    rows = [row for path in paths for row in read_rows(path, "english", "chinese")]
    random, labels, seen = Random(data.seed), list[GoldQuestion](), Counter[str]()
    for row in random.sample(rows, len(rows)):
        for word in _PLAIN_WORD.findall(row["english"]):
            forms = {each.chinese for each in entries_for(word) if each.english == word}
            used = [form for form in forms if len(form) > 1 and form in row["chinese"]]
            if len(used) == 1 < len(forms) and seen[word] < _MOST_USES and len(labels) < most:
                seen[word] += 1
                labels.append(GoldQuestion(Question(word, context=row["english"]), tuple(used)))
        if len(labels) == most:
            break
    return labels


def from_reference(data: TrainingData, most: int) -> list[GoldQuestion]:
    """A sample of the names that the dictionary has too, and of the terms.

    The mainland's forms are Wikipedia's titles, and each region's are the rows marked as its own.
    """
    forms: dict[tuple[str, Region], list[str]] = defaultdict(list)
    for pair in data.reference:
        style = "cn" if pair.source == _TITLES and pair.style == "other" else pair.style
        for region in (each for each in REGIONS if each == style and pair.kind != "work"):
            forms[pair.english, region].append(pair.form)
    kinds = {pair.english: as_kind(pair.kind) for pair in data.reference if pair.kind}
    heads = [head for entry in cedict.entries() for head, _ in senses(entry) if not head.islower()]
    wanted = {compact_key(each) for head in heads for each in (head, *head.split()[-1:])}
    unwanted, random = _held_out_keys(data), Random(data.seed)
    unwanted.update(compact_key(each.english) for each in _tested(data))
    labels = [
        GoldQuestion(Question(name, region, random.choice((None, kinds.get(name)))), tuple(own))
        for (name, region), own in forms.items()
        if (key := compact_key(name)) not in unwanted
        if (random.random() < _SHARE_OF_TERMS if name.islower() else key in wanted)
    ]
    return random.sample(labels, min(len(labels), most))


def _tested(data: TrainingData) -> Iterator[TranslatedName]:
    for split in ("dev", "test"):
        yield from read_translated_names(data.folder, split)


class TitleSource:
    """Wikipedia's language links, as its source would give them."""

    name = "titles"
    capabilities = Capabilities(anchors=False, remote=False)

    def __init__(self, data: TrainingData) -> None:
        self._titles = {p.english: p.form for p in reversed(data.reference) if p.source == _TITLES}

    def entries_for(self, name: str) -> Sequence[SourceEntry]:
        form = self._titles.get(name)
        return (SourceEntry(name, form, self.name, kind="link"),) if form else ()

    async def search(self, query: Query, *, page: int = 0, limit: int | None = None) -> Results:
        return Results((), entries=tuple(self.entries_for(query.phrase)))
