"""The answer keys for `find`, and the pages that they were made from."""

from dataclasses import dataclass
from pathlib import Path

from termmine.evaluation.data import read_rows
from termmine.text.chinese import form_key

KEYS = ("names", "phrases", "terms")
SPLITS = ("train", "dev", "test")


@dataclass(frozen=True, slots=True)
class Question:
    key: str
    name: str
    #: The right forms as the key writes them. An absent name has none.
    forms: tuple[str, ...]
    #: The key's own label for the row: "dotted", "absent", "person" and so on.
    label: str = ""

    def accepts(self, form: str) -> bool:
        return form_key(form) in map(form_key, self.forms)


def read_questions(data: Path, *splits: str) -> list[Question]:
    questions = []
    for key in KEYS:
        for split in splits:
            for row in read_rows(data / "web" / f"{key}.{split}.tsv", "english", "accepted"):
                label = row.get("context") or row.get("kind", "")
                forms = () if label == "absent" else tuple(row["accepted"].split("|"))
                questions.append(Question(key, row["english"], forms, label))
    return questions
