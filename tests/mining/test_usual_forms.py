"""What a new user gets, with the built-in dictionary and no pages."""

import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import termmine
from termmine.errors import InputError
from termmine.lang.chinese import bare_key
from termmine_adapters.dictionary import DictionarySource
from termmine_adapters.protocol import Snippet


def find(name, **options):
    return termmine.find(name, ["dictionary"], **options)


def texts(name, **options):
    return [candidate.text for candidate in find(name, **options).candidates]


@pytest.mark.parametrize(
    ("name", "usual", "never"),
    [
        ("United States", "美国", "美帝"),
        ("UK", "英国", "腐国"),
        ("Facebook", "脸书", "非死不可"),
        ("Hong Kong", "香港", "港珠澳"),
        ("Earth", "地球", "天不怕地不怕"),
        ("UN", "联合国", "不加"),
        ("Harry Potter", "哈利·波特", "哈迷"),
        ("New York", "纽约", "纽约客"),
        ("Ministry of Health", "卫生部", "厚生劳动省"),
        ("Civil War", "内战", "国共内战"),
        ("European Union", "欧盟", "西欧联盟"),
    ],
)
def test_the_usual_form_is_first_and_junk_is_not_listed(name, usual, never):
    answer = find(name)
    assert (answer.status, answer.best.text) == ("found", usual)
    assert never not in [candidate.text for candidate in answer.candidates]


@pytest.mark.parametrize(
    ("name", "form"),
    [("Tibet", "西藏"), ("Xinjiang", "新疆"), ("Lenin", "列宁"), ("RNA", "核糖核酸")],
)
def test_a_short_name_is_read_from_a_longer_entry(name, form):
    answer = find(name)
    assert (answer.status, answer.best.text) == ("found", form)


@pytest.mark.parametrize(
    ("name", "insult"), [("Black Lives Matter", "黑命贵"), ("Japan", "小日本")]
)
def test_an_insult_is_not_even_listed(name, insult):
    assert insult not in texts(name, top=50)


def test_a_chinese_given_name_is_no_surname():
    assert texts("Xi")[0] == "习"


@pytest.mark.parametrize("name", ["Met Office", "Very Big Deeds Done by Kings", "Lee Jung-wook"])
def test_nonsense_is_withheld(name):
    assert texts(name) == []


@pytest.mark.parametrize(
    ("name", "forms"),
    [
        ("Clinton", ["克林顿", "克林顿", "柯林頓", "克林頓"]),
        ("Silicon Valley", ["硅谷", "硅谷", "矽谷", "矽谷"]),
        ("Laos", ["老挝", "老挝", "寮國", "老撾"]),
    ],
)
def test_each_region_gets_its_own_and_no_region_the_mainlands(name, forms):
    assert [texts(name, region=each)[0] for each in (None, "cn", "tw", "hk")] == forms


@pytest.mark.parametrize("region", [None, "cn"])
@pytest.mark.parametrize(
    ("name", "theirs", "ours"), [("Trump", "川普", "特朗普"), ("Italy", "義大利", "意大利")]
)
async def test_another_regions_pages_do_not_decide(look_up, pages, region, name, theirs, ours):
    texts = [f"{day}，總統談到{theirs}（{name}）的情況。" for day in ("週一", "週二", "週三")]
    taiwan = pages([Snippet(f"https://site{n}.example.tw/", t) for n, t in enumerate(texts)])
    answer = await look_up(name, sources=[DictionarySource(), taiwan], region=region)
    assert answer.best.text == ours


async def test_a_sources_dictionary_snippets_are_ranked_as_entries(look_up):
    slang = Snippet("https://a.example/1", "马家村（Marnovia）", "(slang) Marnovia", "dictionary")
    plain = Snippet("https://a.example/2", "马尔诺维亚（Marnovia）", "Marnovia", "dictionary")
    answer = await look_up("Marnovia", slang, plain)
    assert [(c.text, c.basis) for c in answer.candidates] == [("马尔诺维亚", "dictionary")]


def test_a_surname_is_completed():
    best = find("Donald Trump").best
    assert (best.text, best.covers, best.whole) == ("特朗普", "surname", "唐纳德·特朗普")


@pytest.mark.parametrize(
    ("name", "form"),
    [
        ("Kansas City", "堪萨斯城"),
        ("Mary Shelley", "玛丽·雪莱"),
        ("Syrians", "叙利亚人"),
        ("Green Party", "绿党"),
        ("Sydney Airport", "悉尼机场"),
        ("Department of Homeland Security", "国土安全部"),
        ("NHS Scotland", "苏格兰NHS"),
        ("GitHub", "GitHub"),
        ("QXZ", "QXZ"),
        ("Instagram", "Instagram"),
        ("Shields", "希尔兹"),
    ],
)
def test_guesses_are_built_from_what_is_known(name, form):
    assert bare_key(termmine.transliterate(name, region="cn").candidates[0].text) == bare_key(form)


async def test_a_womans_name_gets_a_womans_characters():
    async with termmine.Finder(["dictionary"]) as finder:
        answer = await finder.find("Georgiana", gender="female")
    assert answer.candidates[0].text == "乔治亚娜"


def test_a_guess_says_where_its_parts_came_from(termmine):
    done = termmine("find", "Zorblick Airport", "--offline", "--format", "json")
    [answer] = json.loads(done.stdout)
    parts = answer["candidates"][0]["parts"]
    assert answer["status"] == "not_found"
    assert [(p["english"], p["provenance"]) for p in parts] == [
        ("Zorblick", "sound"),
        ("Airport", "translation"),
    ]
    assert "机场 by translation" in termmine("find", "Zorblick Airport", "--offline").stdout


def test_a_kind_settles_how_a_name_is_read():
    assert "·" in texts("Zelma Korbe", kind="person")[0]
    assert "·" not in texts("Zelma Korbe", kind="place")[0]
    with pytest.raises(InputError, match="kind must be"):
        find("Zelma Brook", kind="river")


@settings(max_examples=40)
@given(
    st.lists(
        st.sampled_from(
            ["the", "of", "U.S.", "Lake", "Kim", "al-", "'s", "3", "É", "-", "Mr", "and"]
        )
    )
)
def test_any_name_gets_an_answer_that_holds_together(words):
    answer = find(" ".join([*words[:5], "A", *words[5:7]]))
    assert all(0 <= c.probability <= 1 and c.text for c in answer.candidates)
    assert (answer.status == "found") <= all(c.evidence for c in answer.candidates)
