"""JSON Lines: one page a line, with `text` and, if it has them, `url` and `title`."""

import json
from collections.abc import Iterator
from io import BufferedReader

from termmine_adapters.corpus.page import Page, Problem
from termmine_adapters.corpus.streams import read_lines


def read_jsonl(stream: BufferedReader, file_url: str) -> Iterator[Page | Problem]:
    for number, line in enumerate(read_lines(stream), 1):
        if not line.strip("\x1a \t\r\n"):
            continue
        try:
            record = json.loads(line, strict=False)
        except (ValueError, RecursionError):
            yield Problem(f"line {number} is not one whole JSON object")
            continue
        if isinstance(record, dict) and isinstance(text := record.get("text"), str):
            url = str(record.get("url") or f"{file_url}#{number}")
            yield Page(url, str(record.get("title") or ""), text)
        else:
            yield Problem(f'line {number} is not an object with a "text" string')
