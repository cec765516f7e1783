"""The names in users' files, whether those are lists or documents."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from termmine.errors import InputError
from termmine.formats.documents.paragraphs import is_formatted, paragraphs_in
from termmine.formats.files import SUBTITLES, UserFile
from termmine.formats.glossaries.lines import lines_of
from termmine.formats.reading import check_decoded, digest, is_stdin
from termmine.formats.tables.columns import ReadOptions
from termmine.formats.tables.lists import ListItem, Reading, read_items, read_list, reading_of
from termmine.lang.names import clean_name, name_key

if TYPE_CHECKING:
    from termmine.manuscript.reading import ManuscriptName

_LONGEST_ACRONYM = 4


@dataclass(frozen=True, slots=True)
class NamesRead:
    """The names that a run's lists and documents hold."""

    #: Each name once: the lists' in their order, then the documents', the most used first.
    names: list[str]
    #: The documents' names. All the documents of a run are read as one work.
    manuscript: list["ManuscriptName"]
    #: For each document, digests of its place and of its text, as PLACE:CONTENT.
    documents: list[str]


def read_names(
    paths: Iterable[Path],
    options: ReadOptions,
    reading: Reading | None,
    warn: Callable[[str], None],
) -> NamesRead:
    names: dict[str, str] = {}
    documents: dict[str, tuple[Path, list[str]]] = {}
    for path in paths:
        texts, is_document = _texts_in(UserFile.read(path, options.encoding), options, reading)
        if is_document:
            documents.setdefault(digest(*texts), (path, texts))
            continue
        if not texts:
            warn(f"{path} has no names")
        for name in _cleaned(_without_shouting(texts), path, warn):
            key = name_key(name)
            names[key] = min(names.get(key, name), name, key=_lacks_case)
    manuscript = _read([paragraphs for _, paragraphs in documents.values()]) if documents else []
    with_names = {number for name in manuscript for number in name.uses}
    for number, (path, _) in enumerate(documents.values()):
        if number not in with_names:
            warn(f"{path} has no names")
    for each in sorted(manuscript, key=lambda name: -name.count):
        names[name_key(each.text)] = each.text
    marks = [
        f"{content if is_stdin(path) else digest(path.resolve())}:{content}"
        for content, (path, _) in documents.items()
    ]
    return NamesRead(list(names.values()), manuscript, marks)


def _cleaned(texts: Iterable[str], path: Path, warn: Callable[[str], None]) -> Iterator[str]:
    for text in texts:
        try:
            yield clean_name(check_decoded(text))
        except InputError as error:
            warn(f"{path}: skipped: {error}")


def _lacks_case(name: str) -> bool:
    return name.isupper() or name.islower()


def _without_shouting(names: list[str]) -> list[str]:
    """Undoes a list typed all in capitals, unless it looks like a list of acronyms."""
    long_names = sum(len(name) > _LONGEST_ACRONYM for name in names)
    if 2 * long_names > len(names) and not any(c.islower() for name in names for c in name):
        return [re.sub(r"(?<=['’])S\b", "s", name.title()) for name in names]
    return names


def listed_names(path: Path, options: ReadOptions, *, chinese: bool = False) -> list[ListItem]:
    """For a command that answers name by name: a list's items as they stand, repeats and all."""
    file = UserFile.read(path, options.encoding)
    if file.format in ("tbx", "xml"):
        return list(map(ListItem, _glossary_side(file, chinese)))
    if is_formatted(file) and not chinese:
        paragraphs = paragraphs_in(file)
        if file.format in SUBTITLES or reading_of(paragraphs) == "document":
            return [ListItem(name.text) for name in _read([paragraphs])]
    return read_items(file, options, chinese=chinese)


def _texts_in(
    file: UserFile, options: ReadOptions, reading: Reading | None
) -> tuple[list[str], bool]:
    """A list's items or a document's paragraphs, and whether it is a document."""
    if file.format in ("tbx", "xml"):
        return _glossary_side(file, chinese=False), False
    # A spreadsheet is a list, whoever saved it.
    if file.format in ("table", "xlsx", "json") or file.path.suffix.lower() == ".ods":
        return read_list(file, options), reading == "document"
    if is_formatted(file):
        reading = reading or ("list" if options.column else "document")
    reading = reading or reading_of(lines_of(file.text))
    if reading is None:
        raise InputError(
            f"{file.path}: is it a list of names or a document?"
            " Say --read-as list or --read-as document"
        )
    return (read_list(file, options), False) if reading == "list" else (paragraphs_in(file), True)


def _glossary_side(file: UserFile, chinese: bool) -> list[str]:
    from termmine.formats.glossaries.tbx import read_tbx

    return [row.form if chinese else row.name for row in read_tbx(file)]


def _read(documents: list[list[str]]) -> list["ManuscriptName"]:
    from termmine.manuscript.reading import read_manuscript
    from termmine.models.folder import chosen_models

    return read_manuscript(documents, chosen_models())
