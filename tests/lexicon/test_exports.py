import csv
import io
import json

import openpyxl
import pytest
from translate.storage.tbx import tbxfile

from lexicon.samples import found, guessed
from termmine.errors import InputError
from termmine.formats.glossaries.reading import read_glossary
from termmine.formats.tables.columns import ReadOptions
from termmine.lexicon.exports import FORMATS, export
from termmine.lexicon.importing import import_glossary
from termmine.lexicon.selection import Selection, select
from termmine.lexicon.store import Lexicon

PAIRS = {
    "Character": "角色",
    "Muñoz": "穆尼奥斯",
    "Washington, D.C.": "华盛顿（特区）",
    '"Weird Al" Yankovic': "“怪人奥尔”扬科维奇",
    "R&D <lab>": "研发；实验室",
    "#MeToo": "我也是",
    "=SUM(A1)": "+求和",
    "@home": "在家",
    "IBM": "IBM",
}


@pytest.fixture
def filled(lexicon):
    for name, form in PAIRS.items():
        lexicon.store(found(name, form, snippet='"=1+1"\t\x0b一\n二\u2028'))
    return lexicon


def imported(path, target, region=None, **layout):
    warnings = []
    count = import_glossary(
        target, read_glossary(path, ReadOptions(**layout)), region, warnings.append
    )
    return count, warnings


@pytest.mark.parametrize("format_name", FORMATS)
def test_each_export_imports_back(filled, tmp_path, format_name):
    path = tmp_path / f"glossary{FORMATS[format_name].suffix}"
    path.write_bytes(export(filled, format_name))
    with Lexicon(tmp_path / "copy.db", create=True) as copy:
        assert imported(path, copy) == (len(PAIRS), [])
        assert {entry.name: entry.form for entry in copy if entry.approved} == PAIRS


@pytest.mark.parametrize("format_name", ["csv", "tsv", "xlsx", "json"])
def test_detailed_exports_keep_regions_and_rejections(lexicon, tmp_path, format_name):
    lexicon.accept("Obama", "cn", "奥巴马")
    lexicon.accept("Obama", "tw", "歐巴馬")
    lexicon.store(found("Ann", "昂"))
    lexicon.reject("Ann")
    path = tmp_path / f"glossary.{format_name}"
    path.write_bytes(export(lexicon, format_name, Selection(decisions=("accepted", "rejected"))))
    with Lexicon(tmp_path / "copy.db", create=True) as copy:
        imported(path, copy)
        assert [(e.region, e.decision) for e in copy] == [(e.region, e.decision) for e in lexicon]


def test_translate_toolkit_reads_the_tbx_whole(filled):
    units = tbxfile.parsestring(export(filled, "tbx")).units
    assert {unit.source: unit.target for unit in units} == PAIRS
    assert all("https://pages.test/1" in unit.getnotes("translator") for unit in units)


@pytest.mark.parametrize("format_name", ["csv", "tsv", "deepl", "babeldoc", "omegat", "xlsx"])
def test_no_cell_is_a_formula(filled, format_name):
    data = export(filled, format_name)
    if format_name == "xlsx":
        rows = openpyxl.load_workbook(io.BytesIO(data)).active.values
    else:
        delimiter = "," if FORMATS[format_name].suffix == ".csv" else "\t"
        rows = csv.reader(io.StringIO(data.decode("utf-8-sig")), delimiter=delimiter)
    cells = [str(cell) for row in rows for cell in row]
    assert "'=SUM(A1)" in cells
    assert not [cell for cell in cells if cell.lstrip().startswith(tuple("=+-@"))]


@pytest.mark.parametrize(
    ("format_name", "expected"),
    [
        ("deepl", "Ann\t安\nAnna\t安娜\n"),
        ("google", "Ann\t安\nAnna\t安娜\n"),
        ("babeldoc", "\ufeffsource,target,tgt_lng\r\nAnn,安,\r\nAnna,安娜,\r\n"),
        ("immersive", "source,target,tgt_lng\r\nAnn,安,\r\nAnna,安娜,\r\n"),
        ("omegat", "# -*- coding: utf-8 -*-\nAnn\t安\taccepted\nAnna\t安娜\taccepted\n"),
        ("calibre", "Anna\n安娜\n\nAnn\n安\n"),
    ],
)
def test_presets_have_their_tools_shape(lexicon, format_name, expected):
    lexicon.accept("Ann", None, "安")
    lexicon.accept("Anna", None, "安娜")
    assert export(lexicon, format_name).decode() == expected


def test_csv_has_a_byte_order_mark_and_json_has_none(lexicon):
    lexicon.accept("Ann", None, "安")
    assert export(lexicon, "csv").startswith(b"\xef\xbb\xbfenglish,chinese,")
    records = json.loads(export(lexicon, "ainiee").decode())
    assert records == [{"src": "Ann", "dst": "安", "info": ""}]


def test_filters(lexicon):
    for name, probability in (("Sure", 0.95), ("Unsure", 0.6), ("Kept", 0.5), ("Wrong", 0.99)):
        lexicon.store(found(name, "安", probability))
    lexicon.store(guessed("Guess", "盖斯"))
    lexicon.accept("Kept")
    lexicon.reject("Wrong")

    def names(**options):
        return [entry.name for entry in select(lexicon, Selection(**options))]

    assert names() == ["Kept", "Sure", "Unsure"]
    assert names(min_probability=0.9) == ["Kept", "Sure"]
    assert names(guesses=True) == ["Guess", "Kept", "Sure", "Unsure"]
    assert names(decisions=("rejected",)) == ["Wrong"]
    with pytest.raises(InputError, match="rejected entries"):
        export(lexicon, "deepl", Selection(decisions=("rejected",)))


def test_a_preset_holds_one_region(lexicon):
    lexicon.store(found("Obama", "奥巴马"))
    lexicon.store(found("Obama", "歐巴馬"), "tw")
    lexicon.store(found("Bush", "布什", region="cn"))
    lexicon.store(found("Ann", "安"))
    with pytest.raises(InputError, match="--region"):
        export(lexicon, "deepl")
    assert export(lexicon, "deepl", Selection("tw")).decode() == "Ann\t安\nObama\t歐巴馬\n"
    assert export(lexicon, "deepl", Selection("cn")).decode().count("\n") == 3
    assert b'xml:lang="zh-TW"' in export(lexicon, "tbx", Selection("tw"))


def test_an_import_leaves_earlier_decisions_standing(lexicon, tmp_path):
    lexicon.correct("Ann", None, "安妮")
    path = tmp_path / "old.csv"
    path.write_bytes("术语表\n中文;英文\n安;Ann\n鲍勃;Bob\n;Cy\n".encode("gbk"))
    count, warnings = imported(path, lexicon)
    assert (count, len(warnings)) == (1, 1)
    assert "already settled as 安妮" in warnings[0]
    assert imported(path, lexicon)[0] == 0
    assert lexicon.accepted_forms() == {"ann": ("安妮",), "bob": ("鲍勃",)}


def test_two_chinese_columns_need_the_option(lexicon, tmp_path):
    path = tmp_path / "both.csv"
    path.write_text("english,mainland,taiwan\nObama,奥巴马,歐巴馬\n", encoding="utf-8")
    with pytest.raises(InputError, match="--chinese-column"):
        imported(path, lexicon)
    imported(path, lexicon, "tw", chinese_column="taiwan")
    assert lexicon.entry("Obama", "tw").form == "歐巴馬"


def test_tbx_3_gives_its_preferred_term(lexicon, tmp_path):
    path = tmp_path / "terms.tbx"
    path.write_text(
        """<tbx xmlns="urn:iso:std:iso:30042:ed-2"><conceptEntry>
        <langSec xml:lang="zh-TW"><termSec><term>奧巴馬</term>
        <termNote>deprecatedTerm-admn-sts</termNote></termSec>
        <termSec><term>歐巴馬</term></termSec></langSec>
        <langSec xml:lang="en-US"><termSec><term>Obama</term></termSec></langSec>
        </conceptEntry></tbx>""",
        encoding="utf-8",
    )
    imported(path, lexicon)
    assert lexicon.entry("Obama", "tw").form == "歐巴馬"


@pytest.mark.parametrize(
    ("text", "message"),
    [("[" * 100_000, "limit of 256 levels"), ("{", "not valid JSON"), ("[]", "no pairs")],
    ids=["deep", "broken", "empty"],
)
def test_bad_json_says_why(lexicon, tmp_path, text, message):
    (tmp_path / "a.json").write_text(text)
    with pytest.raises(InputError, match=message):
        imported(tmp_path / "a.json", lexicon)


def test_the_command_writes_utf_8_in_a_gbk_locale(filled, termmine, tmp_path):
    gbk = {"PYTHONIOENCODING": "gbk", "LC_ALL": "zh_CN.GBK"}
    done = termmine("export", "--lexicon", filled.path, "--format", "deepl", env=gbk)
    assert "Muñoz\t穆尼奥斯\n" in done.stdout
    termmine("export", "--lexicon", filled.path, "--output", tmp_path / "a.csv", env=gbk)
    assert (tmp_path / "a.csv").read_bytes() == export(filled, "csv")


def test_the_command_will_not_overwrite_its_lexicon(filled, termmine):
    done = termmine("export", "--lexicon", filled.path, "--format", "csv", "--output", filled.path)
    assert done.returncode == 2
    assert filled.count() == len(PAIRS)
