import csv
import io
import zipfile

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from termmine.errors import InputError
from termmine.formats import reading
from termmine.formats.files import UserFile
from termmine.formats.tables.columns import ReadOptions
from termmine.formats.tables.rows import defused, parse_table, restored
from termmine.manuscript.names import read_names

NAMES = ["Parthian", "Mary Shelley", "Washington, D.C."]


@pytest.fixture
def names_in(tmp_path):
    def read(file_name, content, reading=None, **layout):
        path = tmp_path / file_name
        if content is not None:
            path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_names([path], ReadOptions(**layout), reading, read.warnings.append).names

    read.warnings = []
    return read


def workbook(**sheets):
    book = openpyxl.Workbook()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "gbk", "big5"])
def test_a_table_reads_the_same_in_every_encoding(names_in, encoding):
    text = (
        '人物名單\r\n英文,備註\r\nParthian,古代\r\nMary Shelley,作家\r\n"Washington, D.C.",城市\r\n'
    )
    assert names_in("a.csv", text.encode(encoding)) == NAMES


@pytest.mark.parametrize(
    ("file_name", "text"),
    [
        ("a.txt", "Parthian\n\n Mary  Shelley \rWashington, D.C.\nPARTHIAN\n\x1a"),
        ("a.txt", "# Chapter 1\nNames:\n- Parthian\n- Mary Shelley\n3. Washington, D.C."),
        ("a.txt", "name\tcount\nParthian\t1\nMary Shelley\t2\nWashington, D.C.\t3"),
        ("a.csv", "name\nParthian\nMary Shelley\nWashington, D.C.\n"),
        ("a.csv", 'Names in the book\nName\nParthian\nMary Shelley\n"Washington, D.C."\n'),
        ("a.csv", "sep=;\nid;Name\n1;Parthian\n;\n2;Mary Shelley\n3;Washington, D.C.\n"),
        ("a.csv", "Glossary;\n\nNAME;note\nParthian;a\nMary Shelley;b\nWashington, D.C.;c\n"),
        ("a.CSV", 'who,times\nparthian,1\nParthian,1\nMary Shelley,2\n"Washington, D.C." , 3\n'),
        ("a.csv", "Cast;;Use\nname;n;m\nParthian;1;1\nMary Shelley;1\nWashington, D.C.\nTotal;2\n"),
        ("a.tsv", 'name\tnote\nParthian\t"a\tb"\n"Mary\nShelley"\tc\nWashington, D.C.\td\n'),
        ("a.tsv", "帕提亚\tParthian\n雪莱\tMary Shelley\n\tWashington, D.C.\n"),
    ],
)
def test_lists_as_people_save_them(names_in, file_name, text):
    assert names_in(file_name, text) == NAMES
    assert names_in.warnings == []


def test_a_list_in_capitals_gets_its_case_back_but_acronyms_keep_theirs(names_in):
    assert names_in("a.txt", "O'BRIEN\nKING'S LYNN\n") == ["O'Brien", "King's Lynn"]
    assert names_in("a.txt", "NATO\nUN\nUNESCO\n") == ["NATO", "UN", "UNESCO"]


def test_a_line_that_is_no_name_is_skipped_with_a_warning(names_in):
    assert names_in("a.txt", "Ann\n帕提亚\nMu\ufffdoz\nBob\n") == ["Ann", "Bob"]
    assert "帕提亚" in names_in.warnings[0]


def test_an_ambiguous_table_names_the_option_that_settles_it(names_in):
    text = "hero,home\nAnn,Paris\nBob,Rome\n"
    with pytest.raises(InputError, match=r"--column.*1 \(“hero”\), 2 \(“home”\)"):
        names_in("a.csv", text)
    assert names_in("a.csv", text, column="Home") == ["Paris", "Rome"]
    assert names_in("a.csv", "Ann,Paris\nBob,Rome\n", column="1") == ["Ann", "Bob"]
    with pytest.raises(InputError, match="no column “7”"):
        names_in("a.csv", text, column="7")


def test_text_that_is_half_list_and_half_prose_names_its_option(names_in):
    text = "Johannes van den Bosch\nMary Shelley\nThen came Zorvath.\n"
    with pytest.raises(InputError, match="--read-as"):
        names_in("a.txt", text)
    assert len(names_in("a.txt", text, "list")) == 3
    assert "Zorvath" in names_in("a.txt", text, "document")


def test_names_are_found_in_prose(names_in):
    text = "The envoy met Mary Shelley in Ctesiphon. Later, Ctesiphon's gates were shut.\n"
    assert names_in("a.txt", text) == ["Ctesiphon", "Mary Shelley"]


def test_a_workbook_with_a_title_and_an_empty_sheet(names_in):
    rows = [["Cast of book 2"], [], ["No.", "English"], *enumerate(NAMES)]
    assert names_in("a.xlsx", workbook(cast=rows)) == NAMES


def test_several_sheets_need_the_option(names_in):
    data = workbook(people=[["Ann"]], places=[["Rome"]])
    with pytest.raises(InputError, match=r"people, places.*--sheet"):
        names_in("a.xlsx", data)
    assert names_in("a.xlsx", data, sheet="places") == ["Rome"]


@pytest.mark.parametrize(
    ("file_name", "content", "message"),
    [
        ("a.txt", None, "No such file"),
        ("a.txt", b"%PDF-1.7", "not a readable PDF"),
        ("a.txt", b"{\\rtf1", "not plain text"),
        ("a.xlsx", b"name\nAnn\n", "not a zip archive"),
        ("a.xlsx", b"PK\x05\x06" + bytes(18), "not a readable .xlsx"),
        ("a.csv", b'name,n\nAnn,1\nCy,1\n"Bob,2\nDi,3\n', "quotation marks"),
        ("a.csv", b"Ann," * 300, "limit of 256 columns"),
    ],
)
def test_an_unreadable_file_says_why(names_in, file_name, content, message):
    with pytest.raises(InputError, match=message):
        names_in(file_name, content)


def test_an_encoding_can_be_given(names_in):
    assert names_in("a.txt", "Łódź\n".encode("cp1250"), encoding="cp1250") == ["Łódź"]
    with pytest.raises(InputError, match="no encoding"):
        names_in("a.txt", "Ann", encoding="klingon")


def test_an_oversized_file_is_refused_unread(tmp_path):
    with (tmp_path / "huge.txt").open("wb") as file:
        file.truncate(reading.MAX_BYTES + 1)
    with pytest.raises(InputError, match="limit of 100 MB"):
        UserFile.read(tmp_path / "huge.txt")


def test_an_archive_is_measured_unpacked(names_in, monkeypatch):
    monkeypatch.setattr(reading, "MAX_BYTES", 10_000)
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/workbook.xml", " " * 20_000)
    with pytest.raises(InputError, match="unpacked, is over the limit"):
        names_in("a.xlsx", file.getvalue())


def test_quotation_marks_in_an_unquoted_tsv_are_text(tmp_path):
    rows = [['"Go', "走"], ['home"', "家"]]
    assert parse_table('"Go\t走\nhome"\t家\n', tmp_path) == rows


@given(st.text("'\"=+-@ a"))
def test_defusing_a_cell_can_be_undone(cell):
    assert restored(defused(cell)) == cell
    assert not defused(cell).lstrip('" ').startswith(tuple("=+-@"))


@given(
    st.lists(
        st.lists(st.from_regex(r'[a安]([a安, "]{0,4}a)?', fullmatch=True), min_size=2, max_size=2)
    ),
    st.sampled_from(";\t"),
)
def test_a_written_table_reads_back(rows, delimiter):
    rows = [["name", "note"], *([" ".join(cell.split()) for cell in row] for row in rows)]
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter, lineterminator="\n").writerows(rows)
    assert parse_table(text.getvalue(), "a.csv") == rows
