"""Filling an index from the files of a corpus."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from termmine_adapters.corpus.files import read_file
from termmine_adapters.corpus.page import Page
from termmine_adapters.index.writer import IndexWriter

_PROBLEMS_TOLD_PER_FILE = 3


@dataclass
class BuildProgress:
    """How much of a corpus has been read into an index."""

    total_bytes: int
    read_bytes: int = 0
    pages: int = 0
    passages: int = 0
    problems: int = 0


def build_index(
    files: Sequence[Path],
    folder: Path,
    *,
    on_progress: Callable[[BuildProgress], None],
    on_problem: Callable[[str], None],
) -> BuildProgress:
    """Adds the files' pages in one commit. What precedes the damage in a bad file is kept."""
    sizes = list(map(_size, files))
    progress = BuildProgress(sum(sizes))
    with IndexWriter(folder) as writer:
        for path, size in zip(files, sizes, strict=True):
            earlier_bytes, problems = progress.read_bytes, 0
            for item, position in read_file(path):
                if isinstance(item, Page):
                    passages = writer.add(item)
                    progress.pages += passages > 0
                    progress.passages += passages
                else:
                    problems += 1
                    if problems <= _PROBLEMS_TOLD_PER_FILE:
                        on_problem(f"{path}: {item.reason}")
                progress.read_bytes = earlier_bytes + position
                on_progress(progress)
            if problems > _PROBLEMS_TOLD_PER_FILE:
                on_problem(f"{path}: and {problems - _PROBLEMS_TOLD_PER_FILE} more like these")
            progress.read_bytes = earlier_bytes + size
            progress.problems += problems
    return progress


def _size(path: Path) -> int:
    with suppress(OSError):  # Reading the file will report it.
        return path.stat().st_size
    return 0
