"""A translation in one file: a table, a translation tool's file, or both languages in turn."""

import re
from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from termmine.errors import InputError
from termmine.formats.bitexts.exchange import read_exchange, without_codes
from termmine.formats.bitexts.segments import Segment, language_of
from termmine.formats.bitexts.tables import numbered_rows, segments_of
from termmine.formats.documents.paragraphs import blocks_in
from termmine.formats.documents.plain_text import one_line
from termmine.formats.files import EXCHANGES, UserFile
from termmine.formats.tables.columns import ReadOptions
from termmine.formats.tables.json_tables import read_json_table
from termmine.formats.tables.rows import Row, tidied
from termmine.lang.folding import HAN
from termmine.lang.regions import Region

#: Where a line goes from a sentence in one language to a sentence in the other.
_TURN = re.compile(
    rf"(?<=[a-z][.!?]) +(?=[“「]?[{HAN}])|(?<=[。！？]) *(?=[A-Z][a-z]* [a-z][^{HAN}]*$)"
)


class Bitext(NamedTuple):
    """The English and the Chinese of one file, paired or not."""

    #: Those that the file itself pairs. Either side may be empty.
    segments: list[Segment]
    #: The rest, which has to be aligned: English with its ids, and Chinese.
    english: list[tuple[str, str]]
    chinese: list[str]


class _Passage(NamedTuple):
    id: str
    language: str
    text: str


def read_bitext(file: UserFile, options: ReadOptions, region: Region | None = None) -> Bitext:
    if file.format in (*EXCHANGES, "xml"):
        return Bitext(read_exchange(file, region), [], [])
    if file.format == "json":
        table = read_json_table(file)
        rows = list(enumerate(filter(None, [table.header, *table.rows]), not table.header))
    elif file.format in ("table", "xlsx") or (file.format == "text" and _has_columns(file.text)):
        rows = numbered_rows(file, options.sheet)
    elif file.format == "text":
        lines = [(n, [line]) for n, line in enumerate(file.text.split("\n"), 1)]
        return _in_turn(lines, file)
    else:
        blocks = blocks_in(file)
        wide = [row for row in blocks if len(row) > 1]
        if 2 * len(wide) <= len(blocks) - 2 or not wide:
            return _in_turn(list(enumerate(blocks, 1)), file)
        rows = list(enumerate(tidied(([one_line(c) for c in row] for row in wide), file.path), 1))
    if rows and len(rows[0][1]) < 2:
        return _in_turn(rows, file)
    return Bitext(segments_of(rows, file.path, options, region), [], [])


def _has_columns(text: str) -> bool:
    """Whether most lines have a tab, or English and Chinese with a delimiter between."""
    lines = [line.strip() for line in text[:20_000].split("\n") if line.strip()]
    turn = rf'\t|[a-z][.!?"]*(?:[,;|]| ?\|\|\| ?)"?[{HAN}]|[{HAN}。！？]"?[,;|]"?[A-Z]'
    return 2 * sum(bool(re.search(turn, line)) for line in lines) >= max(len(lines), 1)


def _in_turn(blocks: list[tuple[int, Row]], file: UserFile) -> Bitext:
    groups = [own for number, row in blocks if (own := list(_passages(number, row)))]
    passages = [passage for group in groups for passage in group]
    languages = [passage.language for passage in passages]
    if passages and min(map(languages.count, ("English", "Chinese"))) == 0:
        raise InputError(
            f"{file.path} is a document in one language; give a bitext, or the English document"
            " and then the Chinese one"
        )
    if 2 * sum(len(group) == 2 for group in groups) > len(groups):
        return Bitext(list(map(_segment, groups)), [], [])
    if len(languages) % 2 == 0 and all(len(list(run)) == 1 for _, run in groupby(languages)):
        pairs = (passages[start : start + 2] for start in range(0, len(passages), 2))
        return Bitext(list(map(_segment, pairs)), [], [])
    english = [(each.id, each.text) for each in passages if each.language == "English"]
    return Bitext([], english, [each.text for each in passages if each.language == "Chinese"])


def _passages(number: int, row: Row) -> Iterator[_Passage]:
    """The stretches of one language in a paragraph or a cue."""
    lines = (part for cell in row for line in cell.split("\n") for part in _TURN.split(line))
    for language, own in groupby(filter(str.strip, lines), lambda line: language_of([line])):
        if language:
            yield _Passage(str(number), language, without_codes(one_line("\n".join(own))))


def _segment(passages: list[_Passage]) -> Segment:
    english = [each for each in passages if each.language == "English"]
    chinese = (each.text for each in passages if each.language == "Chinese")
    return Segment((english or passages)[0].id, " ".join(e.text for e in english), "".join(chinese))
