"""Adding pages to an index."""

import hashlib
from pathlib import Path
from types import TracebackType
from typing import Self

from tantivy import Document

from termmine.lang.folding import HAN_CHARACTER
from termmine_adapters.corpus.page import Page
from termmine_adapters.index.passages import split_passages
from termmine_adapters.index.store import (
    has_names,
    open_or_create_index,
    reporting_damage,
    share_like_the_rest,
)
from termmine_adapters.index.terms import glosses, latin_runs, name_terms, spaced, tidy
from termmine_adapters.protocol import SetupError

#: Holds about 350 MB of text before a segment is written, so few builds need a costly merge.
HEAP_BYTES = 400_000_000
_LONGEST_TITLE = 200
_SECTION_PASSAGES = 100


class IndexWriter:
    """A context manager that commits on a clean exit. Readers see nothing before a commit."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        index = open_or_create_index(folder)
        with reporting_damage(folder):
            self._searcher = index.searcher()
        try:
            # One thread keeps up with Python, and keeps the passages in their order.
            self._writer = index.writer(HEAP_BYTES, num_threads=1)
        except ValueError as error:
            busy = "LockBusy" in str(error)
            reason = "another command is writing to it" if busy else error
            raise SetupError(f"cannot write to the index at {folder}: {reason}") from error
        self._has_names = has_names(folder)
        self._added: set[int] = set()

    def __enter__(self) -> Self:
        return self

    def __exit__(
        self, kind: type[BaseException] | None, error: object, trace: TracebackType | None
    ) -> None:
        if kind is None:
            self.commit()
            self._writer.wait_merging_threads()
        # The lock on the folder lasts as long as tantivy's writer does.
        del self._writer
        share_like_the_rest(self._folder)

    def add(self, page: Page) -> int:
        """Adds the page in place of any with its URL, and returns how many passages it has."""
        self.remove(page.url)
        key = _page_key(page.url)
        self._added.add(key)
        title = " ".join(tidy(page.title[:_LONGEST_TITLE]).split())
        heading = f"{' '.join(tidy(page.url).split())}\n{title}\n"
        count = 0
        for passage, cut in split_passages(tidy(page.text)):
            document = Document()
            document.add_integer("page", key)
            document.add_integer("section", key ^ (count // _SECTION_PASSAGES))
            document.add_bytes("snippet", f"{cut:d}{heading}{passage}".encode())
            if not passage.isascii() and HAN_CHARACTER.search(passage):
                document.add_boolean("chinese", True)
                document.add_text("text", spaced(passage))
                document.add_text("runs", latin_runs(passage))
                document.add_text("glosses", glosses(passage))
                for term in name_terms(passage) if self._has_names else ():
                    document.add_text("names", term)
            else:
                document.add_text("text", passage)
            self._writer.add_document(document)
            count += 1
        return count

    def remove(self, url: str) -> None:
        key = _page_key(url)
        # tantivy holds each deletion in memory and tries it on every segment, so look first.
        if key in self._added or self._searcher.doc_freq("page", key):
            self._writer.delete_documents_by_term("page", key)

    def commit(self) -> None:
        try:
            self._writer.commit()
        except ValueError as error:
            raise OSError(f"cannot write to the index at {self._folder}: {error}") from error
        share_like_the_rest(self._folder)


def _page_key(url: str) -> int:
    digest = hashlib.blake2b(url.encode(errors="replace"), digest_size=8).digest()
    return int.from_bytes(digest, signed=True)
