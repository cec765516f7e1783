"""The gold names for `find`, with their right forms."""

from dataclasses import dataclass
from pathlib import Path

from termmine.evaluation.data import read_rows
from termmine.lang.chinese import form_key

WEB_PAGES, TAIWAN_PAGES = "web/pages/*", "taiwan/*.jsonl.gz"
PROSE_PAGES = ("web/pages/news.jsonl.gz", "web/pages/wiki.jsonl.gz")
GOLD_SETS = ("names", "phrases", "terms")
SPLITS = ("train", "dev", "test")


@dataclass(frozen=True, slots=True)
class GoldName:
    """A name of the web's gold sets, with its right forms."""

    gold_set: str
    name: str
    #: The right forms as the set writes them. An absent name has none.
    forms: tuple[str, ...]
    #: The set's own label for the row: "dotted", "absent", "person" and so on.
    label: str = ""
    #: An absent name's forms, which pages may have without the English.
    unglossed: tuple[str, ...] = ()

    def accepts(self, form: str) -> bool:
        return form_key(form) in map(form_key, self.forms + self.unglossed)


def read_gold_names(data: Path, *splits: str) -> list[GoldName]:
    questions = []
    for gold_set in GOLD_SETS:
        for split in splits:
            for row in read_rows(data / "web" / f"{gold_set}.{split}.tsv", "english", "accepted"):
                label = row.get("context") or row.get("kind", "")
                listed = tuple(row["accepted"].split("|"))
                forms, unglossed = ((), listed) if label == "absent" else (listed, ())
                questions.append(GoldName(gold_set, row["english"], forms, label, unglossed))
    return questions
