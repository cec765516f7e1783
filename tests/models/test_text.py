import pytest
from hypothesis import given
from hypothesis import strategies as st

from termmine.lang import pinyin, scripts
from termmine.lang.folding import fold_chinese
from termmine.lang.word_lists import paired

HAN_TEXT = st.text(st.characters(min_codepoint=0x4E00, max_codepoint=0x9FA5), max_size=8)


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("都柏林", "du bo lin"),
        ("塔什库尔干", "ta shi ku er gan"),
        ("塔什庫爾干", "ta shi ku er gan"),
        ("阿什利", "a shi li"),
        ("泰勒", "tai le"),
        ("露茜", "lu xi"),
        ("吕克·贝松", "lv ke bei song"),
    ],
)
def test_names_have_their_own_readings(name, expected):
    assert pinyin.syllables_of(name) == expected.split()


def test_pinyin_for_people_has_tones_and_keeps_other_text():
    assert pinyin.pinyin_of("JK·都柏林") == "JK · dū bó lín"


def test_every_reading_is_known_with_the_name_reading_first():
    assert pinyin.readings_of("什") == ("shi", "shen")
    assert pinyin.readings_of("a") == ()


def test_a_character_outside_the_table_is_still_read():
    assert pinyin.syllable_of("㐀") == "qiu"


def test_the_shipped_table_has_the_name_readings():
    assert {c: pinyin.pinyin_of(c) for c in paired("name_readings", "reading")} == paired(
        "name_readings", "reading"
    )


@given(HAN_TEXT)
def test_initial_and_final_make_up_the_syllable(text):
    for syllable in pinyin.syllables_of(text):
        assert "".join(pinyin.split_syllable(syllable)) == syllable


@pytest.mark.parametrize(
    ("name", "region", "expected"),
    [
        ("埃里克森", "tw", "埃里克森"),
        ("范戴克", "tw", "范戴克"),
        ("范戴克", "hk", "范戴克"),
        ("玛丽·雪莱", "tw", "瑪麗·雪萊"),
        ("杰克", "tw", "傑克"),
        ("龟兹", "tw", "龜茲"),
        ("鄭云", "tw", "鄭云"),
        ("徐乾學", "cn", "徐乾学"),
        ("歐巴馬", None, "歐巴馬"),
    ],
)
def test_script_conversion_leaves_the_name_alone(name, region, expected):
    assert scripts.in_script_of(name, region) == expected


@given(HAN_TEXT)
def test_simplifying_keeps_the_key(text):
    assert fold_chinese(scripts.to_simplified(text)) == fold_chinese(text)


@pytest.mark.parametrize("character", "㐀㐁㘃䴉𠀀𰻞\U000323af")
def test_a_rare_character_is_read_as_pypinyin_reads_it(character):
    assert pinyin.pinyin_of(character) == pinyin.look_up_readings(character)[0]
