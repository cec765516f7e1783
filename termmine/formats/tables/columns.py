"""Finding a table's header, and the columns that hold names and Chinese forms."""

import re
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from pathlib import Path

from termmine.errors import InputError
from termmine.formats.tables.rows import Row
from termmine.lang.chinese import has_han, is_chinese
from termmine.lang.folding import LATIN_LETTER, fold_chinese
from termmine.lang.language_tags import LanguageTag, is_language_code
from termmine.lang.names import name_key
from termmine.lang.word_lists import paired

_HEADINGS = paired("headings", "holds")
MAX_TITLE_ROWS = 5
#: Headings that say which language a column holds outrank those that only suggest names.
_NAME_TIERS = (("english", "original"), ("name",), ("source",))
_ASIDE = ("status", "note", "kind", "context", "other")
_CHINESE_HEADING = re.compile("名|译|中文|注|类|号|说明")
_LANGUAGES = {"en": "english", "zh": "chinese"}
_TOTALS = ("total", "合计", "总计")


def heading_key(cell: str) -> str:
    return name_key(fold_chinese(cell))


def holds(heading: str) -> str:
    """What a column with this heading holds, as headings.tsv puts it; empty if it is unknown."""
    known = _HEADINGS.get(heading_key(heading[:100]))
    return known or _LANGUAGES.get(LanguageTag.parse(heading).language, "")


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
    """A file's rows of cells, apart from its header."""

    path: Path
    #: Empty if the table has none.
    header: Row
    rows: list[Row]

    def headed(self, *contents: str) -> list[int]:
        """The columns whose headings say that they hold one of these things."""
        return [n for n, top in enumerate(self.header) if holds(top) in contents]

    def name_column(self, choice: str | None) -> int:
        if choice is not None:
            return self.chosen(choice)
        others = self.headed("id", "region", "script", "decision", *_ASIDE)
        english = [n for n in self._holding(_is_english) if n not in others + self._foreign()]
        for contents in _NAME_TIERS:
            if headed := [n for n in self.headed(*contents) if n in english]:
                return self._only(headed, "names", "--column")
        for n in self.headed("english", "original", "name"):
            if not any(row[n] for row in self.rows):
                raise InputError(
                    f"{self.path}: the {self.header[n]} column is empty; give --column for another"
                )
        return self._only(english, "names", "--column")

    def form_columns(self, choice: str | None, option: str = "--chinese-column") -> list[int]:
        """Several, if their headings say that each is for other readers."""
        if choice is not None:
            return [self.chosen(choice)]
        named = self.headed("chinese", "translation")
        headed = [n for n in named if any(has_han(row[n]) for row in self.rows)]
        tags = {LanguageTag.parse(self.header[n]) for n in headed}
        if len(tags) == len(headed) > 1 and all(tag.language for tag in tags):
            return headed
        others = self.headed(*_ASIDE) + self._foreign()
        columns = headed or [n for n in self._holding(is_chinese) if n not in others]
        return [self._only(columns or named, "Chinese forms", option)]

    def _foreign(self) -> list[int]:
        tags = map(LanguageTag.parse, self.header)
        return [n for n, tag in enumerate(tags) if tag.language == "other"]

    def _holding(self, test: Callable[[str], bool]) -> list[int]:
        """The columns in which most of the filled cells pass the test."""
        columns = [[cell for cell in column if cell] for column in zip(*self.rows, strict=True)]
        return [n for n, cells in enumerate(columns) if 2 * sum(map(test, cells)) > len(cells)]

    def chosen(self, choice: str) -> int:
        every = range(len(self.rows[0]))
        if choice.isdecimal() and len(choice) < 9 and int(choice) - 1 in every:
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
    headings = {heading_key(c) for c in choices if c and not c.isdecimal()}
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
    while wide and len(rows) > 1 and _filled(rows[0]) == 1 and _reads_as_title(max(rows[0])):
        rows = rows[1:]
    if len(rows) > 1 and _differs_in_kind(rows[0], rows[1:]):
        return Table(path, rows[0], rows[1:])
    return Table(path, [], rows)


def _is_header(row: Row, headings: Collection[str]) -> bool:
    """One heading is not enough beside Chinese that is none: Character, 角色 is a pair."""
    unknown = (heading_key(cell) for cell in row if not holds(cell))
    others = [key for key in unknown if key not in headings]
    chinese = (key for key in others if has_han(key) and not LanguageTag.parse(key).language)
    is_pair = any(not _CHINESE_HEADING.search(key) for key in chinese)
    # DeepL's rows end in EN and ZH.
    codes = sum(is_language_code(cell) and bool(LanguageTag.parse(cell).language) for cell in row)
    return len(row) - len(others) > (1 + codes if is_pair else 0)


def _filled(row: Row) -> int:
    return sum(map(bool, row))


def _reads_as_title(cell: str) -> bool:
    return len(cell.split()) > 2 or has_han(cell) or any(c.isdigit() or c in "#:" for c in cell)


def _is_english(cell: str) -> bool:
    return LATIN_LETTER.search(cell) is not None and not has_han(cell)


def _differs_in_kind(first: Row, rest: list[Row]) -> bool:
    """Whether English words stand above a column that has none, or Chinese above the English."""
    forms = (cell for cell in first if has_han(cell) and not _CHINESE_HEADING.search(cell))
    if any(map(_is_english, first)) and any(forms):
        return False
    for top, column in zip(first, zip(*rest[:100], strict=True), strict=True):
        kinds = {_is_english(cell) for cell in column if cell}
        if top and kinds == {not _is_english(top)} and (_is_english(top) or has_han(top)):
            return True
    return False
