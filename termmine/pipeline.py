"""The Python interface to whole jobs: harvesting, lexicons, `verify` and `check`."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any, Self, Unpack

from termmine.answers import Verification
from termmine.api import Finder, FindOptions, block_on, checked_region, off_the_loop
from termmine.formats.glossaries.reading import read_glossary
from termmine.formats.glossaries.rows import GlossaryRow
from termmine.formats.tables.columns import ReadOptions
from termmine.jobs.check import CheckJob, run_check
from termmine.jobs.harvest import HarvestJob, run_harvest
from termmine.jobs.progress import Progress
from termmine.jobs.verify import claims_in, run_verify
from termmine.lang.regions import Region
from termmine.lexicon import exports
from termmine.lexicon.entries import Entry
from termmine.lexicon.rulings import Ruling
from termmine.lexicon.selection import Selection, select
from termmine.lexicon.store import Lexicon
from termmine.parallel.checks.findings import Report
from termmine.parallel.checks.mentions import RulingFinder
from termmine.settings import load_settings

File = str | PathLike[str]
Pairs = Mapping[str, str] | Iterable[tuple[str, str]]

_SECONDS_A_DAY = 86_400


class LexiconFile:
    """An open lexicon, for one thread at a time. Each decision is saved at once."""

    def __init__(self, path: File, *, region: Region | None = None, create: bool = False) -> None:
        """`region` is that of the entries to use and to decide on. Settings fill it in."""
        self._region = load_settings(region=checked_region(region)).region
        self._lexicon = Lexicon(Path(path), create=create)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __iter__(self) -> Iterator[Entry]:
        """Every entry of every region, in the order of the names."""
        return iter(list(self._lexicon))

    def close(self) -> None:
        self._lexicon.close()

    def entry(self, name: str) -> Entry | None:
        return self._lexicon.entry(name, self._region)

    def accept(self, name: str, form: str | None = None) -> Entry:
        """Settles on `form`, by default the entry's present one."""
        return self._lexicon.accept(name, self._region, form)

    def correct(self, name: str, form: str) -> Entry:
        return self._lexicon.correct(name, self._region, form)

    def reject(self, name: str) -> Entry:
        return self._lexicon.reject(name, self._region)

    def undo(self, name: str) -> Entry:
        return self._lexicon.undo(name, self._region)

    def glossary_for(self, passage: str, *, guesses: bool = False) -> list[Entry]:
        """The entries that an English passage has, inflected or not, in the order it has them."""
        by_name: dict[str, list[Entry]] = {}
        for entry in select(self._lexicon, Selection(self._region, guesses=guesses)):
            by_name.setdefault(entry.name, []).append(entry)
        mentioned = RulingFinder([Ruling(name) for name in by_name]).mentions_in(passage)
        return [entry for each in mentioned for entry in by_name[each.name]]

    def export(
        self, format_name: str = "tsv", *, guesses: bool = False, min_count: int = 0
    ) -> bytes:
        """The file that `termmine export` writes."""
        selection = Selection(self._region, guesses=guesses, min_count=min_count)
        return exports.export(self._lexicon, format_name, selection)


def harvest(
    files: File | Iterable[File],
    lexicon: File,
    *,
    sources: Sequence[str] | None = None,
    region: Region | None = None,
    glossaries: File | Iterable[File] = (),
    max_age_days: float = 90,
    budget: int | None = None,
    offline: bool = False,
    progress: Progress | None = None,
) -> dict[str, Any]:
    """Looks up the names in lists or documents, and returns the summary that the command prints."""
    job = HarvestJob(
        Path(lexicon),
        load_settings(sources=sources, region=checked_region(region), offline=offline),
        max_age_days * _SECONDS_A_DAY,
        _paths(files),
        _paths(glossaries),
        budget=budget,
    )
    return off_the_loop(lambda: run_harvest(job, progress or Progress())).record()


def verify(
    glossary: File | Pairs,
    sources: Sequence[str] | None = None,
    *,
    progress: Progress | None = None,
    **options: Unpack[FindOptions],
) -> list[Verification]:
    """Whether each form of a glossary file, or of some pairs, is its name's usual one."""
    if isinstance(glossary, str | PathLike):
        rows = read_glossary(Path(glossary), ReadOptions())
    else:
        rows = [GlossaryRow(*pair) for pair in _pairs(glossary)]
    claims = claims_in(rows, load_settings(region=options.get("region")).region)

    async def run() -> list[Verification]:
        async with Finder(sources, **options) as finder:
            return [each for _, each in await run_verify(claims, finder, progress or Progress())]

    return block_on(run())


def check(
    text: File | Pairs,
    translation: File | None = None,
    *,
    lexicon: File | None = None,
    region: Region | None = None,
    progress: Progress | None = None,
) -> Report:
    """`text` is a bitext's file, an English document with its `translation`, or sentence pairs."""
    job = CheckJob(
        lexicon=None if lexicon is None else Path(lexicon), region=checked_region(region)
    )
    if isinstance(text, str | PathLike):
        job = replace(job, files=_paths([text, translation] if translation else text))
    else:
        job = replace(job, pairs=list(_pairs(text)))
    return run_check(job, progress or Progress())


def _paths(files: File | Iterable[File]) -> list[Path]:
    return [Path(files)] if isinstance(files, str | PathLike) else list(map(Path, files))


def _pairs(pairs: Pairs) -> Iterable[tuple[str, str]]:
    return pairs.items() if isinstance(pairs, Mapping) else pairs
