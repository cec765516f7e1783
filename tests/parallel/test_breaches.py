import pytest

from parallel import planting
from termmine.answers import Evidence
from termmine.formats.bitexts.segments import Segment
from termmine.formats.glossaries.reading import read_glossary
from termmine.formats.tables.columns import ReadOptions
from termmine.lexicon.entries import Attestation
from termmine.lexicon.importing import import_glossary
from termmine.lexicon.rulings import Ruling
from termmine.lexicon.store import Lexicon

GLOSSARY = [
    Ruling("repository", ("仓库",)),
    Ruling("branch", ("分支",), forbidden=("支线",)),
    Ruling("tracking branch", ("跟踪分支",)),
    Ruling("elf", ("精灵",)),
    Ruling("Sceptre of Fire", ("圣火权杖",)),
    Ruling("Konrad", ("科纳德",)),
    Ruling("Delfador", ("德法多",)),
    Ruling("Martin Kowalski", ("马丁·科瓦尔斯基",)),
    Ruling("GitHub", ("GitHub",)),
    Ruling("Ann", ("安",)),
]


def breaches(*rows):
    segments = [Segment(str(n), *row) for n, row in enumerate(rows)]
    found = planting.reported(segments, GLOSSARY).values()
    return [(each.ruling.name, each.how, each.place.chinese) for each in found]


@pytest.mark.parametrize(
    ("english", "chinese", "expected"),
    [
        ("Copy the repositories.", "复制这些资料库。", ("repository", "another form", "资料库")),
        ("The elves have come.", "妖精来了。", ("elf", "another form", "妖精")),
        ("Make a branch.", "建立一条支线。", ("branch", "rejected form", "支线")),
        (
            "Find the Sceptre of Fire.",
            "找到火焰权杖。",
            ("Sceptre of Fire", "another form", "火焰权杖"),
        ),
        ("We must follow Konrad.", "我们必须跟随康拉德。", ("Konrad", "another form", "康拉德")),
        ("We must follow Konrad.", "我们必须跟随德法多。", ("Konrad", "another entry", "德法多")),
        ("We must follow Konrad.", "我们必须跟随 Konrad。", ("Konrad", "latin letters", "Konrad")),
        ("We must follow Ann.", "我们必须跟随安娜。", ("Ann", "another form", "安娜")),
        ("The gate was shut to Konrad.", "大门关上了。", ("Konrad", "missing", "")),
    ],
)
def test_a_breach_says_what_stands_there(english, chinese, expected):
    assert breaches((english, chinese)) == [expected]


def test_an_entry_that_stays_in_latin_letters_must_not_be_translated():
    assert [name for name, *_ in breaches(("Send it to GitHub.", "把它发到吉特哈布。"))] == [
        "GitHub"
    ]


@pytest.mark.parametrize(
    "rows",
    [
        [("Konrad woke.", "科纳德醒了。"), ("Then Konrad opened the door.", "然后打开了门。")],
        [("Konrad woke.", "科纳德醒了。"), ("Nobody had seen Konrad.", "没有人看见他。")],
        [("We met Martin Kowalski.", "我们见到了科瓦尔斯基。")],
        [("We met Martin Kowalski.", "我們見到了馬丁‧科瓦爾斯基。")],
        [("We met Konrad.", "我们见到了科纳德（Konrad）。")],
        [("Send it to GitHub.", "把它发到 GitHub。")],
        [("Make a tracking branch.", "建立一个跟踪分支。")],
        [("Run `git branch` now.", "现在运行 `git branch`。")],
        [("It is an annual event.", "这是每年一次的活动。")],
    ],
)
def test_what_is_no_breach(rows):
    assert breaches(*rows) == []


@pytest.fixture
def lexicon(tmp_path):
    with Lexicon(tmp_path / "names.db", create=True) as opened:
        yield opened


@pytest.mark.parametrize(
    "text",
    [
        "english,chinese,status\nbranch,支线,deprecated\nbranch,分支/分枝,\n",
        "english,chinese,decision\nbranch,支线,rejected\nbranch,分支/分枝,accepted\n",
    ],
)
def test_a_glossary_gives_alternatives_and_forbidden_forms(lexicon, write, text):
    import_glossary(lexicon, read_glossary(write("g.csv", text), ReadOptions()), None, pytest.fail)
    assert lexicon.rulings() == [Ruling("branch", ("分支", "分枝"), ("支线",))]
    assert "支线" not in [each.text for each in lexicon.entry("branch").candidates]
    lexicon.correct("branch", None, "枝")
    assert lexicon.rulings() == [Ruling("branch", ("枝",), ("支线",))]


def test_a_rejected_form_is_forbidden_unless_align_read_it(lexicon, write):
    glossary = write("g.csv", "english,chinese,decision\nBath,浴,rejected\nLong,长,accepted\n")
    import_glossary(lexicon, read_glossary(glossary, ReadOptions()), None, pytest.fail)
    lexicon.add_attestations([Attestation("Och", "俺", 0.6, Evidence("a#1", "Och 俺", "align"))])
    lexicon.reject("Long")
    lexicon.reject("Och")
    assert lexicon.rulings() == [
        Ruling("Bath", (), ("浴",)),
        Ruling("Long", (), ("长",)),
        Ruling("Och"),
    ]


@pytest.mark.parametrize("text", planting.TRANSLATED)
def test_planted_breaches_are_reported_and_little_else(shared, text):
    segments, glossary = planting.read_translated(shared, text)
    kept = planting.followed(glossary, segments)
    outcomes = []
    for kind in planting.BREACHES:
        broken, planted = planting.plant_breaches(segments, glossary, kind, seed=0)
        found = planting.reported(broken, glossary)
        outcomes += [each in found for each in planted if each[0] in kept]
    assert sum(outcomes) >= 0.95 * len(outcomes) > 50
    raised = [name for name, _ in planting.reported(segments, glossary) if name in kept]
    assert len(raised) <= 0.02 * planting.mentions_of(glossary, segments, kept)
