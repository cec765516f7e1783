"""The harvest job: from the user's files to a lexicon that has their names, and a summary."""

import asyncio
import socket
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from importlib.util import find_spec
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, Any

from filelock import FileLock, Timeout

from termmine.errors import InputError, TermMineError
from termmine.formats.glossaries.reading import read_glossary
from termmine.formats.reading import digest
from termmine.formats.tables.columns import ReadOptions
from termmine.formats.tables.lists import Reading
from termmine.jobs.progress import Progress, while_wanted
from termmine.jobs.searching import CONCURRENCY, Harvest, Hints, Summary
from termmine.lexicon.entries import Mentions
from termmine.lexicon.importing import import_glossary
from termmine.lexicon.store import Lexicon
from termmine.manuscript.contexts import MOST_CONTEXTS
from termmine.manuscript.names import read_names
from termmine.question import Question
from termmine.settings import DEFAULT_SOURCES, Settings

if TYPE_CHECKING:
    from termmine.manuscript.reading import ManuscriptName

_INDEX = "index:"
_IN_A_FOLDER = (_INDEX, "reference:")


@dataclass(frozen=True, slots=True)
class HarvestJob:
    """A harvest as the user describes it."""

    lexicon: Path
    settings: Settings
    #: How long a search stays fresh, in seconds.
    max_age: float
    files: Sequence[Path] = ()
    glossaries: Sequence[Path] = ()
    options: ReadOptions = field(default_factory=ReadOptions)
    reading: Reading | None = None
    discover: bool = False
    read_pages: bool = False
    budget: int | None = None
    scheduler: str | None = None

    @property
    def sources(self) -> list[str]:
        """With full paths, which mean the same from any folder and on any worker."""
        return [
            f"{kind}:{Path(folder).expanduser().resolve()}"
            if f"{kind}:" in _IN_A_FOLDER and folder
            else source
            for source in self.settings.sources
            for kind, _, folder in [source.partition(":")]
        ]

    @property
    def is_offline_with_defaults(self) -> bool:
        """Then Wikipedia is left out rather than counted as failing, as it is for `find`."""
        return self.settings.config.offline and self.settings.sources is DEFAULT_SOURCES

    @property
    def setup(self) -> str:
        return digest(*sorted(set(self.sources)), self.is_offline_with_defaults)

    @property
    def indexes(self) -> list[Path]:
        return [Path(s.removeprefix(_INDEX)) for s in self.sources if s.startswith(_INDEX)]


def run_harvest(job: HarvestJob, progress: Progress) -> Summary:
    """If it is cancelled, the names that were answered are stored and spelt, and the rest wait."""
    warn = progress.warn
    _check(job)
    # Every file is read before anything is written, so that a bad one changes nothing.
    glossaries = [read_glossary(path, job.options) for path in job.glossaries]
    read = read_names(job.files, job.options, job.reading, warn)
    names, region = read.names, job.settings.region
    with Lexicon(job.lexicon, create=True) as lexicon, only_harvest(job.lexicon):
        run = lexicon.start_run()
        harvest = Harvest(lexicon, region, job.setup, progress)
        counts = harvest.summary.counts
        counts["imported"] = sum(import_glossary(lexicon, g, region, warn) for g in glossaries)
        if job.discover:
            _discover(job, harvest)
        lexicon.add_mentions(
            read.documents, (_mentions(name, read.documents) for name in read.manuscript), region
        )
        harvest.hints = {name.text: _hints(name) for name in read.manuscript}
        due = lexicon.due(names, region, since=time.time() - job.max_age, setup=harvest.setup)
        counts["up_to_date"] = len(names) - len(due)
        if due:
            asyncio.run(_search(job, harvest, due))
        for advice in sorted(harvest.summary.advice):
            warn(advice)
        if read.manuscript:
            _spell_cast(harvest, read.manuscript)
        if progress.is_cancelled:
            harvest.summary.stopped = "it was cancelled"
        lexicon.finish_run(run, harvest.summary.record())
    return harvest.summary


@contextmanager
def only_harvest(lexicon: Path) -> Iterator[None]:
    """Keeps other harvests out. The system frees the lock however the process ends."""
    lock = FileLock(f"{lexicon.resolve()}.lock", blocking=False)
    try:
        lock.acquire()
    except Timeout:
        raise TermMineError(f"another harvest is writing {lexicon}") from None
    try:
        yield
    finally:
        lock.release()


def _check(job: HarvestJob) -> None:
    if not (job.files or job.glossaries or job.discover):
        raise InputError("give a list or a document to harvest, or --import, or --discover")
    if job.discover and not job.indexes:
        raise InputError("--discover reads an index; add --source index:DIR")
    if job.scheduler and find_spec("distributed") is None:
        raise InputError("--scheduler needs the dask extra: pip install 'termmine[dask]'")


def _mentions(name: "ManuscriptName", documents: Sequence[str]) -> Mentions:
    uses = {documents[number]: (use.count, use.contexts) for number, use in name.uses.items()}
    return Mentions(name.text, name.kind, name.gender, name.entity, uses)


def _hints(name: "ManuscriptName") -> Hints:
    excerpts = (each for use in name.uses.values() for each in use.contexts)
    # One that writes the name otherwise, in capitals say, would be taken for the user's own hint.
    sentences = (each for each in excerpts if Question(name.text, context=each).sentences)
    return Hints(
        kind=name.kind_to_ask,
        gender=name.gender_to_ask,
        context="\n".join(islice(sentences, MOST_CONTEXTS)),
        neighbours=name.neighbours,
    )


def _spell_cast(harvest: Harvest, names: Sequence["ManuscriptName"]) -> None:
    """Names that have not been looked up yet are left for a later run."""
    from termmine.manuscript.cast.spelling import KnownForms, spell_cast

    lexicon, region = harvest.lexicon, harvest.region
    searched = [name for name in names if lexicon.was_searched(name.text, region)]
    known = {
        name.text: KnownForms(
            own=lexicon.forms(name.text, region),
            translated=lexicon.forms(name.text, region, "translation"),
            earlier=lexicon.forms(name.text, region, "cast"),
        )
        for name in searched
    }
    forms = spell_cast(searched, known, region)
    with lexicon.writing(durable=False):
        for name in searched:
            lexicon.spell(name.text, region, forms.get(name.text))
    harvest.report_present_forms()


def _discover(job: HarvestJob, harvest: Harvest) -> None:
    from termmine.mining.discovery import discover
    from termmine.mining.search.methods import load_ranker
    from termmine.models.folder import chosen_models
    from termmine_adapters.index.source import IndexSource

    passages = (passage for folder in job.indexes for passage in IndexSource(folder).passages())
    ranker = load_ranker(chosen_models())
    harvest.store_discovered(discover(while_wanted(harvest.progress, passages), ranker))


async def _search(job: HarvestJob, harvest: Harvest, names: Sequence[str]) -> None:
    options: dict[str, Any] = {
        "sources": None if job.is_offline_with_defaults else job.sources,
        "region": job.settings.region,
        "max_queries": job.settings.max_queries,
        "offline": job.settings.config.offline,
        "read_pages": job.read_pages,
    }
    if job.scheduler is None:
        from termmine.api import Finder

        async with Finder(**options) as finder:
            finder.expect(names)
            await harvest.search(names, finder, budget=job.budget)
    else:
        from termmine.jobs.cluster import open_cluster

        identity = digest(socket.gethostname(), job.lexicon.resolve())
        async with open_cluster(job.scheduler, identity, options) as cluster:
            concurrency = CONCURRENCY * len(cluster.workers)
            await harvest.search(names, cluster, budget=job.budget, concurrency=concurrency)
