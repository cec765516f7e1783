"""`find` and `back` as a user runs them, and the Python interface behind them."""

import asyncio
import json

import pytest

import termmine as library
from shipped import MODELS
from termmine.mining.discovery import discover
from termmine.mining.search.methods import load_ranker
from termmine_adapters.index.build import build_index
from termmine_adapters.protocol import Snippet

PAGES = [
    "当天下午，发言人约翰·柯比（John Kirby）回答了提问。",
    "报告出自智库莱克星顿研究所（Lexington Institute）。",
    "=1+1 \x1b[2J 独奏由小提琴家坎帕内利（Campanelli）担任。",
    "运行这个脚本（setup.py）之后，补丁由 Moolenaar 合并。",
    "先装好虚拟化开发环境（Vagrant 等），再读RWR咨询集团（RWR Advisory Group）的报告。",
    "再次重启应用程序服务器（docker-compose up -d），然后打开 Google Talk（上图左侧）。",
    "The noodles come in a soup, but are sometimes served stir-fried (炒面) instead.",
]


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    folder = tmp_path_factory.mktemp("pages")
    lines = (json.dumps({"url": f"https://a.example/{n}", "text": t}) for n, t in enumerate(PAGES))
    (folder / "pages.jsonl").write_text("\n".join(lines))
    build_index([folder / "pages.jsonl"], folder / "index", on_progress=id, on_problem=pytest.fail)
    return f"index:{folder / 'index'}"


def records(done):
    return [json.loads(line) for line in done.stdout.splitlines()]


def test_the_dictionary_answers_offline(termmine):
    done = termmine("find", "Parthian", "Mesopotamia", "Zorblick", "--offline", "--format", "jsonl")
    first = [(r["status"], r["candidates"][0]["basis"]) for r in records(done)]
    assert first == [("found", "dictionary"), ("found", "dictionary"), ("not_found", "generated")]
    assert [r["candidates"][0]["text"] for r in records(done)[:2]] == ["帕提亚", "美索不达米亚"]
    assert done.returncode == 0


def test_a_headword_is_taken_from_its_start():
    best = library.find("Yukio Mishima", ["dictionary"]).best
    assert (best.text, best.matched) == ("三岛由纪夫", "Mishima Yukio")


def test_a_bad_line_costs_only_its_own_answer(termmine, source):
    names = 'Campanelli\n柯比\n"Kirby" OR *\nJohn Kirby\n'
    done = termmine("find", "--input", "-", "--source", source, "--format", "json", stdin=names)
    assert [(r["name"], r["status"]) for r in json.loads(done.stdout)] == [
        ("Campanelli", "found"),
        ("柯比", "error"),
        ('"Kirby" OR *', "not_found"),
        ("John Kirby", "found"),
    ]
    assert done.returncode == 2
    assert "no Latin letters" in done.stderr


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ([""], "empty"),
        (["Mu\udcf1oz"], "encoding"),
        (["1234"], "no Latin letters"),
        (["a" * 201], "201 characters"),
        ([], "at least one name"),
        (["Kirby", "--source", "bing"], "unknown source"),
        (["Kirby", "--source", "index:nowhere"], "nowhere"),
        (["Kirby", "--model", "unit"], "no model"),
        (["--input", "nowhere.txt"], "nowhere.txt"),
    ],
)
def test_bad_input_names_its_cause(termmine, arguments, cause):
    done = termmine("find", *arguments, "--offline")
    assert (done.returncode, done.stdout) == (2, "")
    assert cause in done.stderr


def test_explain_shows_queries_reason_and_features(termmine, source):
    shown = termmine("find", "John Kirby", "--source", source, "--explain").stdout
    for expected in ("约翰·柯比", "the name alone", "Stopped: sure", "chi_square", "brackets"):
        assert expected in shown


def test_web_text_stays_text(termmine, source):
    assert "\x1b" not in termmine("find", "Campanelli", "--source", source).stdout
    lines = termmine(
        "find", "Campanelli", "--source", source, "--format", "tsv"
    ).stdout.splitlines()
    row = dict(zip(*(line.split("\t") for line in lines[:2]), strict=True))
    assert row["snippet"].startswith("'=1+1")


def test_back_mines_pages_and_guesses_otherwise(termmine, source):
    mined, guessed = records(
        termmine("back", "萊克星頓研究所", "雨果", "--source", source, "--format", "jsonl")
    )
    assert (mined["status"], mined["candidates"][0]["text"]) == ("found", "Lexington Institute")
    assert mined["candidates"][0]["evidence"][0]["url"] == "https://a.example/1"
    assert (guessed["status"], guessed["candidates"][0]["text"]) == ("not_found", "Hugo")


def test_discovery_finds_glosses_and_nothing_else():
    found = {
        a.name: a.best.text
        for a in discover([Snippet("", text) for text in PAGES], load_ranker(MODELS))
    }
    assert found == {
        "John Kirby": "约翰·柯比",
        "Lexington Institute": "莱克星顿研究所",
        "Campanelli": "坎帕内利",
    }


def test_the_blocking_interface(source):
    assert library.find("Kirby", [source]).best.text == "柯比"
    assert library.back("雨果", among=["Hugh", "Hugo"]).candidates[0].text == "Hugo"
    assert library.transliterate("Kirby").candidates[0].basis == "generated"
    with pytest.raises(library.InputError, match="unknown source"):
        library.find("Kirby", ["bing"])


async def test_the_blocking_interface_inside_a_running_loop(source):
    assert library.find("Kirby", source).best.text == "柯比"


async def test_many_names_come_in_order_and_are_read_lazily(source):
    read = []

    def names():
        for number in range(10_000):
            read.append(number)
            yield ("Kirby", "Campanelli")[number % 2]

    async with library.Finder([source]) as finder:
        answers = finder.find_many(names())
        assert [(await anext(answers)).best.text for _ in range(2)] == ["柯比", "坎帕内利"]
        await answers.aclose()
    assert len(read) < 200
    assert asyncio.all_tasks() == {asyncio.current_task()}
