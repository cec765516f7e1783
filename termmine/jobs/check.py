"""The check job: a translation's names and terms, against each other and against a lexicon."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from termmine.formats.bitexts.segments import Segment
from termmine.formats.tables.columns import ReadOptions
from termmine.jobs.progress import CancelledJobError, Progress
from termmine.lang.regions import Region
from termmine.lexicon.store import Lexicon
from termmine.models.folder import chosen_models
from termmine.parallel.checks.checking import check_translation
from termmine.parallel.checks.findings import Report
from termmine.parallel.reading import check_lengths, read_translation
from termmine.workers import Worker


@dataclass(frozen=True, slots=True)
class CheckJob:
    """A check as the user describes it."""

    #: A bitext, or an English document and its translation.
    files: Sequence[Path] = ()
    #: In place of files: English sentences, each with its Chinese.
    pairs: Sequence[tuple[str, str]] = ()
    lexicon: Path | None = None
    region: Region | None = None
    options: ReadOptions = field(default_factory=ReadOptions)


def run_check(job: CheckJob, progress: Progress, workers: Sequence[Worker] = ()) -> Report:
    """A report on part of a text would pass for a clean one, so a cancelled check gives none."""
    rulings = []
    if job.lexicon:
        with Lexicon(job.lexicon) as lexicon:
            rulings = lexicon.rulings(job.region)
        if not rulings:
            progress.warn(
                f"{job.lexicon} has no decisions to hold it to; make some with `termmine serve`"
            )
    models = chosen_models()
    if job.files:
        segments = read_translation(job.files, models, job.options, job.region)
    else:
        segments = [Segment(str(number), *pair) for number, pair in enumerate(job.pairs, 1)]
        check_lengths(segments, "the text")

    def on_batch(done: int) -> None:
        progress.report("checked", done, len(segments))
        if progress.is_cancelled:
            raise CancelledJobError("the check was cancelled")

    return check_translation(segments, rulings, models, workers, on_batch)
