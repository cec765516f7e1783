"""Lists of names, in lines or in a column."""

import re
from typing import Literal, NamedTuple

from termmine.formats.documents.html_elements import STRAY_TAG
from termmine.formats.documents.paragraphs import blocks_in
from termmine.formats.files import UserFile
from termmine.formats.glossaries.lines import LIST_MARK, lines_of, pair_in
from termmine.formats.reading import report
from termmine.formats.tables.columns import ReadOptions, holds, split_header
from termmine.formats.tables.json_tables import read_json_table
from termmine.formats.tables.rows import Row, read_table, tidied

Reading = Literal["list", "document"]

_SENTENCE_END = re.compile(r"""([a-z]{4}\.|[!?,;])["”’]?\Z""")
#: Within a name, a space follows these.
_BARE_DELIMITER = re.compile(r"[,;|](?![ \d])")
_MAX_WORDS_IN_A_NAME = 8


class ListItem(NamedTuple):
    """A name of a list, with what its row says of it."""

    name: str
    kind: str = ""
    context: str = ""


def read_list(file: UserFile, options: ReadOptions, *, chinese: bool = False) -> list[str]:
    """The English names, or the Chinese ones, in order and with any repeats."""
    return [item.name for item in read_items(file, options, chinese=chinese)]


def read_items(file: UserFile, options: ReadOptions, *, chinese: bool = False) -> list[ListItem]:
    if file.format == "json":
        table = read_json_table(file)
    elif file.format in ("table", "xlsx") or (file.format == "text" and is_a_table(file, options)):
        table = split_header(file.path, read_table(file, options.sheet), options)
    else:
        rows, lines = rows_and_lines(file)
        if not rows:
            return list(map(ListItem, _items(lines, chinese)))
        table = split_header(file.path, rows, options)
    if not table.rows:
        return []
    choice = options.column
    column = table.form_columns(choice, "--column")[0] if chinese else table.name_column(choice)
    blank = [" ".join(row) for row in table.rows if not row[column]]
    report(file.path, "skipped rows with no name", blank)
    kind, context = (table.headed(each)[:1] for each in ("kind", "context"))
    return [
        ListItem(row[column], "".join(row[n] for n in kind), "".join(row[n] for n in context))
        for row in table.rows
        if row[column]
    ]


def rows_and_lines(file: UserFile) -> tuple[list[Row], list[str]]:
    """The rows of a document's tables, and its other lines."""
    if file.format in ("text", "table"):
        return [], lines_of(STRAY_TAG.sub("", file.text))
    blocks = blocks_in(file)
    lines = [line for row in blocks if len(row) == 1 for line in lines_of(row[0])]
    rows = tidied((row for row in blocks if len(row) > 1), file.path)
    if len(rows) < len(lines) / 4:
        report(file.path, "skipped rows of tables", [" ".join(row) for row in rows])
        return [], lines
    report(file.path, "skipped lines outside the table", lines)
    return rows, []


def is_a_table(file: UserFile, options: ReadOptions) -> bool:
    """For plain text: whether it has tabs, a header, or commas that are no part of a name."""
    lines = [line for line in lines_of(file.text[:20_000]) if not line.startswith("#")]
    if options.column or 2 * sum("\t" in line for line in lines) > len(lines):
        return True
    first = re.split("[,;|，]", lines[0]) if lines else []
    is_headed = len(first) > 1 and any(holds(cell.strip('" ')) == "name" for cell in first)
    return is_headed or (len(lines) > 1 and all(map(_BARE_DELIMITER.search, lines)))


def reading_of(lines: list[str]) -> Reading | None:
    """Weighs the characters in lines that could be names against those that could not."""
    lines = [line.partition("\t")[0] for line in lines if not line.startswith("#")]
    is_prose = [
        len(line.split(maxsplit=_MAX_WORDS_IN_A_NAME)) > _MAX_WORDS_IN_A_NAME
        or (" " in line and _SENTENCE_END.search(line[-8:]) is not None)
        for line in lines
    ]
    prose = sum(len(line) for line, flag in zip(lines, is_prose, strict=True) if flag)
    if prose > 0.6 * sum(map(len, lines)) and 5 * sum(is_prose) > len(lines):
        return "document"
    return "list" if 5 * sum(is_prose) <= len(lines) else None


def _items(lines: list[str], chinese: bool) -> list[str]:
    lines = [line for line in lines if not line.startswith("# ")]
    # "English" alone may be one of the names.
    headings = [holds(line.lower().removeprefix("english ")) for line in lines[:2]]
    start = headings.index("name") + 1 if "name" in headings else 0
    items = [LIST_MARK.sub("", line) for line in lines[start:]]
    pairs = list(map(pair_in, items))
    if 2 * sum(map(bool, pairs)) > len(items) and not chinese:
        return [pair[0] if pair else item for pair, item in zip(pairs, items, strict=True)]
    return items
