"""The data folder of one training run. What several stages need is read once."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from termmine.evaluation.data import reference_store
from termmine.evaluation.gold import SPLITS, TAIWAN_PAGES, WEB_PAGES, read_gold_names
from termmine.evaluation.unglossed import unglossed_index
from termmine.training.held_out import HeldOut
from termmine.training.names.pairs import Transliteration, training_pairs
from termmine.training.reference import ReferencePair, read_reference
from termmine_adapters.index.source import IndexSource
from termmine_adapters.reference.source import ReferenceSource


@dataclass(frozen=True)
class TrainingData:
    """A data folder, with the indexes and lists that stages make from it on first use."""

    folder: Path
    #: Opens, or makes, the index of the pages that match a pattern in the folder.
    open_index: Callable[[str], Path]
    seed: int = 0
    report: Callable[[str], None] = lambda _: None

    @cached_property
    def pairs(self) -> list[Transliteration]:
        return training_pairs(self.folder)

    @cached_property
    def reference(self) -> list[ReferencePair]:
        return list(read_reference(self.folder))

    @cached_property
    def reference_source(self) -> ReferenceSource:
        return ReferenceSource(reference_store(self.folder) or self.folder)

    @cached_property
    def index(self) -> IndexSource:
        return IndexSource(self.open_index(WEB_PAGES))

    @cached_property
    def passages(self) -> list[str]:
        return sorted({passage.text for passage in self.index.passages()})

    @cached_property
    def unglossed_index(self) -> IndexSource:
        return unglossed_index(self.folder)

    @cached_property
    def taiwan_index(self) -> IndexSource:
        return IndexSource(self.open_index(TAIWAN_PAGES))

    @cached_property
    def taiwan_passages(self) -> list[str]:
        return sorted({passage.text for passage in self.taiwan_index.passages()})

    @cached_property
    def unseen_names(self) -> HeldOut:
        """Those of the dev and test sets."""
        return HeldOut(read_gold_names(self.folder, "dev", "test"))

    @cached_property
    def gold_names(self) -> HeldOut:
        """Those of the train sets too."""
        return HeldOut(read_gold_names(self.folder, *SPLITS))
