"""JSON and JSON Lines as a table."""

import json
import re
from itertools import accumulate

from termmine.errors import InputError
from termmine.formats.files import UserFile
from termmine.formats.reading import MAX_DEPTH, report, too_deep
from termmine.formats.tables.columns import ReadOptions, Table, split_header
from termmine.formats.tables.rows import MAX_COLUMNS, tidied

_STRING_OR_BRACKET = re.compile(r'"(?:[^"\\]++|\\.)*+"?|([][{}])')
_RECORD_A_LINE = re.compile(r"(?<=\})[ \t]*\n\s*(?=\{)")


def read_json_table(file: UserFile) -> Table:
    """From a list of objects, lists or names, an object that wraps one, or an object of pairs."""
    data = _parsed(file)
    if isinstance(data, dict):
        lists = [value for value in data.values() if isinstance(value, list) and value]
        is_wrapper = len(lists) == 1 and not isinstance(lists[0][0], str)
        data = lists[0] if is_wrapper else [{"src": key, "dst": data[key]} for key in data]
    if not isinstance(data, list):
        raise InputError(f"{file.path} is neither a list nor an object of names and forms")
    if not all(isinstance(record, dict) for record in data):
        rows = (map(_string, each if isinstance(each, list) else [each]) for each in data)
        return split_header(file.path, tidied(rows, file.path), ReadOptions())
    report(file.path, "skipped regular expressions", [r.get("src") for r in data if r.get("regex")])
    records = [record for record in data if not record.get("regex")]
    header = list(dict.fromkeys(key for record in records for key in record))
    if len(header) > MAX_COLUMNS:
        raise InputError(f"{file.path} has more than the limit of {MAX_COLUMNS} keys")
    cells = [[_string(record.get(key)) for key in header] for record in records]
    return Table(file.path, list(map(_string, header)), cells)


def _parsed(file: UserFile) -> object:
    text = file.text
    brackets = filter(None, (match[1] for match in _STRING_OR_BRACKET.finditer(text)))
    if any(depth > MAX_DEPTH for depth in accumulate(1 if b in "[{" else -1 for b in brackets)):
        raise too_deep(file.path)
    if text.lstrip().startswith("{") and _RECORD_A_LINE.search(text):
        text = f"[{_RECORD_A_LINE.sub(',', text)}]"
    try:
        return json.loads(text)
    except ValueError as error:
        raise InputError(f"{file.path} is not valid JSON: {error}") from error


def _string(value: object) -> str:
    """Several forms become alternatives. JSON can spell half a surrogate pair, which is damage."""
    if isinstance(value, list):
        return " / ".join(_string(each) for each in value if isinstance(each, str))
    text = value.strip() if isinstance(value, str) else ""
    return re.sub("[\ud800-\udfff]", "\ufffd", text)
