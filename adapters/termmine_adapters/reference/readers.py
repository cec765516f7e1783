"""Telling what kind of list a stream holds, and reading it."""

import io
import json
import re
import zipfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, cast

from termmine.formats.decoding import decode
from termmine.formats.files import UserFile, format_by_suffix, format_of_package
from termmine.formats.glossaries.reading import glossary_in
from termmine.formats.glossaries.rows import GlossaryRow
from termmine.formats.reading import MAX_BYTES, too_large
from termmine.formats.tables.columns import ReadOptions
from termmine.lang.descriptions import kind_described
from termmine.lang.language_tags import LanguageTag
from termmine_adapters.corpus.streams import read_lines, sample, unpacked
from termmine_adapters.reference import geonames
from termmine_adapters.reference.naer import read_naer
from termmine_adapters.reference.origins import Origin, seekable
from termmine_adapters.reference.rows import Listing, Row
from termmine_adapters.wikidata import Item

_TABLE_HEADER = re.compile(r"english\tchinese\tregion\tkind\b")
_WIKIDATA = re.compile(
    r'\s*\[?\s*\{\s*"(?:type"\s*:\s*"(?:item|property)"|(?:pageid|id)"\s*:.*"labels")'
)
_PACKED = re.compile(r"\.(?:gz|bz2|xz)$", re.IGNORECASE)


@contextmanager
def listing_of(origin: Origin, options: ReadOptions, region: str) -> Iterator[Listing]:
    """`region` is for the rows that name none."""
    with unpacked(origin.stream) as stream:
        name = _PACKED.sub("", origin.file_name)
        if not stream.peek().startswith(b"PK\x03\x04"):
            yield _listing(stream, name, origin.url, options, region)
            return
        with seekable(stream) as file:
            yield _archive(file, name, origin.url, options, region)


def _archive(file: Any, name: str, url: str, options: ReadOptions, region: str) -> Listing:
    """GeoNames and NAER both pack their lists in zip files, as a spreadsheet does its parts."""
    archive = zipfile.ZipFile(file)
    if format_of_package(archive.namelist()):
        file.seek(0)
        return _glossary(file.read(MAX_BYTES + 1), name, url, options, region)

    def records() -> Iterator[tuple[Listing, Any, int]]:
        for member in archive.namelist():
            is_a_list = member.endswith(".txt") or format_by_suffix(Path(member)) != "text"
            if is_a_list and not re.search("(?i)readme|languagecodes|__MACOSX", member):
                stream: Any = io.BufferedReader(cast(io.RawIOBase, archive.open(member)), 65_536)
                inner = _listing(stream, member, url, options, region)
                yield from ((inner, each, n) for n, each in enumerate(inner.records, 1))

    return Listing(records(), lambda record, _: record[0].rows_of(*record[1:]))


def _listing(
    stream: io.BufferedReader, name: str, url: str, options: ReadOptions, region: str
) -> Listing:
    start = decode(sample(stream))
    if _TABLE_HEADER.match(start):
        return _table(read_lines(stream), name, url, region)
    if geonames.LINE.match(start):
        return geonames.read_geonames(read_lines(stream))
    if _WIKIDATA.match(start) or _WIKIDATA.match(decode(stream.peek()[:4096])):
        return Listing(stream, _wikidata_rows)
    return _glossary(stream.read(MAX_BYTES + 1), name, url, options, region)


def _table(lines: Iterator[str], name: str, url: str, region: str) -> Listing:
    """Of any size, with the columns english, chinese, region and kind, and perhaps url."""
    header = next(lines).rstrip("\r\n").split("\t")
    link = header.index("url") if "url" in header else len(header)
    # Such a table crosses every alias with every other.
    is_alias = "alias" in name.lower()
    regions = {"": region}

    def rows_of(line: str, number: int) -> Iterable[Row]:
        cells = line.rstrip("\r\n").split("\t") + [""] * (link + 1)
        english, chinese, code, kind = cells[:4]
        if code not in regions:
            regions[code] = LanguageTag.parse(code).region or ""
        own = cells[link] or f"{url}#row={number + 1}"
        return (
            [Row(english, chinese, regions[code], kind, own, "", is_alias)] if line.strip() else []
        )

    return Listing(lines, rows_of)


def _wikidata_rows(line: bytes, _: int) -> Iterator[Row]:
    # Nine items in ten have no Chinese, and parsing is most of the work.
    if b'"zh' not in line:
        return
    try:
        item = Item.of(json.loads(line.strip().strip(b"[],")))
    except (ValueError, LookupError, TypeError, AttributeError):
        yield Row("", decode(line[:60]))
        return
    kind = "person" if item.is_human else kind_described(item.description)
    for name in item.english if item.is_a_thing else ():
        for form in item.chinese:
            is_alias = name != item.english[0] or form.is_alias
            # An alias of an alias is seldom a translation.
            if name == item.english[0] or not form.is_alias:
                yield Row(
                    name, form.text, form.region or "", kind, item.url, item.description, is_alias
                )


def _glossary(data: bytes, name: str, url: str, options: ReadOptions, region: str) -> Listing:
    if len(data) > MAX_BYTES:
        raise too_large(name)
    file = UserFile(Path(name), data, options.encoding)
    if naer := read_naer(file):
        return naer

    def rows_of(row: GlossaryRow, number: int) -> Iterator[Row]:
        own, link = row.language.region or region, f"{url}#pair={number}"
        for place, form in enumerate(() if row.is_rejected else (row.form, *row.alternatives)):
            yield Row(row.name, form, own, "", link, row.note, place > 0)

    return Listing(glossary_in(file, options), rows_of)
