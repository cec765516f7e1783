"""Finding a table's header, and the columns that hold names and Chinese forms."""

import re
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from pathlib import Path

from termmine.errors import InputError
from termmine.formats.tables import Row
from termmine.lang.chinese import has_han
from termmine.lang.folding import LATIN_LETTER, fold_chinese
from termmine.lang.names import name_key
from termmine.lang.word_lists import paired

#: For each heading that is known, what its column holds.
HEADINGS = paired("headings", "holds")
MAX_TITLE_ROWS = 5
#: Headings that say which language a column holds outrank those that only suggest names.
_NAME_TIERS = (("english", "original"), ("name",), ("source",))
_CHINESE_HEADING = re.compile("名|译|中文|注|类|号|说明")
_TOTALS = ("total", "合计", "总计")


def heading_key(cell: str) -> str:
    return name_key(fold_chinese(cell))


@dataclass(frozen=True, slots=True)
class ReadOptions:
    """What the user says about a file, where it cannot be told from the file."""

    #: A heading, or a number from 1.
    column: str | None = None
    chinese_column: str | None = None
    sheet: str | None = None
    encoding: str | None = None


@dataclass(frozen=True, slots=True)
class Table:
    path: Path
    #: Empty if the table has none.
    header: Row
    rows: list[Row]

    def headed(self, *contents: str) -> list[int]:
        """The columns whose headings say that they hold one of these things."""
        return [
            n for n, top in enumerate(self.header) if HEADINGS.get(heading_key(top)) in contents
        ]

    def name_column(self, choice: str | None) -> int:
        if choice is not None:
            return self._chosen(choice)
        others = self.headed("id", "region", "decision", "other")
        english = [n for n in self._holding(_is_english) if n not in others]
        for contents in _NAME_TIERS:
            if headed := [n for n in self.headed(*contents) if n in english]:
                return self._only(headed, "names", "--column")
        return self._only(english, "names", "--column")

    def form_column(self, choice: str | None) -> int:
        if choice is not None:
            return self._chosen(choice)
        columns = self.headed("chinese", "translation") or self._holding(has_han)
        return self._only(columns, "Chinese forms", "--chinese-column")

    def _holding(self, test: Callable[[str], bool]) -> list[int]:
        """The columns in which most of the filled cells pass the test."""
        columns = [[cell for cell in column if cell] for column in zip(*self.rows, strict=True)]
        return [n for n, cells in enumerate(columns) if 2 * sum(map(test, cells)) > len(cells)]

    def _chosen(self, choice: str) -> int:
        every = range(len(self.rows[0]))
        if choice.isdecimal() and int(choice) - 1 in every:
            return int(choice) - 1
        if heading_key(choice) in (headings := list(map(heading_key, self.header))):
            return headings.index(heading_key(choice))
        raise InputError(f"{self.path} has no column “{choice}”; it has {self._listed(every)}")

    def _only(self, columns: list[int], content: str, option: str) -> int:
        if len(columns) == 1:
            return columns[0]
        raise InputError(
            f"{self.path}: which column holds the {content}? Give {option} the number or heading"
            f" of one of {self._listed(columns or range(len(self.rows[0])))}"
        )

    def _listed(self, columns: Sequence[int]) -> str:
        return ", ".join(f"{n + 1} (“{(self.header or self.rows[0])[n][:30]}”)" for n in columns)


def split_header(path: Path, rows: list[Row], options: ReadOptions) -> Table:
    """Drops any title and finds the header. The columns that the user names count as headings."""
    choices = (options.column, options.chinese_column)
    headings = HEADINGS.keys() | {heading_key(c) for c in choices if c and not c.isdecimal()}
    wide = sum(_filled(row) > 1 for row in rows) * 2 > len(rows)
    if wide and heading_key(rows[-1][0]) in _TOTALS and not any(map(str.isalpha, rows[-1][1:])):
        rows = rows[:-1]
    for number, row in enumerate(rows[: MAX_TITLE_ROWS + 1]):
        is_title = _filled(row) == 1 and (wide or _reads_as_title(max(row)))
        if not (wide and is_title) and _is_header(row, headings):
            # Files that were joined end to end repeat the header.
            return Table(path, row, [other for other in rows[number + 1 :] if other != row])
        # Merged cells leave gaps in a row of headings that groups the real ones.
        groups_columns = number == 0 and len(rows) > 1 and _filled(row) < _filled(rows[1])
        if not (is_title or groups_columns):
            break
    while wide and _filled(rows[0]) == 1 and _reads_as_title(max(rows[0])):
        rows = rows[1:]
    if len(rows) > 1 and _differs_in_kind(rows[0], rows[1:]):
        return Table(path, rows[0], rows[1:])
    return Table(path, [], rows)


def _is_header(row: Row, headings: Collection[str]) -> bool:
    """One heading is not enough beside Chinese that is none: Character, 角色 is a pair."""
    others = [key for key in map(heading_key, row) if key not in headings]
    is_pair = any(has_han(key) and not _CHINESE_HEADING.search(key) for key in others)
    return len(row) - len(others) > is_pair


def _filled(row: Row) -> int:
    return sum(map(bool, row))


def _reads_as_title(cell: str) -> bool:
    return len(cell.split()) > 2 or has_han(cell) or any(c.isdigit() or c in "#:" for c in cell)


def _is_english(cell: str) -> bool:
    return LATIN_LETTER.search(cell) is not None and not has_han(cell)


def _differs_in_kind(first: Row, rest: list[Row]) -> bool:
    """Whether English words stand above a column that has none, or Chinese above the English."""
    for top, column in zip(first, zip(*rest[:100], strict=True), strict=True):
        kinds = {_is_english(cell) for cell in column if cell}
        if top and kinds == {not _is_english(top)} and (_is_english(top) or has_han(top)):
            return True
    return False
