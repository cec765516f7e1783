"""Reading a glossary that another tool or a person wrote."""

from collections.abc import Iterable, Iterator
from pathlib import Path

from termmine.errors import InputError
from termmine.formats.bitexts.exchange import read_units
from termmine.formats.files import EXCHANGES, UserFile
from termmine.formats.glossaries.lines import pairs_of
from termmine.formats.glossaries.rows import GlossaryRow, status_of, usable_rows
from termmine.formats.glossaries.tbx import read_tbx
from termmine.formats.tables.columns import ReadOptions, Table, holds, split_header
from termmine.formats.tables.json_tables import read_json_table
from termmine.formats.tables.lists import rows_and_lines
from termmine.formats.tables.rows import Row, parse_table, read_table, tidied
from termmine.lang.chinese import has_han
from termmine.lang.language_tags import LanguageTag, is_language_code


def read_glossary(path: Path, options: ReadOptions) -> list[GlossaryRow]:
    return glossary_in(UserFile.read(path, options.encoding), options)


def glossary_in(file: UserFile, options: ReadOptions) -> list[GlossaryRow]:
    rows = usable_rows(_rows_in(file, options), file.path)
    if not rows:
        raise InputError(f"{file.path} has no pairs of an English name and a Chinese form")
    return rows


def _rows_in(file: UserFile, options: ReadOptions) -> Iterable[GlossaryRow]:
    if file.format in ("tbx", "xml"):
        return read_tbx(file)
    if file.format in EXCHANGES:
        units = read_units(file)
        return (GlossaryRow(u.english, form, tag) for u in units for tag, form in u.chinese)
    if file.format == "json":
        return _from_table(read_json_table(file), options)
    if file.format == "xlsx":
        return _from_rows(read_table(file, options.sheet), file.path, options)
    if file.format in ("text", "table"):
        return _from_text(file, options)
    rows, lines = rows_and_lines(file)
    return _from_rows(rows, file.path, options) if rows else _from_lines("\n".join(lines))


def _from_text(file: UserFile, options: ReadOptions) -> Iterable[GlossaryRow]:
    """Text is a table if its rows split alike. Otherwise commas may be part of the names."""
    if file.format == "table":
        rows = parse_table(file.text, file.path)
        is_table = bool(rows) and len(rows[0]) > 1
        return _from_rows(rows, file.path, options) if is_table else _from_lines(file.text)
    lines = [line for line in file.text.split("\n") if line.strip() and line[0] != "#"]
    if 2 * sum("\t" in line for line in lines) >= len(lines) > 0:
        # OmegaT quotes nothing, and its third column is a comment.
        rows = tidied((line.split("\t") for line in lines), file.path)
        table = split_header(file.path, rows, options)
        is_plain = not (table.header or options.column or options.chinese_column)
        if is_plain and _is_mostly_pairs([row[:2] for row in rows]) and not _tag_columns(table):
            table = Table(file.path, [], [row[:2] for row in rows])
        return _from_table(table, options)
    try:
        rows = parse_table("\n".join(lines), file.path)
    except InputError:
        rows = []
    is_even = bool(rows) and len(rows[0]) > 1 and all(row[-1] for row in rows)
    is_headed = bool(rows) and sum(map(bool, map(holds, rows[0]))) > 1
    if is_headed or options.column or (is_even and all(map(_parts_the_languages, rows))):
        return _from_rows(rows, file.path, options)
    return _from_lines(file.text)


def _is_mostly_pairs(rows: list[Row]) -> bool:
    """Of those with any Chinese."""
    chinese = [row for row in rows if any(map(has_han, row))]
    pairs = [row for row in chinese if any(not (has_han(c) or c.isdigit()) for c in row if c)]
    return 2 * len(pairs) > len(chinese)


def _parts_the_languages(row: Row) -> bool:
    """As a row of "Ashley=阿什利,艾希莉" does not."""
    return any(cell and not has_han(cell) for cell in row) and not any(
        has_han(cell) and len(next(iter(pairs_of(cell)), ())) > 1 for cell in row[:2]
    )


def _from_lines(text: str) -> Iterator[GlossaryRow]:
    return (GlossaryRow(name, "".join(form)) for name, *form in pairs_of(text))


def _from_rows(rows: list[Row], path: Path, options: ReadOptions) -> Iterator[GlossaryRow]:
    return _from_table(split_header(path, rows, options), options)


def _from_table(table: Table, options: ReadOptions) -> Iterator[GlossaryRow]:
    if not table.rows or len(table.rows[0]) < 2:
        return
    tag_columns = _tag_columns(table)
    others = [n for n in range(len(table.rows[0])) if n not in tag_columns]
    if len(others) == 2 and not (table.header or options.column or options.chinese_column):
        # Each row is turned on its own, since a file may hold both directions.
        name, forms = others[0], others[1:]
    else:
        name, forms = table.name_column(options.column), table.form_columns(options.chinese_column)
    headed = [LanguageTag.parse(table.header[n] if table.header else "") for n in forms]
    notes, statuses, decisions = map(table.headed, ("note", "status", "decision"))
    # TermMine's own tables have these two, and forms that a person has seen.
    is_exact = bool(decisions) and "basis" in table.header
    for row in table.rows:
        is_unwanted = any(status_of(row[n]) == "unwanted" for n in statuses)
        for form, tag in zip(forms, headed, strict=True):
            if row[form] or not any(row[n] for n in forms):
                yield GlossaryRow(
                    row[name],
                    row[form],
                    _language_of([row[n] for n in tag_columns], tag),
                    is_rejected=any(row[n].lower() == "rejected" for n in decisions),
                    is_unwanted=is_unwanted,
                    note=" ".join(row[n] for n in notes).strip(),
                    is_exact=is_exact,
                )


def _tag_columns(table: Table) -> list[int]:
    """Those that name each row's languages. DeepL's downloads have two, and no header."""
    if headed := table.headed("region", "script"):
        return headed
    found = []
    for n, cells in enumerate(zip(*table.rows[:1000], strict=True)):
        codes = [c for c in cells if is_language_code(c) and LanguageTag.parse(c).language]
        # He and It may be names, but a list does not repeat them.
        is_no_name = n > 1 or len(set(codes)) < len(codes)
        if is_no_name and 2 * len(codes) > sum(map(bool, cells)):
            found.append(n)
    return found


def _language_of(codes: list[str], of_the_column: LanguageTag) -> LanguageTag:
    tags = [LanguageTag.parse(code) for code in codes if code.lower() not in ("", "auto")]
    if any(tag.language not in ("en", "zh") for tag in tags):
        return LanguageTag("other")
    return next((tag for tag in (*tags, of_the_column) if tag.language == "zh"), LanguageTag())
