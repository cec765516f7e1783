"""`--source wikipedia`, on two real linked MediaWikis and a stand-in for Wikidata.

The pages are our own text.
"""

import itertools
import json

import pytest

from servers import debian, faults, services
from servers.mock import serve

SYLLABLES = {"ka": "卡", "lo": "洛", "mi": "米", "ta": "塔", "vi": "维"}
TOWNS = {
    "".join(each).title() + "rsk": "".join(map(SYLLABLES.get, each)) + "尔斯克"
    for each in itertools.islice(itertools.product(SYLLABLES, repeat=3), 101)
}
ENGLISH = {
    "Mumbai": "A city. Q1 [[zh:孟买]]",
    "Bombay": "#REDIRECT [[Mumbai]]",
    "World Health Organization": "A body. [[zh:世界卫生组织]]",
    "WHO": "#REDIRECT [[World Health Organization]]",
    "Colaba": "#REDIRECT [[Mumbai#Districts]]",
    "Phobos": "A moon. [[zh:火星#卫星]]",
    "Deimos": "A moon. [[zh:火卫二]]",
    "The Shawshank Redemption": "A film. [[zh:肖申克的救赎]]",
    "The Long Tide": "A film. Q2 [[zh:漫长的潮汐]]",
    "Star Trek: Picard": "A series. [[zh:星际迷航：皮卡德]]",
    "Pelwick": "A town. [[zh:佩爾維克 (英國)]]",
    "Obama": "A man. [[zh:奥巴马]]",
    "Vantor": "Vantor may refer to [[Vantor (river)]] or [[Vantor (film)]]. [[zh:万托]]",
    "Vantor (river)": "A river. Q3 [[zh:万托尔河]]",
    "Vantor (film)": "A film. Q4 [[zh:夺命狂潮]]",
} | {name: f"A town. Q{n} [[zh:{form}]]" for n, (name, form) in enumerate(TOWNS.items(), 100)}
CHINESE = {
    "肖申克的救赎": "-{T|zh-cn:肖申克的救赎;zh-tw:刺激1995;zh-hk:月黑高飛}-一部电影。",
    "火卫二": "#REDIRECT [[火星#卫星]]",
    "船厂": "船厂后来卖给了维克斯（Vickers）。",
    "MediaWiki:Conversiontable/zh-tw": "-{\n*奥巴马=>歐巴馬;\n}-",
} | dict.fromkeys(
    [*["孟买", "火星", "奥巴马", "漫长的潮汐", "灰色港湾", "万托", "夺命狂潮"], "佩爾維克 (英國)"],
    "一个条目。",
)
ITEMS = {
    "Q1": {"en": "Mumbai|Bombay", "zh": "孟买|孟买市", "about": "city in India"},
    "Q2": {"en": "The Long Tide", "zh-cn": "漫长的潮汐", "zh-tw": "怒海餘生", "about": "1994 film"},
    "Q3": {"en": "Vantor", "about": "river in Norway"},
    "Q4": {"en": "Vantor", "about": "2001 horror film"},
}


@pytest.fixture(scope="module")
def servers(tmp_path_factory):
    with (
        debian.mediawiki(tmp_path_factory.mktemp("en"), ENGLISH, "en") as english,
        debian.mediawiki(tmp_path_factory.mktemp("zh"), CHINESE) as chinese,
        serve(services.wikidata(ITEMS)) as wikidata,
    ):
        english.link_to("zh", chinese)
        chinese.link_to("en", english)
        yield english, chinese, wikidata


@pytest.fixture
def wikis(servers, monkeypatch):
    """Gives a function that counts the requests made since it was last called."""
    english, chinese, wikidata = servers
    monkeypatch.setenv("TERMMINE_WIKIPEDIA_URL", chinese.api)
    monkeypatch.setenv("TERMMINE_WIKIPEDIA_EN_URL", english.api)
    monkeypatch.setenv("TERMMINE_WIKIDATA_URL", wikidata.url)
    totals = []

    def requests():
        totals.append(english.requests + chinese.requests + len(wikidata.calls))
        return totals[-1] - totals[-2:][0]

    requests()
    return requests


@pytest.fixture
def find(wikis, termmine):
    def best(*arguments, **options):
        done = termmine("find", *arguments, "--source", "wikipedia", "--format", "jsonl", **options)
        assert done.returncode == 0, done.stderr
        answers = map(json.loads, done.stdout.splitlines())
        return [a["candidates"][0] if a["status"] == "found" else None for a in answers]

    return best


def texts(found):
    return [each and each["text"] for each in found]


def test_a_redirect_is_followed_and_named(find):
    found = [(each["text"], each["matched"]) for each in find("Bombay", "WHO", "mumbai")]
    assert found == [
        ("孟买", "Mumbai"),
        ("世界卫生组织", "World Health Organization"),
        ("孟买", None),
    ]


def test_a_section_or_a_disambiguation_page_is_no_answer(find):
    assert find("Colaba", "Phobos", "Deimos", "Vantor", "A|B") == [None] * 5


def test_a_title_comes_whole_and_in_the_readers_script(find):
    assert texts(find("Star Trek: Picard", "Pelwick")) == ["星际迷航：皮卡德", "佩尔维克"]


def test_a_regions_form_is_a_rules_or_a_labels_and_never_a_conversion(find):
    names = ("The Shawshank Redemption", "The Long Tide", "Obama", "Mumbai")
    assert [(each["text"], each["region"]) for each in find(*names, "--region", "tw")] == [
        ("刺激1995", "tw"),
        ("怒海餘生", "tw"),
        ("歐巴馬", "tw"),
        ("孟買", None),
    ]
    assert texts(find(*names[:2])) == ["肖申克的救赎", "漫长的潮汐"]


@pytest.mark.parametrize(
    ("hint", "form"),
    [("--kind=place", "万托尔河"), ("--kind=work", "夺命狂潮"), ("--context=horror", "夺命狂潮")],
)
def test_kind_and_context_choose_among_namesakes(find, hint, form):
    assert texts(find("Vantor", hint)) == [form]


def test_the_text_is_searched_for_a_name_with_no_article(find):
    assert texts(find("Vickers")) == ["维克斯"]


def test_a_hundred_names_cost_a_few_requests_and_a_changed_list_only_what_is_new(find, wikis):
    *names, new = TOWNS
    assert texts(find(*names)) == [TOWNS[name] for name in names]
    assert wikis() == 6
    assert texts(find(new, *reversed(names)))[0] == TOWNS[new]
    assert wikis() == 3


def test_a_harvest_costs_as_few(wikis, termmine, tmp_path):
    names = "\n".join(list(TOWNS)[:100])
    done = termmine("harvest", "-", "--lexicon", tmp_path / "a.db", stdin=names)
    assert "100 new" in done.stdout
    assert wikis() == 6


def test_a_recording_replays_for_any_of_its_names(find, wikis, tmp_path):
    live = find("Bombay", "Vickers", "Pelwick", "--record", tmp_path)
    wikis()
    assert find("Pelwick", "Vickers", "--replay", tmp_path) == live[:0:-1]
    assert wikis() == 0


def test_a_failing_wikidata_costs_only_its_labels_and_is_asked_again(find, server):
    broken = server(faults.status(400))
    environment = {"TERMMINE_WIKIDATA_URL": broken.url}
    assert texts(find("The Long Tide", env=environment)) == ["漫长的潮汐"]
    broken.handler = services.wikidata(ITEMS)
    assert texts(find("The Long Tide", "--region", "tw", env=environment)) == ["怒海餘生"]


async def test_a_long_run_is_told_how_long_and_how_to_shorten_it(source, caplog):
    wikipedia = await source("wikipedia")
    wikipedia.expect(["Mumbai"])
    assert not caplog.text
    wikipedia.expect(f"Name {number}" for number in range(300))
    assert "300 new names take 2 to 32 min" in caplog.text
    assert "TERMMINE_CONTACT to your e-mail address to make it 1 to 2 min" in caplog.text
