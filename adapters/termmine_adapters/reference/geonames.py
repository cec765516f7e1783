"""GeoNames' alternate names: a line for each name of each place, in any order."""

import re
import sqlite3
from collections.abc import Iterable, Iterator
from contextlib import closing
from itertools import groupby

from termmine.lang.chinese import has_han
from termmine.lang.language_tags import LanguageTag
from termmine_adapters.reference.rows import Listing, Row

#: The name's id, the place's id, a language, the name, and then its flags.
LINE = re.compile(r"\d+\t\d+\t[\w-]*\t[^\t\n]+(?:\t1?){4}(?:[\t\r\n]|$)")

Name = tuple[int, str, str, bool]


def read_geonames(lines: Iterable[str]) -> Listing:
    return Listing(_places(lines), _rows)


def _places(lines: Iterable[str]) -> Iterator[list[Name]]:
    """Sorted on disk, since the whole file has some twenty million lines."""
    with closing(sqlite3.connect("")) as sorter:
        sorter.execute("CREATE TABLE names (place, language, name, is_preferred)")
        sorter.executemany("INSERT INTO names VALUES (?, ?, ?, ?)", _wanted(lines))
        names = sorter.execute(
            "SELECT * FROM names WHERE place IN (SELECT place FROM names WHERE language LIKE 'zh%')"
            " ORDER BY place, is_preferred DESC, rowid"
        )
        yield from (list(own) for _, own in groupby(names, lambda name: name[0]))


def _wanted(lines: Iterable[str]) -> Iterator[Name]:
    for line in filter(LINE.match, lines):
        _, place, language, name, preferred, _, colloquial, historic, *_ = line.split("\t")
        is_current = "1" not in (colloquial, historic.strip())
        if is_current and (language in ("", "en") or language.startswith("zh")):
            yield int(place), language, name, preferred == "1"


def _rows(names: list[Name], _: int) -> Iterator[Row]:
    """Where no name is marked as English, those with no language serve."""
    english = [name for _, language, name, _ in names if language == "en"]
    english = english or [name for _, language, name, _ in names if not (language or has_han(name))]
    for place, language, form, _preferred in names:
        if language.startswith("zh"):
            url, region = f"https://www.geonames.org/{place}", LanguageTag.parse(language).region
            for number, name in enumerate(english):
                yield Row(name, form, region or "", "place", url, is_alias=number > 0)
