import json
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from shipped import MODELS
from termmine.errors import InputError
from termmine.lang.chinese import form_key, script_of
from termmine.lang.genders import looks_feminine
from termmine.models.folder import MODEL_NAMES
from termmine.models.guesses.transliterator import compose, transliterate
from termmine.models.sound.backward import rank_names
from termmine.question import Question

NAMES = ["Smith", "Hugo", "Clinton", "Muñoz", "Mary Shelley"]


def texts(answer):
    return [candidate.text for candidate in answer.candidates]


def guesses(name, **options):
    return texts(transliterate(MODELS, [name], **options)[0])


def composed(name, **options):
    return compose(MODELS, [Question(name, "cn", **options)], 10)[0]


@pytest.mark.parametrize("model", MODEL_NAMES)
def test_guesses_are_ranked_marked_and_read(model):
    [answer] = transliterate(MODELS, ["Clinton"], model=model, top=4)
    chances = [candidate.probability for candidate in answer.candidates]
    assert len(chances) == 4
    assert chances == sorted(chances, reverse=True)
    assert 0.2 < sum(chances) <= 1
    assert {candidate.basis for candidate in answer.candidates} == {"generated"}
    assert answer.candidates[texts(answer).index("克林顿")].pinyin == "kè lín dùn"


@pytest.mark.parametrize(
    ("name", "shape"),
    [
        ("Mary Shelley", "H·H"),
        ("Jean-Paul Sartre", "H-H·H"),
        ("Johannes van den Bosch", "H·H"),
        ("J.K. Rowling", "J·K·H"),
        ("O’Brien", "H"),
        ("Martin Luther King, Jr.", "小H·H·H"),
        ("Zorblick XIV", "H十四世"),
        ("Malcolm X", "H·X"),
        ("St. Helens", "圣H"),
        ("San Pedro", "圣H"),
        ("Lake Andes", "H湖"),
        ("North Sydney", "北H"),
        ("Charenton-le-Pont", "H"),
        ("Tom Hill", "H·H"),
        ("Hyde Park", "H公园"),
        ("Lai Ching-te", "H"),
        ("Xi Jinping", "H"),
    ],
)
def test_full_names_keep_their_shape(name, shape):
    assert re.fullmatch(shape.replace("H", "[\u4e00-\u9fff]+"), guesses(name)[0])


@pytest.mark.parametrize(
    ("name", "form"),
    [
        ("Islamic State", "伊斯兰国"),
        ("Princess Anne County", "安妮公主县"),
        ("machine learning", "机器学习"),
        ("Indian Army", "印度陆军"),
        ("Japanese Legation", "日本公使馆"),
        ("Fox News", "福克斯新闻"),
        ("National Weather Service", "国家气象局"),
        ("Louis XVI", "路易十六"),
        ("Meng", "孟"),
        ("Mitch McConnell", "米奇·麦康奈尔"),
        ("U.N.", "联合国"),
        ("U.S. Department of Defense", "美国国防部"),
    ],
)
def test_words_get_their_sense_and_order(name, form):
    assert composed(name)[0].text == form


@pytest.mark.parametrize(
    ("name", "form"),
    [
        ("Royal Mail", "皇家邮政"),
        ("Louis XIV", "路易十四"),
        ("Association of Southeast Asian Nations", "东南亚国家联盟"),
    ],
)
def test_a_form_that_loses_to_another_title_is_still_offered(name, form):
    assert form in [each.text for each in composed(name)[:3]]


def test_a_jumble_is_unlikely():
    assert composed("Watches of Zorblick Training Programme")[0].probability < 0.05
    assert composed("Sydney Airport")[0].probability > 0.5


def test_a_lone_word_is_spelt_unless_it_is_a_term():
    assert guesses("Meadow")[0] == "梅多"
    assert composed("meadow")[0].guessed[0].provenance == "translation"
    assert guesses("Meadow", kind="term")[0].startswith("草")


@pytest.mark.parametrize(("name", "form"), [("Reed", "里德"), ("Green", "格林"), ("Long", "朗")])
def test_a_person_is_spelt_and_never_translated(name, form):
    found = composed(name, kind="person")
    assert found[0].text == form
    assert "translation" not in {part.provenance for each in found for part in each.guessed}


@pytest.mark.parametrize("name", ["Rose", "Florence", "Zelvina"])
def test_only_a_womans_given_name_has_feminine_characters(name):
    assert looks_feminine(composed(name, gender="female")[0].text)
    for bearer in ({"gender": "male"}, {"kind": "person"}, {"kind": "place"}):
        assert not looks_feminine(composed(name, **bearer)[0].text)


def test_a_womans_surname_is_spelt_as_anybodys():
    assert composed("Rose Ross", gender="female")[0].text == "罗丝·罗斯"


def test_several_words_of_unknown_kind_get_both_readings():
    assert {"·" in text for text in guesses("Susan Park", top=10)} == {True, False}
    assert all("·" in text for text in guesses("Susan Park", kind="person"))


@pytest.mark.parametrize(
    ("name", "plain"), [("Łukasz", "LUKASZ"), ("Mr Magoo", "magoo"), ("Somersalmi", "somersalmi")]
)
def test_accents_case_and_titles_change_nothing(name, plain):
    assert guesses(name)[:3] == guesses(plain)[:3]


def test_a_place_has_no_dots():
    assert "·" not in guesses("Bad Buchau", kind="place")[0]


def test_a_region_has_its_own_habits_and_script():
    mainland, *others = (guesses("Donald Trump", region=each)[0] for each in ("cn", "tw", "hk"))
    assert [*map(script_of, (mainland, *others))] == ["simplified", "traditional", "traditional"]
    assert mainland not in map(form_key, others)


@settings(max_examples=30)
@given(st.text("abxIV .-'Éßǂ1&中,", max_size=12))
def test_any_name_gets_guesses_or_a_clear_error(name):
    [answer] = transliterate(MODELS, [name])
    assert bool(answer.candidates) != (answer.status == "error" and bool(answer.reason))
    assert all(0 < candidate.probability <= 1 for candidate in answer.candidates)


@pytest.mark.parametrize("model", MODEL_NAMES)
def test_back_picks_from_the_list_in_either_script(model):
    answers = rank_names(MODELS, ["史密斯", "克林頓", "玛丽•雪莱"], NAMES, model=model)
    assert [texts(answer)[0] for answer in answers] == ["Smith", "Clinton", "Mary Shelley"]


def test_back_has_a_built_in_list():
    hugo, full = rank_names(MODELS, ["雨果", "彼得·史密斯"])
    assert (texts(hugo)[0], texts(full)[0]) == ("Hugo", "Peter Smith")


def test_back_shares_a_probability_among_spellings_of_one_name():
    [answer] = rank_names(MODELS, ["穆尼奥斯"], [*NAMES, "Munoz", "Muñoz"], top=2)
    assert texts(answer) == ["Muñoz", "Munoz"]
    assert answer.candidates[0].probability == pytest.approx(0.5, abs=0.01)


@pytest.mark.parametrize(
    ("text", "among", "cause"), [("Hugo", NAMES, "no Chinese"), ("雨果", ["雨果"], "no names")]
)
def test_back_names_the_cause_of_bad_input(text, among, cause):
    with pytest.raises(InputError, match=cause):
        rank_names(MODELS, [text], among)


def test_the_command_keeps_input_order(termmine):
    done = termmine("transliterate", "--input", "-", "--format", "jsonl", stdin="Smith\nClinton\n")
    records = [json.loads(line) for line in done.stdout.splitlines()]
    assert [record["name"] for record in records] == ["Smith", "Clinton"]
    assert records[1]["candidates"][0]["text"] == "克林顿"


@pytest.mark.parametrize(
    ("arguments", "cause"), [(["雨果"], "no Latin letters"), (["Hugo", "--model", "x"], "no model")]
)
def test_the_command_refuses_bad_input(termmine, arguments, cause):
    done = termmine("transliterate", *arguments)
    assert done.returncode == 2
    assert cause in done.stderr


def test_one_bad_name_does_not_lose_the_others(termmine):
    done = termmine("transliterate", "123", "Clinton")
    assert done.returncode == 2
    assert "克林顿" in done.stdout
