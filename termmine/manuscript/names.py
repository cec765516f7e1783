"""The names in users' files, whether those are lists or documents."""

import re
from collections.abc import Callable, Iterable
from pathlib import Path

from termmine.errors import InputError
from termmine.formats.columns import ReadOptions
from termmine.formats.documents import is_formatted, paragraphs_in
from termmine.formats.files import SUBTITLES, UserFile
from termmine.formats.glossary_lines import lines_of
from termmine.formats.lists import Reading, read_list, reading_of
from termmine.formats.reading import check_decoded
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
        texts = _names_in(UserFile.read(path, options.encoding), options, reading)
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


def listed_names(path: Path, options: ReadOptions, *, chinese: bool = False) -> list[str]:
    """For a command that answers name by name: a list's items as they stand, repeats and all."""
    file = UserFile.read(path, options.encoding)
    if file.format in ("tbx", "xml"):
        return _glossary_side(file, chinese)
    if is_formatted(file) and not chinese:
        paragraphs = paragraphs_in(file)
        if file.format in SUBTITLES or reading_of(paragraphs) == "document":
            return _tagged(paragraphs)
    return read_list(file, options, chinese=chinese)


def _names_in(file: UserFile, options: ReadOptions, reading: Reading | None) -> list[str]:
    if file.format in ("tbx", "xml"):
        return _glossary_side(file, chinese=False)
    # A spreadsheet is a list, whoever saved it.
    if file.format in ("table", "xlsx", "json") or file.path.suffix.lower() == ".ods":
        cells = read_list(file, options)
        return _tagged(cells) if reading == "document" else cells
    if is_formatted(file):
        reading = reading or ("list" if options.column else "document")
    reading = reading or reading_of(lines_of(file.text))
    if reading is None:
        raise InputError(
            f"{file.path}: is it a list of names or a document?"
            " Say --read-as list or --read-as document"
        )
    return read_list(file, options) if reading == "list" else _tagged(paragraphs_in(file))


def _glossary_side(file: UserFile, chinese: bool) -> list[str]:
    from termmine.formats.tbx import read_tbx

    return [row.form if chinese else row.name for row in read_tbx(file)]


def _tagged(paragraphs: list[str]) -> list[str]:
    from termmine.lang.sentences import split_english
    from termmine.manuscript.tagging import Tagger
    from termmine.models.folder import chosen_models

    sentences = [sentence for paragraph in paragraphs for sentence in split_english(paragraph)]
    tagger = Tagger(sentences, chosen_models().vocabulary)
    names = (name.text for sentence in dict.fromkeys(sentences) for name in tagger.tag(sentence))
    return list(dict.fromkeys(names))
