import os
import subprocess
import sys
from pathlib import Path
from zipfile import ZipFile

import pytest
from hypothesis import given
from hypothesis import strategies as st

from formats.samples import STORY_AS
from lexicon.samples import found, guessed
from termmine.formats.documents.paragraphs import read_document
from termmine.formats.editing.documents import edited_file, edited_text
from termmine.formats.files import UserFile
from termmine.manuscript.longer_names import longer_name
from termmine.manuscript.substitution import Substituter

FORMS = {
    "Ann": "安",
    "Bill": "比尔",
    "Don": "唐",
    "Brien": "布赖恩",
    "York": "约克",
    "New York": "纽约",
    "New York Times": "纽约时报",
    "J. K. Rowling": "罗琳",
    "Van Gogh": "梵高",
    "Łukasz": "卢卡什",
    "US": "美国",
    "C": "C语言",
    "hash table": "哈希表",
}


def applied(text, name="a.txt", forms=FORMS):
    file = UserFile(Path(name), text.encode())
    return edited_text(file, Substituter(forms.items(), longer_name).edits)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Ann met Anna", "安 met Anna"),
        ("Ann's and Bill’s; Ann'll go", "安's and 比尔’s; 安'll go"),
        ("The New York Times left New York for York.", "The 纽约时报 left 纽约 for 约克."),
        ("New York times are hard", "纽约 times are hard"),
        ("Don't ask O'Brien, Don.", "Don't ask O'Brien, 唐."),
        ("BILL paid the bill", "比尔 paid the bill"),
        ("Us? The US.", "Us? The 美国."),
        ("J.K. Rowling, van Gogh and Lukasz", "罗琳, 梵高 and 卢卡什"),
        ("Hash table in C, not C++", "哈希表 in C语言, not C++"),
        ("a York-based _Ann_", "a 约克-based _安_"),
        ("to New\nYork's port", "to \n纽约's port"),
        ("New\n\nYork", "New\n\n约克"),
        ('<a title="Ann">Ann</a> [York](York.md)', '<a title="Ann">安</a> [约克](York.md)'),
        ("https://a.test/Ann Ann@a.test", "https://a.test/Ann Ann@a.test"),
    ],
)
def test_substitution(text, expected):
    assert applied(text) == expected


@given(st.lists(st.sampled_from(["Ann", "a", " ", "\n", "'s", ".", "New", "York"])).map("".join))
def test_nothing_but_names_changes(text):
    assert applied(text, forms={"Ann": "安"}).replace("安", "Ann") == text
    assert applied(text).count("\n") == text.count("\n")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("We flew to Ann Arbor with Ann.", "We flew to Ann Arbor with 安."),
        ("They met Bill Gates and Mary-Ann.", "They met Bill Gates and Mary-Ann."),
        ("She is at the University of York.", "She is at the University of York."),
        ("On Monday Ann saw Mr. York.", "On Monday 安 saw Mr. 约克."),
        ("Yesterday Ann York came.", "Yesterday 安 约克 came."),
        ("Dear Ann, come.", "Dear 安, come."),
        ("Thankfully Ann came.", "Thankfully 安 came."),
        ("Ann Goes To York", "安 Goes To 约克"),
        ("See York.png, /srv/York/a and {Ann}.", "See York.png, /srv/York/a and {Ann}."),
        ("Ann/Bill in York¹", "安/比尔 in 约克¹"),
    ],
)
def test_longer_names_and_code_are_left_alone(text, expected):
    assert applied(text) == expected


@pytest.mark.parametrize(
    ("name", "text", "expected"),
    [
        ("a.html", "<p><b>A</b>nn</p><p>New</p>York", "<p><b></b>安</p><p>New</p>约克"),
        ("a.html", "<p>in New<br>York<sup>1</sup>", "<p>in <br>纽约<sup>1</sup>"),
        ("a.html", '<p translate="no">Ann</p><pre>Ann</pre>', None),
        (
            "a.html",
            '<a title="a > Ann">Ann</a><!-- Ann -->',
            '<a title="a > Ann">安</a><!-- Ann -->',
        ),
        ("a.html", '<meta charset="gbk">Ann', '<meta charset="utf-8">安'),
        (
            "a.md",
            "---\nby: Ann\n---\n\n    Ann\n\n- a\n\n    Bill",
            "---\nby: Ann\n---\n\n    Ann\n\n- a\n\n    比尔",
        ),
        (
            "a.md",
            "**New** York, *Ann* [York] ``Ann``\n\n[york]: /a",
            "纽约, *安* [York] ``Ann``\n\n[york]: /a",
        ),
        ("a.md", "> New\n> York is big", "> 纽约 is big"),
        (
            "a.srt",
            "1\n0:0:1,0 --> 0:0:2,0\n<i>New</i>\nYork\n",
            "1\n0:0:1,0 --> 0:0:2,0\n<i></i>纽约\n",
        ),
        (
            "a.vtt",
            "WEBVTT\n\nNOTE Ann\n\nAnn\n0:01.0 --> 0:02.0\n<v Ann>Bill",
            "WEBVTT\n\nNOTE Ann\n\nAnn\n0:01.0 --> 0:02.0\n<v Ann>比尔",
        ),
        (
            "a.ass",
            "[Events]\nDialogue: 0,0,0,Ann,Ann,0,0,0,,{\\fnYork}Hi\\NAnn",
            "[Events]\nDialogue: 0,0,0,Ann,Ann,0,0,0,,{\\fnYork}Hi\\N安",
        ),
        ("a.po", '# Ann\nmsgid "Hi\\nAnn"\nmsgstr "Ann"', '# Ann\nmsgid "Hi\\n安"\nmsgstr "Ann"'),
    ],
)
def test_markup_stays_as_it_was(name, text, expected):
    assert applied(text, name) == (expected or text)


def test_a_form_stays_text():
    forms = {"Ann": "<安>*&"}
    assert applied("<p>Ann", "a.html", forms) == "<p>&lt;安&gt;*&amp;"
    assert applied("Ann", "a.md", forms) == "\\<安>\\*&"


def test_a_file_keeps_its_line_ends():
    file = UserFile(Path("a.txt"), "Ann\r\nBill\r\n".encode("utf-16"))
    edits = Substituter(FORMS.items(), longer_name).edits
    assert edited_file(file, edits) == "安\r\n比尔\r\n".encode("utf-8-sig")


@pytest.mark.parametrize("suffix", ["docx", "pptx", "odt", "epub"])
def test_a_package_comes_back_as_a_package(lexicon, termmine, tmp_path, suffix):
    lexicon.correct("Mary Shelley", None, "玛丽·雪莱")
    lexicon.correct("Geneva", None, "日内瓦")
    source, output = tmp_path / f"a.{suffix}", tmp_path / f"b.{suffix}"
    source.write_bytes(STORY_AS[suffix])
    termmine("apply", source, "--lexicon", lexicon.path, "--output", output)
    assert read_document(output)[0] == "玛丽·雪莱 left 日内瓦 in May."
    with ZipFile(source) as before, ZipFile(output) as after:
        assert after.namelist() == before.namelist()
        assert sum(after.read(name) != before.read(name) for name in after.namelist()) == 1
    termmine("apply", source, "--lexicon", lexicon.path, "--output", tmp_path / "b.txt")
    assert (tmp_path / "b.txt").read_text("utf-8").startswith("玛丽·雪莱 left 日内瓦 in May.\n")


def test_closed_standard_input_is_explained(lexicon):
    command = [sys.executable, "-m", "termmine", "apply", "--lexicon", lexicon.path]
    done = subprocess.run(command, preexec_fn=lambda: os.close(0), capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (
        2,
        "termmine: standard input is closed; name a file\n",
    )


def test_the_command(lexicon, termmine):
    lexicon.store(found("Mesopotamia", "美索不达米亚"))
    lexicon.store(found("Parthian", "帕提亚"))
    lexicon.correct("Sassanian", None, "萨珊")
    lexicon.store(guessed("The", "泽"))
    text = "The cities of Mesopotamia prospered under Parthian and Sassanian rule.\n"
    done = termmine("apply", "--lexicon", lexicon.path, stdin=text)
    assert done.stdout == "The cities of 美索不达米亚 prospered under 帕提亚 and 萨珊 rule.\n"
