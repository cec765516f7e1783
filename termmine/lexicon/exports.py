"""A lexicon as the files that people and translators' tools read."""

import csv
import io
import json
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Literal

from termmine.answers import Evidence
from termmine.errors import InputError
from termmine.formats.glossaries.tbx import Term, write_tbx
from termmine.formats.tables.rows import defused
from termmine.lang.language_tags import is_language_code
from termmine.lexicon.describing import description_of
from termmine.lexicon.entries import Entry
from termmine.lexicon.selection import Selection, guesses_left_out, select, select_pairs
from termmine.lexicon.store import Lexicon

COLUMNS = ("english", "chinese", "region", "probability", "basis", "decision", "pinyin", "covers")
DEEPL_MAX_BYTES = 10 * 2**20
_OF_THE_DOCUMENTS = ("kind", "gender", "entity", "count")
_EXAMPLES = 3

# What breaks a row, or may not stand in XML.
_UNSAFE = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\ufffe\uffff]+")

ExportOrder = Literal["name", "count"]
Cells = Sequence[str | float]
#: Takes the entries, and the Chinese language code if one was given.
Writer = Callable[[Iterable[Entry], str], bytes]


@dataclass(frozen=True, slots=True)
class ExportFormat:
    """One kind of file that a lexicon can be exported as."""

    write: Writer
    suffix: str
    media_type: str
    #: Whether it has columns for region and decision. If not, a name may have one form only.
    detailed: bool = False
    #: What its user should know of the tool.
    caution: str = ""


def export(
    lexicon: Lexicon,
    format_name: str,
    selection: Selection | None = None,
    *,
    language: str = "",
    order: ExportOrder = "name",
) -> bytes:
    """The whole file. `language` is the code for Chinese, in the formats that have one."""
    if format_name not in FORMATS:
        raise InputError(f"there is no format “{format_name}”; choose from {', '.join(FORMATS)}")
    if language and not is_language_code(language):
        raise InputError(f"“{language}” is not a language code such as zh-CN")
    chosen = FORMATS[format_name]
    choose = select if chosen.detailed else select_pairs
    entries: Iterable[Entry] = choose(lexicon, selection or Selection())
    if order == "count":
        entries = sorted(entries, key=lambda entry: -entry.count)
    return chosen.write(entries, language)


def left_out_notice(lexicon: Lexicon, selection: Selection) -> str:
    """Empty unless names that recur in the documents are missing from an export as guesses."""
    if selection.guesses or not (left_out := guesses_left_out(lexicon.mentioned(), selection)):
        return ""
    examples = ", ".join(f"{e.name} ({e.count} times)" for e in left_out[:_EXAMPLES])
    names = "1 recurring name" if len(left_out) == 1 else f"{len(left_out)} recurring names"
    more = " and others" * (len(left_out) > _EXAMPLES)
    return f"left out {names} whose form is only a guess: {examples}{more}"


def _plain(text: str | None) -> str:
    return _UNSAFE.sub(" ", text or "").strip()


def _pair(entry: Entry) -> tuple[str, str]:
    return _plain(entry.name), _plain(entry.form)


def _evidence(entry: Entry) -> tuple[Evidence, ...]:
    return entry.chosen.evidence if entry.chosen else ()


def _first_evidence(entry: Entry) -> tuple[str, str]:
    return next(((_plain(e.url), _plain(e.snippet)) for e in _evidence(entry)), ("", ""))


def _comment(entry: Entry) -> str:
    """For a person to read. It has no snippet, in case a tool pastes it into a prompt."""
    standing = entry.decision if entry.approved else f"{entry.basis} {entry.probability:.2f}"
    proof = f"{standing} {_first_evidence(entry)[0]}".strip()
    return "; ".join(filter(None, (_plain(description_of(entry)), proof)))


def _details(entry: Entry) -> tuple[str | float | None, ...]:
    chosen = entry.chosen
    notes = (chosen.pinyin, chosen.covers) if chosen else (None, None)
    probability = round(entry.probability, 4) if entry.basis else None
    return (*_pair(entry), entry.region, probability, entry.basis, entry.decision, *notes)


def _table(entries: Iterable[Entry]) -> Iterator[Cells]:
    yield (*COLUMNS, "url", "snippet", "script", "note", *_OF_THE_DOCUMENTS)
    for entry in entries:
        cells = (*_details(entry), *_first_evidence(entry), entry.script, _plain(entry.note))
        cells += (entry.kind, entry.gender, _plain(entry.entity), entry.count or None)
        yield ["" if cell is None else cell for cell in cells]


def _defused_row(row: Cells) -> Cells:
    return [defused(cell) if isinstance(cell, str) else cell for cell in row]


def _csv_bytes(rows: Iterable[Cells], encoding: str) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerows(map(_defused_row, rows))
    return text.getvalue().encode(encoding)


def _tsv_bytes(rows: Iterable[Cells]) -> bytes:
    return "".join("\t".join(map(str, _defused_row(row))) + "\n" for row in rows).encode()


def _json_bytes(records: Iterable[object]) -> bytes:
    lines = ",\n".join(json.dumps(record, ensure_ascii=False) for record in records)
    return f"[\n{lines}\n]\n".encode()


def _csv(entries: Iterable[Entry], language: str) -> bytes:
    # Without the byte-order mark, Excel reads the file in the local code page.
    return _csv_bytes(_table(entries), "utf-8-sig")


def _tsv(entries: Iterable[Entry], language: str) -> bytes:
    return _tsv_bytes(_table(entries))


def _xlsx(entries: Iterable[Entry], language: str) -> bytes:
    from openpyxl import Workbook

    workbook = Workbook(write_only=True)
    sheet = workbook.create_sheet("Lexicon")
    sheet.freeze_panes = "A2"
    for column in "ABG":
        sheet.column_dimensions[column].width = 28
    for row in _table(entries):
        sheet.append(_defused_row(row))
    file = io.BytesIO()
    workbook.save(file)
    return file.getvalue()


def _json(entries: Iterable[Entry], language: str) -> bytes:
    return _json_bytes(
        dict(zip(COLUMNS, _details(entry), strict=True))
        | {"script": entry.script, "note": entry.note, "previous": entry.previous}
        | {field: getattr(entry, field) for field in (*_OF_THE_DOCUMENTS, "contexts")}
        | {"evidence": [{"url": e.url, "snippet": e.snippet} for e in _evidence(entry)]}
        for entry in entries
    )


def _tbx(entries: Iterable[Entry], language: str) -> bytes:
    terms, regions = [], set()
    for entry in entries:
        terms.append(Term(*_pair(entry), f"{_comment(entry)} {_first_evidence(entry)[1]}".strip()))
        regions.add(entry.region)
    region = next(filter(None, regions), None)
    return write_tbx(terms, language or (f"zh-{region.upper()}" if region else "zh"))


def _omegat(entries: Iterable[Entry], language: str) -> bytes:
    rows = ((*_pair(entry), _comment(entry)) for entry in entries)
    # A line that starts with # is a comment, which the space prevents.
    lines = re.sub(b"(?m)^#", b" #", _tsv_bytes(rows))
    return b"# -*- coding: utf-8 -*-\n" + lines


def _two_columns(entries: Iterable[Entry], language: str) -> bytes:
    return _tsv_bytes(map(_pair, entries))


def _deepl(entries: Iterable[Entry], language: str) -> bytes:
    data = _two_columns(entries, language)
    if len(data) > DEEPL_MAX_BYTES:
        raise InputError("DeepL takes 10 MiB at most; export less with --min-probability")
    return data


def _with_language(entries: Iterable[Entry], language: str, *, encoding: str) -> bytes:
    rows = [(*_pair(entry), language) for entry in entries]
    return _csv_bytes([("source", "target", "tgt_lng"), *rows], encoding)


def _src_dst(entry: Entry) -> dict[str, object]:
    name, form = _pair(entry)
    return {"src": name, "dst": form, "info": _plain(description_of(entry))}


def _ainiee(entries: Iterable[Entry], language: str) -> bytes:
    return _json_bytes(map(_src_dst, entries))


def _linguagacha(entries: Iterable[Entry], language: str) -> bytes:
    # By default it ignores case, and so takes every "will" for Will.
    return _json_bytes(
        _src_dst(entry) | {"case_sensitive": entry.cased or not entry.name.islower()}
        for entry in entries
    )


def _calibre(entries: Iterable[Entry], language: str) -> bytes:
    # The plug-in replaces substrings in file order, so Anna must come before Ann.
    pairs = sorted(map(_pair, entries), key=lambda pair: -len(pair[0]))
    return "\n".join(f"{name}\n{form}\n" for name, form in pairs).encode()


_TSV = "text/tab-separated-values"
_XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"

FORMATS = {
    "csv": ExportFormat(_csv, ".csv", "text/csv", detailed=True),
    "tsv": ExportFormat(_tsv, ".tsv", _TSV, detailed=True),
    "xlsx": ExportFormat(_xlsx, ".xlsx", _XLSX, detailed=True),
    "json": ExportFormat(_json, ".json", "application/json", detailed=True),
    "tbx": ExportFormat(_tbx, ".tbx", "application/x-tbx"),
    "omegat": ExportFormat(_omegat, ".txt", "text/plain"),
    "weblate": ExportFormat(_tbx, ".tbx", "application/x-tbx"),
    "deepl": ExportFormat(_deepl, ".tsv", _TSV),
    "google": ExportFormat(_two_columns, ".tsv", _TSV),
    "babeldoc": ExportFormat(partial(_with_language, encoding="utf-8-sig"), ".csv", "text/csv"),
    "immersive": ExportFormat(partial(_with_language, encoding="utf-8"), ".csv", "text/csv"),
    "linguagacha": ExportFormat(_linguagacha, ".json", "application/json"),
    "ainiee": ExportFormat(_ainiee, ".json", "application/json"),
    "calibre": ExportFormat(
        _calibre,
        ".txt",
        "text/plain",
        caution="calibre replaces a name inside other words too, as Ann in Annual;"
        " check the short names, or run `termmine apply` on the book instead",
    ),
}
