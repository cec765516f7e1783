"""The names in users' files, whether those are lists or documents."""

import re
from collections.abc import Callable, Iterable
from pathlib import Path

from termmine.errors import InputError
from termmine.formats.columns import ReadOptions
from termmine.formats.documents import is_plain_text, paragraphs_of, read_document
from termmine.formats.lists import Reading, column_of_names, lines_of, list_items, reading_of
from termmine.formats.reading import check_decoded, read_text
from termmine.formats.tables import TABLE_SUFFIXES, parse_table, read_table
from termmine.lang.names import clean_name, name_key

_LONGEST_ACRONYM = 4


def read_names(
    paths: Iterable[Path],
    options: ReadOptions,
    reading: Reading | None,
    warn: Callable[[str], None],
) -> list[str]:
    """Each name once, in order of first appearance."""
    names: dict[str, str] = {}
    for path in paths:
        texts = _names_in(path, options, reading)
        if not texts:
            warn(f"{path} has no names")
        for text in _without_shouting(texts):
            try:
                name = clean_name(check_decoded(text))
            except InputError as error:
                warn(f"{path}: skipped: {error}")
                continue
            key = name_key(name)
            names[key] = min(names.get(key, name), name, key=_lacks_case)
    return list(names.values())


def _lacks_case(name: str) -> bool:
    return name.isupper() or name.islower()


def _without_shouting(names: list[str]) -> list[str]:
    """Undoes a list typed all in capitals, unless it looks like a list of acronyms."""
    long_names = sum(len(name) > _LONGEST_ACRONYM for name in names)
    if 2 * long_names > len(names) and not any(c.islower() for name in names for c in name):
        return [re.sub(r"(?<=['’])S\b", "s", name.title()) for name in names]
    return names


def _names_in(path: Path, options: ReadOptions, reading: Reading | None) -> list[str]:
    if path.suffix.lower() in TABLE_SUFFIXES:
        rows = read_table(path, sheet=options.sheet, encoding=options.encoding)
        cells = column_of_names(path, rows, options)
        return _tagged(cells) if reading == "document" else cells
    if not is_plain_text(path):
        paragraphs = read_document(path, options.encoding)
        return list_items(paragraphs) if reading == "list" else _tagged(paragraphs)
    text = read_text(path, options.encoding)
    lines = lines_of(text)
    if (reading or reading_of(path, lines)) == "document":
        return _tagged(paragraphs_of(text))
    if options.column or 2 * sum("\t" in line for line in lines) > len(lines):
        return column_of_names(path, parse_table(text, path), options)
    return list_items(lines)


def _tagged(paragraphs: list[str]) -> list[str]:
    from termmine.lang.sentences import split_english
    from termmine.manuscript.tagging import tag_names
    from termmine.models.folder import chosen_models

    sentences = [sentence for paragraph in paragraphs for sentence in split_english(paragraph)]
    return [name.text for own in tag_names(sentences, chosen_models().vocabulary) for name in own]
