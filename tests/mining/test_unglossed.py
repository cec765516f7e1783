"""Every page in these tests was written for them."""

import json
import shutil

import pytest

from termmine import Finder
from termmine.answers import Answer, Candidate, Evidence, RegionalUse
from termmine.lexicon.store import Lexicon
from termmine_adapters.corpus.page import Page
from termmine_adapters.index.writer import IndexWriter
from termmine_adapters.protocol import Snippet

PAGES = {
    "https://a.example.cn/1": "港务局局长托马斯·哈洛伦星期二表示，码头将在春天重新开放。",
    "https://example.com.cn/2": "托马斯·哈洛伦已经辞去职务。教练玛格丽特·温斯洛也出席了会议。",
    "https://a.example.cn/3": "这家公司很赚钱，保安把大门关上了。",
    "https://a.example.cn/4": "画家维克托·彭哈利根（Victor Penhaligon）回到了故乡。",
    "https://a.example.cn/5": "维克托·彭哈利根的画展昨天开幕。",
    "https://c.example.cn/6": "评论家认为，维克多·潘哈利根的晚期作品最为出色。",
}


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    folder = tmp_path_factory.mktemp("index")
    with IndexWriter(folder) as writer:
        for url, text in PAGES.items():
            writer.add(Page(url, "", text))
    return f"index:{folder}"


async def found(name, source):
    async with Finder([source]) as finder:
        return await finder.find(name)


async def test_a_full_name_is_found_by_its_sound_and_says_so(source):
    best = (await found("Thomas Halloran", source)).best
    assert (best.text, best.basis, best.glossed, best.sites) == (
        "托马斯·哈洛伦",
        "attested",
        False,
        2,
    )
    assert all("托马斯·哈洛伦" in each.snippet for each in best.evidence)


@pytest.mark.parametrize("name", ["Thomas Winslow", "Margaret Halloran", "Baoan", "Bowen"])
async def test_a_likeness_in_part_or_to_an_everyday_word_is_no_evidence(name, source):
    assert (await found(name, source)).status == "not_found"


async def test_a_gloss_comes_before_any_sound(source):
    best = (await found("Victor Penhaligon", source)).best
    assert (best.text, best.glossed) == ("维克托·彭哈利根", True)


async def test_a_web_source_is_asked_for_only_a_few_forms(look_up, pages):
    web = pages(["港务局局长托马斯·哈洛兰表示，码头将重新开放。"], remote=True)
    answer = await look_up("Thomas Halloran", sources=[web])
    assert (answer.best.text, answer.best.glossed) == ("托马斯·哈洛兰", False)
    assert answer.queries <= 5


async def test_rival_forms_are_counted_by_region(look_up, pages):
    def on(host, *texts):
        return [Snippet(f"https://{host}/{n}", text) for n, text in enumerate(texts)]

    texts = [
        *on("a.example.cn", "选手哈洛伦（Halloran）获胜。", "记者采访了哈洛伦（Halloran）。"),
        *on("b.example.cn", "球员哈罗兰（Halloran）进球。", "昨天，哈罗兰（Halloran）受伤。"),
        *on("c.example.cn", *(f"第{n}场比赛由哈罗兰首发。" for n in "一二三四五六")),
    ]
    rivals = (await look_up("Halloran", sources=[pages(texts)])).candidates[:2]
    counted = {each.text: [(use.region, use.pages) for use in each.usage] for each in rivals}
    assert counted == {"哈罗兰": [("cn", 8)], "哈洛伦": [("cn", 2)]}
    behind = {
        each.text: each.contributions.columns.get("choice.pages_behind", 0) for each in rivals
    }
    assert behind["哈洛伦"] != behind["哈罗兰"] == 0


def test_an_index_of_the_first_release_says_that_a_rebuild_would_help(termmine, fixtures, tmp_path):
    index = shutil.copytree(fixtures / "formats" / "first-release" / "index", tmp_path / "index")
    (tmp_path / "names.txt").write_text("Thomas Halloran\n")
    find = termmine("find", "Thomas Halloran", "--source", f"index:{index}")
    lexicon = ("--lexicon", tmp_path / "names.db", "--read-as", "list")
    harvest = termmine("harvest", tmp_path / "names.txt", *lexicon, "--source", f"index:{index}")
    assert (find.returncode, harvest.returncode) == (0, 0)
    assert "again" in find.stderr
    assert find.stderr == harvest.stderr


def test_a_lexicon_keeps_how_a_form_was_found_and_prefers_a_gloss(tmp_path):
    def answer(text, url, **details):
        evidence = (Evidence(url, text, url),)
        return Answer("Halloran", "found", (Candidate(text, 0.9, "attested", evidence, **details),))

    heard = answer("哈罗兰", "a", glossed=False, sites=3, usage=(RegionalUse("cn", 8, ("a",)),))
    with Lexicon(tmp_path / "names.db", create=True) as lexicon:
        lexicon.store(heard)
        assert lexicon.entry("Halloran").candidates == heard.candidates
        lexicon.store(answer("哈洛伦", "b", sites=1))
        lexicon.store(heard)
        assert lexicon.entry("Halloran").form == "哈洛伦"


def test_verify_judges_each_row_and_puts_the_doubtful_up_for_review(termmine, source, tmp_path):
    rows = {
        ("Thomas Halloran", "托马斯·哈洛伦"): ("usual", "托马斯·哈洛伦"),
        ("Victor Penhaligon", "维克多·潘哈利根"): ("attested", "维克托·彭哈利根"),
        ("Margaret Winslow", "玛格丽特·文斯罗"): ("unattested", "玛格丽特·温斯洛"),
        ("Edith Thornbury", "托马斯·哈洛伦"): ("unattested", None),
    }
    glossary = tmp_path / "glossary.json"
    glossary.write_text(json.dumps([{"src": name, "dst": form} for name, form in rows]))
    options = ("--source", source, "--format", "jsonl", "--lexicon", tmp_path / "names.db")
    done = termmine("verify", glossary, *options)
    records = [json.loads(line) for line in done.stdout.splitlines()]
    assert {(r["english"], r["chinese"]): (r["verdict"], r["best"]) for r in records} == rows
    assert [bool(record["evidence"]) for record in records] == [True, True, True, False]
    assert done.returncode == 1
    with Lexicon(tmp_path / "names.db") as lexicon:
        assert [entry.name for entry in lexicon] == sorted(name for name, _ in list(rows)[1:])
        assert "玛格丽特·文斯罗" in lexicon.entry("Margaret Winslow").note


def test_verify_passes_a_glossary_of_usual_forms(termmine):
    done = termmine("verify", "-", "--offline", stdin="Dublin\t都柏林\nGitHub\tGitHub\n")
    assert (done.returncode, "1 usual" in done.stderr) == (0, True)


def test_verify_calls_nothing_unattested_when_a_source_fails(termmine):
    done = termmine(
        "verify", "-", "--source", "wikipedia", "--format", "tsv", stdin="Dublin\t都柏林"
    )
    assert (done.returncode, done.stdout.splitlines()[1].split("\t")[2]) == (3, "error")
