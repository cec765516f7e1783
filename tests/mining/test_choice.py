"""The one choice: its order, its rules, and what a sentence or a kind changes.

Every page and sentence here was written for these tests.
"""

import asyncio
import json

import pytest

import termmine
from shipped import MODELS
from termmine.lang.chinese import bare_key
from termmine.mining.unglossed.hearing import hear, spelt_words
from termmine.models.folder import Models
from termmine.parameters.arrays import pack_weights, write_parameters
from termmine.question import Question
from termmine_adapters.dictionary import DictionarySource
from termmine_adapters.protocol import Snippet


def first(name, **options):
    candidate = termmine.find(name, ["dictionary"], **options).candidates[0]
    return bare_key(candidate.whole or candidate.text)


@pytest.mark.parametrize(
    ("name", "sentence", "form"),
    [
        ("Labour", "Labour won the seat at the last election.", "工党"),
        ("Arsenal", "Arsenal scored twice before half time.", "阿森纳"),
        ("Guardian", "She told the Guardian that she would resign.", "卫报"),
        ("Democrats", "In the Senate, the Democrats voted against it.", "民主党"),
        ("Georgia", "He drove across Georgia from Atlanta to Alabama.", "佐治亚"),
        ("Georgia", "Russia and Armenia both have a border with Georgia.", "格鲁吉亚"),
        ("Shaw", "Then Mr Shaw said that he was leaving.", "肖"),
        ("America", "Factories all over America are hiring.", "美国"),
    ],
)
def test_the_sentence_chooses_the_sense(name, sentence, form):
    assert first(name, context=sentence) == form


@pytest.mark.parametrize(
    ("name", "form"),
    [
        ("Department of Justice", "司法部"),
        ("Mukden", "沈阳"),
        ("Kaesong", "开城"),
        ("Meng", "孟"),
        ("World War II", "二战"),
        ("Bruce Lee", "李小龙"),
        ("Mitch McConnell", "米奇麦康奈尔"),
    ],
)
def test_a_namesake_or_a_piece_of_an_entry_is_not_the_answer(name, form):
    assert first(name) == form


@pytest.mark.parametrize(
    ("name", "form"),
    [
        ("Association of Southeast Asian Nations", "东南亚国家联盟"),
        ("ISIS", "伊斯兰国"),
        ("Pony Ma", "马化腾"),
        ("Jack Ma", "马云"),
        ("Arsenal", "阿森纳"),
        ("World Health Organisation", "世界卫生组织"),
    ],
)
def test_the_dictionary_is_read_for_names_in_notes_and_in_other_spellings(name, form):
    assert termmine.find(name, ["dictionary"]).best.text == form


@pytest.mark.parametrize("region", [None, "cn", "tw", "hk"])
@pytest.mark.parametrize("name", ["TSMC", "Marty", "Georgia", "Zorblick Airport"])
async def test_the_likeliest_is_first(look_up, pages, name, region):
    texts = [
        "队长马蒂（Marty）进球了。",
        "歌手马丁·马蒂（Martin Marty）到场。",
        "台積電（TSMC）上漲。",
    ]
    answer = await look_up(name, sources=[DictionarySource(), pages(texts)], region=region)
    chances = [candidate.probability for candidate in answer.candidates]
    assert chances
    assert chances == sorted(chances, reverse=True)


def test_an_acronym_gets_its_chinese_before_its_letters():
    assert first("TSMC", region="tw") == "台积电"


def test_an_adjective_finds_the_entry_of_its_noun():
    candidates = termmine.find("Sassanian", ["dictionary"], top=10).candidates
    assert ("萨珊", "Sassanid") in [(each.text, each.matched) for each in candidates]


def test_the_number_shown_changes_nothing():
    few, many = (termmine.find("Zorblick", ["dictionary"], top=n).candidates for n in (2, 30))
    assert (many[:2], len({each.text for each in many})) == (few, 30)


async def test_an_insult_is_struck_out_however_many_pages_have_it(look_up):
    insult = Snippet("https://a.example/", "马贼国（Marnovia）", "(derog.) Marnovia", "dictionary")
    texts = [f"{day}，马贼国（Marnovia）又发表了声明。" for day in ("周一", "周二", "周三")]
    answer = await look_up("Marnovia", insult, *texts)
    assert "马贼国" not in [candidate.text for candidate in answer.candidates]
    assert answer.rules == ("no_insults",)
    assert (await look_up("Marnovia", *texts)).best.text == "马贼国"


def test_explain_names_a_rule_that_acted(termmine):
    asked = ("find", "Georgia", "--offline", "--explain")
    assert "struck a form out: none." in termmine(*asked).stdout
    assert "out: as the user means." in termmine(*asked, "--context", "US state").stdout
    [answer] = json.loads(termmine(*asked, "--context", "US state", "--format", "json").stdout)
    assert answer["rules"] == ["as_the_user_means"]


@pytest.mark.parametrize("header", ["english,kind,context", "原文,类型,例句"])
def test_a_table_gives_each_name_its_kind_and_context(termmine, tmp_path, header):
    rows = ["Reed,Person,", "Georgia,,He drove from Atlanta across Georgia.", "Dublin,realm,"]
    (tmp_path / "names.csv").write_text("\n".join([header, *rows]), "utf-8")
    done = termmine("find", "--input", tmp_path / "names.csv", "--offline", "--format", "json")
    forms = [answer["candidates"][0]["text"] for answer in json.loads(done.stdout)]
    assert forms == ["里德", "佐治亚", "都柏林"]
    assert (done.returncode, "realm" in done.stderr) == (0, True)


def test_a_hint_may_have_the_name_and_a_sentence_is_no_hint():
    assert Question("Jordan", context="Jordan the player").hint.split() == ["the", "player"]
    sentence = "Jordan scored."
    assert Question("Jordan", context=sentence).sentences == sentence


def test_an_unknown_gender_is_refused():
    async def ask():
        async with termmine.Finder(["dictionary"]) as finder:
            await finder.find("Jean", gender="f")

    with pytest.raises(termmine.InputError, match="gender must be female or male"):
        asyncio.run(ask())


def test_a_text_that_begins_with_a_dot_is_read():
    texts = ["·哈洛伦", "托马斯·约翰·哈洛伦" + "的" * 40]
    heard = hear(spelt_words("Thomas John Halloran"), texts, MODELS)
    assert heard[0].form == "托马斯·约翰·哈洛伦"


def test_an_earlier_releases_chooser_keeps_what_it_learnt(tmp_path):
    def migrated(weights):
        write_parameters(tmp_path / "chooser.npz", pack_weights(weights), "")
        return Models(tmp_path).choice_weights

    plain, trusting = migrated({"gloss:sites": 0.5}), migrated({"gloss:sites": 2.5})
    assert trusting["gloss_sites@gloss"] - plain["gloss_sites@gloss"] == pytest.approx(2)
    assert trusting["any@all"] == MODELS.choice_weights["any@all"]
