"""No file gives a traceback, and each export imports back whole."""

import io
import zipfile
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from formats.samples import STORY_AS, package
from termmine.errors import InputError
from termmine.formats.bitexts.reading import read_bitext
from termmine.formats.documents.paragraphs import paragraphs_in
from termmine.formats.editing.documents import edited_file
from termmine.formats.editing.prose import Edit
from termmine.formats.files import SUFFIXES, UserFile
from termmine.formats.glossaries.reading import read_glossary
from termmine.formats.tables.columns import ReadOptions
from termmine.formats.tables.lists import read_list
from termmine.lexicon.exports import FORMATS, export
from termmine.lexicon.importing import import_glossary
from termmine.lexicon.store import Lexicon

PIECES = [
    *"\t\n\n ,;=|#\"'()[]{}<>&/\\*`:-\x0b\x00",
    *("Ann", "安", "english", "zh", "1", "null", "<p>", "</p>", "<td>", "&#0;", "\\ud800", "-->"),
    *("<tmx>", "<tu>", "<martif>", "msgid ", "WEBVTT", "0:01.0", "Dialogue:", "Format: Text"),
]
pieces = st.lists(st.sampled_from(PIECES), max_size=25).map(lambda own: "".join(own).encode())


def read_in_every_way(suffix, data):
    with TemporaryDirectory() as folder:
        path, options = Path(folder, f"a.{suffix}"), ReadOptions()
        path.write_bytes(data)
        file = UserFile.read(path)
        for read in (
            lambda: paragraphs_in(file),
            lambda: read_list(file, options),
            lambda: read_list(file, options, chinese=True),
            lambda: read_glossary(path, options),
            lambda: read_bitext(file, options),
            lambda: edited_file(file, lambda prose: [Edit(0, len(prose), "安")] * bool(prose)),
        ):
            with suppress(InputError):
                assert read() is not None


def damaged(data, draw):
    start = draw(st.integers(0, len(data)))
    return data[:start] + draw(pieces) + data[start + draw(st.integers(0, 40)) :]


@pytest.mark.parametrize("suffix", ["txt", *(own.split()[0] for own in SUFFIXES.values())])
@settings(max_examples=40)
@given(data=pieces | st.binary(max_size=40))
def test_any_bytes_are_read_or_refused(suffix, data):
    read_in_every_way(suffix, data)


@pytest.mark.parametrize("suffix", STORY_AS)
@settings(max_examples=30)
@given(choices=st.data())
def test_a_damaged_document_is_read_or_refused(suffix, choices):
    data = STORY_AS[suffix]
    if data.startswith(b"PK") and choices.draw(st.booleans()):
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            members = {name: archive.read(name) for name in archive.namelist()}
        name = choices.draw(st.sampled_from(sorted(members)))
        read_in_every_way(suffix, package(members | {name: damaged(members[name], choices.draw)}))
    else:
        read_in_every_way(suffix, damaged(data, choices.draw))


WORDS = [
    "Ann",
    "Muñoz",
    "O'Neil",
    "D.C.",
    "R&D",
    '"Al" Li',
    "#Me",
    "=Sum",
    "York,",
    "turkey",
    "Turkey",
]
names = st.lists(st.sampled_from(WORDS), min_size=1, max_size=3).map(" ".join)
forms = st.from_regex(r"(J·|“|\+)?[安妮玛丽]{1,3}(·雪莱|-[伦敦]|DNA)?", fullmatch=True)


@pytest.mark.parametrize("format_name", FORMATS)
@settings(max_examples=15)
@given(pairs=st.dictionaries(names, forms, min_size=1, max_size=6))
def test_each_export_imports_back_whole(format_name, pairs):
    with TemporaryDirectory() as folder:
        path = Path(folder, f"a{FORMATS[format_name].suffix}")
        with Lexicon(Path(folder, "a.db"), create=True) as lexicon:
            for name, form in pairs.items():
                lexicon.correct(name, None, form)
            path.write_bytes(export(lexicon, format_name))
            before = {entry.name: entry.form for entry in lexicon}
        with Lexicon(Path(folder, "b.db"), create=True) as copy:
            import_glossary(copy, read_glossary(path, ReadOptions()), None, pytest.fail)
            assert {entry.name: entry.form for entry in copy} == before
