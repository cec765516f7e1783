import pytest

from termmine.errors import InputError
from termmine.formats.glossaries.reading import read_glossary
from termmine.formats.tables.columns import ReadOptions

PAIRS = [("Ashley", "阿什利"), ("Washington, D.C.", "华盛顿"), ("J. K. Rowling", "J·K·罗琳")]


@pytest.fixture
def read(tmp_path):
    def rows(name, text):
        (tmp_path / name).write_text(text, "utf-8")
        return read_glossary(tmp_path / name, ReadOptions())

    return rows


@pytest.mark.parametrize("name", ["a.txt", "a"])
@pytest.mark.parametrize("is_turned", [False, True])
@pytest.mark.parametrize(
    "line",
    [
        *(f"{{}}{mark}{{}}\n" for mark in ("\t", ",", "=", " = ", "->", " => ", "→", ": ", "：")),
        *(f"{{}}{mark}{{}}\n" for mark in (";", "|", " - ", "——", " ", "\u3000", "，", "\n")),
        *("{}\n{}\n\n", "- {} ({})\n", "1. {}（{}）\n", '"{}","{}"\n', '"{}": "{}",\n'),
    ],
)
def test_any_separator_with_either_language_first(read, name, line, is_turned):
    text = "".join(line.format(*pair[:: -1 if is_turned else 1]) for pair in PAIRS)
    assert [row[:2] for row in read(name, text)] == PAIRS


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.csv", "de,en,ja,zh\nAsche,Ashley,阿修,阿什利\n"),
        ("a.csv", "German,English (UK),Chinese (Simplified)\nAsche,Ashley,阿什利\n"),
        ("a.csv", "阿什利,Ashley,ZH,EN\nAsche,灰,DE,ZH\nDublin,都伯林,EN,JA\n"),
        ("a.csv", "term,translation,status\nAshley,艾希莉,deprecated\nAshley,阿什利,approved\n"),
        ("a.csv", "Ashley=阿什利\n"),
        ("a.txt", "id;english;chinese\n1;Ashley;阿什利\n"),
        ("a.txt", "# My list\nAshley\t阿什利\t女主角\nDublin\tダブリン\nTown\tStadt\n"),
        ("a.txt", "Cast\nAshley\n阿什利\nDublin\n"),
        ("a.txt", '{"terms": [["Ashley", "阿什利"]]}'),
        (
            "a.json",
            '[{"src": "Ashley", "dst": "阿什利"}, {"src": "A.*", "dst": "阿", "regex": true}]',
        ),
        ("a.md", "# Cast\n\n| English | 中文 |\n|---|---|\n| **Ashley** | 阿什利 |\n"),
        ("a.xls", "<html><table><tr><td>Ashley<td>阿什利</table>"),
        ("a.po", 'msgid "Ashley"\nmsgstr "阿什利"\n'),
    ],
)
def test_only_the_english_and_chinese_pairs_are_taken(read, name, text):
    assert [row[:2] for row in read(name, text)] == PAIRS[:1]


@pytest.mark.parametrize(
    ("name", "cell", "form", "alternatives", "note"),
    [
        ("Ashley", "阿什利、艾希莉", "阿什利", ("艾希莉",), ""),
        ("Ashley", "阿什利（女）／艾希莉", "阿什利", ("艾希莉",), "女"),
        ("Ashley", "阿什利或艾希莉 - 女", "阿什利", ("艾希莉",), "女"),
        ("Ashley", "阿什利 #女主角", "阿什利", (), "女主角"),
        ("Mary Shelley", "玛丽•雪莱?", "玛丽·雪莱", (), ""),
        ("Good Bye Lenin", "再见，列宁", "再见，列宁", (), ""),
        ("input/output", "输入/输出", "输入/输出", (), ""),
        ("Mercury (planet)", "水星（行星）", "水星（行星）", (), ""),
        ("World Health Organization", "WHO", "WHO", (), ""),
    ],
)
def test_a_cell_gives_one_form(read, name, cell, form, alternatives, note):
    [row] = read("a.tsv", f"english\tchinese\n{name}\t{cell}\n")
    assert (row.form, row.alternatives, row.note) == (form, alternatives, note)


def test_what_is_skipped_is_counted(read, caplog):
    rows = read(
        "a.txt", "Ann=安\nBob=N/A\nCy=（待定）\nDi=—\nEd=暂无\nFay=费伊\nGus=格斯\nHal=哈尔\n"
    )
    assert [row.name for row in rows] == ["Ann", "Fay", "Gus", "Hal"]
    assert "skipped rows with no form yet (4)" in caplog.text


def test_other_languages_without_headings_need_the_option(read):
    with pytest.raises(InputError, match="--column"):
        read("a.csv", "Town,Stadt,城镇\nRiver,Fluss,河流\n")
