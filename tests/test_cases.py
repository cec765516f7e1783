"""The files of `fixtures/cases`, through the real commands."""

import json
import shlex
import shutil

import pytest

HARVEST = "harvest {} --source dictionary --lexicon l.db"
CAST = ["Ashley", "Dublin", "Kowalski"]


@pytest.fixture
def run(case, fixtures, termmine, tmp_path, monkeypatch):
    """Runs commands in a copy of the case's folder. Gives the last output, and all warnings."""
    monkeypatch.chdir(shutil.copytree(fixtures / "cases" / case, tmp_path / case))

    def commands(*lines):
        done = [termmine(*shlex.split(line)) for line in lines]
        return done[-1].stdout, "".join(each.stderr for each in done)

    return commands


def pairs(output):
    return dict(line.split("\t") for line in output.splitlines())


@pytest.mark.parametrize(
    ("case", "file", "names", "warning"),
    [
        ("ass-read-as-text", "e.ass", CAST, ""),
        ("vtt-read-as-list", "e.vtt", CAST, ""),
        ("docx-word-online", "story.docx", CAST, ""),
        ("epub-footnote-mark", "b.epub", ["Berlin", "Dublin", "Kowalski"], ""),
        ("epub-one-bad-spine-item", "b.epub", ["Dublin", "Kowalski"], "titlepage.xhtml"),
        ("list-empty-name-column", "cast.csv", [], "the Name column is empty"),
    ],
)
def test_harvesting(run, file, names, warning):
    output, warnings = run(HARVEST.format(file), "export --lexicon l.db --guesses --format deepl")
    assert list(pairs(output)) == names
    assert warning in warnings


@pytest.mark.parametrize("case", ["manuscript-georgia-state"])
def test_the_names_around_it_choose_a_names_sense(run):
    output, _ = run(HARVEST.format("story.txt"), "export --lexicon l.db --guesses --format deepl")
    assert pairs(output)["Georgia"] == "佐治亚"


TWO = {"Ashley": "阿什利", "Dublin": "都柏林"}


@pytest.mark.parametrize(
    ("case", "file", "region", "expected"),
    [
        ("import-chinese-first", "g.txt", "", TWO),
        ("import-chinese-first", "g.json", "", TWO),
        ("import-comma-txt", "g.txt", "", TWO | {"Kowalski": "科瓦尔斯基"}),
        ("import-comma-txt", "equals.txt", "", TWO),
        ("import-deepl-csv", "g.csv", "", TWO | {"London": "伦敦"}),
        ("import-hans-hant", "g.tbx", "--region cn", {"Obama": "奥巴马"}),
        ("import-hans-hant", "g.csv", "--region cn", {"Obama": "奥巴马"}),
        ("import-hans-hant", "g.csv", "--region hk", {"Obama": "歐巴馬"}),
        ("import-tbx-status", "g.tbx", "", TWO | {"Kowalski": "科瓦尔斯基", "Sydney": "悉尼"}),
    ],
)
def test_importing(run, file, region, expected):
    output, warnings = run(
        f"harvest --import {file} --lexicon l.db", f"export --lexicon l.db --format deepl {region}"
    )
    assert (pairs(output), warnings) == (expected, "")


@pytest.mark.parametrize(
    ("case", "file", "changes"),
    [
        (
            "apply-html-entities-and-spans",
            "p.html",
            {
                "A</span>shley": "</span>阿什利",
                "Mary</span> <span>Shelley": "</span><span>玛丽·雪莱",
                "Mary&nbsp;Shelley": "玛丽·雪莱",
                "O&#8217;Brien, O&rsquo;Brien and Jos&eacute;": "奥布赖恩, 奥布赖恩 and 何塞",
            },
        ),
        ("apply-in-code-and-paths", "p.md", {"Ashley wrote": "阿什利 wrote"}),
        ("ass-read-as-text", "e.ass", TWO),
        ("import-alternatives-and-notes", "p.txt", TWO | {"Kowalski": "科瓦尔斯基"}),
        ("import-case-homographs", "p.txt", {"Turkey": "土耳其", "turkey": "火鸡"}),
    ],
)
def test_applying(run, case, file, changes, fixtures):
    expected = (fixtures / "cases" / case / file).read_text("utf-8")
    for old, new in changes.items():
        expected = expected.replace(old, new)
    output, _ = run("harvest --import g.csv --lexicon l.db", f"apply {file} --lexicon l.db")
    assert output == expected


@pytest.mark.parametrize(
    ("case", "pages", "arguments", "forms"),
    [
        ("find-input-numbered-or-csv", "", "--input n.txt", ["都柏林", "柏林", "伦敦"]),
        ("find-input-numbered-or-csv", "", "--input n.csv", ["都柏林", "柏林"]),
        (
            "find-acronym-gloss-cut-short",
            "pages",
            "UNCTAD NIST NSFSC",
            ["联合国贸易与发展会议", "美国国家标准与技术研究院", "北海渔业与航运理事会"],
        ),
        ("find-headline-bar-in-form", "pages", "Celia", ["林岚"]),
        ("japanese-character-shape", "p.txt", "'Homura Akemi' --region cn", ["晓美焰"]),
        ("name-dot-not-unified", "p.txt", "'Carina Sei'", ["卡莉娜·塞"]),
        ("piao-to-traditional", "p.txt", "'Park Chan-wook' --region tw", ["朴贊郁"]),
        ("surname-gives-another-person", "a.txt b.txt", "Lai --context 'Lai Ching-te'", ["賴"]),
    ],
)
def test_finding(run, pages, arguments, forms):
    build = [f"index build {pages} --to ix"] if pages else []
    source = "index:ix" if pages else "dictionary"
    output, _ = run(*build, f"find {arguments} --source {source} --format json")
    assert [answer["candidates"][0]["text"] for answer in json.loads(output)] == forms


@pytest.mark.parametrize("case", ["surname-gives-another-person"])
def test_a_surname_is_no_whole_name(run):
    output, _ = run("index build a.txt b.txt --to ix", "find Lai --source index:ix --format json")
    assert json.loads(output)[0]["candidates"][0]["text"] in ("賴", "黎")


@pytest.mark.parametrize(
    ("case", "file", "warning"),
    [
        ("bilingual-in-one-file", "both.srt", ""),
        ("bilingual-in-one-file", "b.docx", ""),
        ("bilingual-in-one-file", "b.txt", ""),
        ("tmx-control-character", "m.tmx", "control characters"),
    ],
)
def test_checking(run, file, warning):
    output, warnings = run(f"check {file} --format json")
    found = {each["name"]: {form["text"] for form in each["forms"]} for each in json.loads(output)}
    assert found == {"Ashley": {"阿什利", "艾希莉"}}
    assert warning in warnings


@pytest.mark.parametrize(
    ("case", "file", "region", "expected"),
    [
        ("sdlxliff-tracked-deletion", "a.sdlxliff", "cn", TWO | {"Kowalski": "科瓦尔斯基"}),
        ("tmx-region-takes-simplified", "m.tmx", "tw", {"Obama": "歐巴馬"}),
        ("xliff-escaped-html", "a.xlf", "cn", {"Dublin": "都柏林", "Kowalski": "科瓦尔斯基"}),
    ],
)
def test_aligning(run, file, region, expected):
    where = f"--region {region} --lexicon l.db"
    output, _ = run(f"align {file} {where}", f"export {where} --format deepl")
    assert pairs(output) == expected
