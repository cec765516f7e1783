"""The term lists of Taiwan's National Academy for Educational Research (樂詞網)."""

import re
from collections.abc import Iterator
from contextlib import suppress
from urllib.parse import quote

from termmine.errors import InputError
from termmine.formats.documents.paragraphs import blocks_in
from termmine.formats.files import UserFile
from termmine.formats.tables.rows import read_table, tidied
from termmine_adapters.reference.rows import Listing, Row

_ENGLISH, _CHINESE = "英文名稱", "中文名稱"
_SEARCH_URL = "https://terms.naer.edu.tw/search/?query_term="
#: Braces name a term's field, and square brackets hold what may be added or put in a word's place.
_REMARK = re.compile(r"\s*(?:[{｛][^{}｛｝]*[}｝]|[\[〔［【][^\[\]]*[\]〕］】])")


def read_naer(file: UserFile) -> Listing | None:
    """Taiwan's terms, and the mainland's where a list compares them. None for any other file."""
    header, *rows = _table(file) or [[]]
    if not {_ENGLISH, _CHINESE} <= set(header):
        return None
    regions = {header.index(_CHINESE): "tw"}
    regions |= {n: "cn" for n, top in enumerate(header) if "大陸" in top}

    def rows_of(row: list[str], _: int) -> Iterator[Row]:
        for name in _alternatives(row[header.index(_ENGLISH)]):
            for column, region in regions.items():
                for place, form in enumerate(_alternatives(row[column])):
                    yield Row(name, form, region, url=_SEARCH_URL + quote(name), is_alias=place > 0)

    return Listing([row for row in rows if row != header], rows_of)


def _table(file: UserFile) -> list[list[str]]:
    with suppress(InputError):  # The glossary reader will say what is wrong.
        if file.format == "odf":
            return tidied(blocks_in(file), file.path)
        if file.format == "xlsx" or (file.format == "table" and _ENGLISH in file.text[:500]):
            return read_table(file)
    return []


def _alternatives(cell: str) -> list[str]:
    return list(filter(None, map(str.strip, re.split("[;；]", _REMARK.sub("", cell)))))
