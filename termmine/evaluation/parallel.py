"""The gold text for `align`: sentence pairs with their marked names."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

from termmine.evaluation.data import read_rows
from termmine.lang.chinese import form_key
from termmine.parallel.pairs.extraction import Pair


@dataclass(frozen=True, slots=True)
class GoldSentence:
    """A sentence pair of the gold text, with its marked names and their right pairs."""

    id: str
    english: str
    chinese: str
    #: The marked names of each side, with their tags: PER, LOC or ORG.
    english_names: dict[str, str] = field(default_factory=dict)
    chinese_names: dict[str, str] = field(default_factory=dict)
    #: For some English names, the Chinese form and whether it is a "person" or a "place".
    gold: dict[str, tuple[str, str]] = field(default_factory=dict)
    kept_latin: list[str] = field(default_factory=list)

    @property
    def half(self) -> Literal["dev", "test"]:
        return "test" if int(self.id[5]) % 2 else "dev"

    def bears_out(self, pair: Pair) -> bool | None:
        """Whether the pair is exactly right; None if the gold text does not say."""
        for name in (pair.english, f"the {pair.english}", f"The {pair.english}"):
            if name in self.gold:
                return form_key(pair.chinese) == form_key(self.gold[name][0])
        return None


def read_gold_sentences(data: Path) -> list[GoldSentence]:
    """Both halves of the Parallel Universal Dependencies text, in order."""
    folder = data / "parallel"
    sentences = {
        row["id"]: GoldSentence(row["id"], row["english"], row["chinese"])
        for row in read_rows(folder / "pud.bitext.tsv", "id", "english", "chinese")
    }
    for row in read_rows(folder / "pud.spans.tsv", "id", "side", "text", "tag"):
        sentence = sentences[row["id"]]
        names = sentence.english_names if row["side"] == "en" else sentence.chinese_names
        names[row["text"]] = row["tag"]
    for row in read_rows(folder / "pud.gold.tsv", "id", "english", "chinese", "kind"):
        sentences[row["id"]].gold[row["english"]] = row["chinese"], row["kind"]
    for row in read_rows(folder / "pud.kept-latin.tsv", "id", "english"):
        sentences[row["id"]].kept_latin.append(row["english"])
    return list(sentences.values())
