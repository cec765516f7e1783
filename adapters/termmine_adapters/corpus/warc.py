"""Web archives: WARC, and Common Crawl's WET, which is WARC holding extracted text."""

from collections.abc import Iterator
from io import BufferedReader
from typing import Any

from warcio.archiveiterator import WARCIterator
from warcio.exceptions import ArchiveLoadFailed

from termmine_adapters.corpus.page import BadFileError, Page, Problem
from termmine_adapters.corpus.replies import parse_reply
from termmine_adapters.corpus.streams import LARGEST_PAGE_BYTES, TOO_LARGE

_BLOCK_BYTES = 65_536


def read_warc(stream: BufferedReader, file_url: str) -> Iterator[Page | Problem]:
    try:
        for record in WARCIterator(stream):
            yield from _read_record(record)
            while record.raw_stream.read(_BLOCK_BYTES):
                pass
            if record.length is None or record.raw_stream.tell() < record.length:
                raise BadFileError("the archive is cut short")
    # warcio raises AttributeError on a response that has no address.
    except (ArchiveLoadFailed, AttributeError) as error:
        raise BadFileError("not a WARC file, or a damaged one") from error


def _read_record(record: Any) -> Iterator[Page | Problem]:
    if record.rec_type == "response" and record.http_headers:
        if record.http_headers.get_statuscode() != "200":
            return
        content_type = record.http_headers.get_header("Content-Type")
    elif record.rec_type in ("conversion", "resource"):
        content_type = record.content_type
    else:
        return
    url = record.rec_headers.get_header("WARC-Target-URI", "").strip("<>")
    # Archivers keep their own logs as resources under other schemes.
    if not url.startswith(("http:", "https:")):
        return
    body = record.content_stream().read(LARGEST_PAGE_BYTES)
    if len(body) == LARGEST_PAGE_BYTES:
        yield Problem(f"{url} is {TOO_LARGE}")
    elif parsed := parse_reply(body, content_type):
        yield Page(url, parsed.title, parsed.text)
