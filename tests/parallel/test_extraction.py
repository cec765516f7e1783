import pytest
from hypothesis import given
from hypothesis import strategies as st

from shipped import MODELS
from termmine.formats.bitexts.segments import Segment
from termmine.parallel.pairs.extraction import extract_pairs, tag_given_names, tag_segments
from termmine.parallel.pairs.paper import extract_by_paper


def extract(*rows, method=extract_pairs):
    segments = [Segment(str(n), *row) for n, row in enumerate(rows)]
    return method(segments, tag_segments(segments, MODELS), MODELS)


@pytest.mark.parametrize(
    ("english", "chinese", "expected"),
    [
        ("It is David's book.", "這是大衛的書。", {"David": "大衛"}),
        ("We read Mary Shelley.", "我們讀了瑪麗‧雪萊的作品。", {"Mary Shelley": "瑪麗‧雪萊"}),
        (
            "He quoted John F. Kennedy.",
            "他引用了约翰·F·肯尼迪的话。",
            {"John F. Kennedy": "约翰·F·肯尼迪"},
        ),
        ("It was built by Henry VIII.", "它是亨利八世建造的。", {"Henry VIII": "亨利八世"}),
        (
            "She works at the Bank of Scotland.",
            "她在苏格兰银行工作。",
            {"Bank of Scotland": "苏格兰银行"},
        ),
        ("They moved to Ontario.", "他们搬到了安大略省。", {"Ontario": "安大略省"}),
        ("Then Marla saw Marlon.", "然后马龙被玛拉看见了。", {"Marla": "玛拉", "Marlon": "马龙"}),
        ("I met Zhao Xiulan.", "我遇见了赵秀兰。", {"Zhao Xiulan": "赵秀兰"}),
        ("I met Tanabe there.", "我在那里遇见了田边（Tanabe）。", {"Tanabe": "田边"}),
        ("I met Tanabe there.", "我在那里遇见了田边（英语：Tanabe）。", {"Tanabe": "田边"}),
        ("I met Tanabe there.", "我在那里遇见了田边〔Tanabe〕。", {"Tanabe": "田边"}),
        ("Editors such as Emacs do that.", "许多编辑软件（比如 Emacs）都这样做。", {}),
        ("I spoke to the Ka’lian.", "我和卡·利安谈过了。", {"Ka’lian": "卡·利安"}),
        ("Ah, there. Whoa, stop!", "啊，在那儿。哇，停下！", {}),
        ("I met Chang Chih-hsiung.", "我遇见了张志雄。", {"Chang Chih-hsiung": "张志雄"}),
        ("We heard President Obama.", "我们听了奥巴马总统的话。", {"Obama": "奥巴马"}),
        ("Then Pugh met Walker.", "然后Pugh遇见了沃克。", {"Walker": "沃克"}),
        ("Then Hopkins met Walker.", "然后他遇见了沃克。", {"Walker": "沃克"}),
        ("They blamed the Government.", "他们责怪政府。", {}),
    ],
)
def test_one_sentence(english, chinese, expected):
    assert {pair.english: pair.chinese for pair in extract((english, chinese))} == expected


def test_a_surname_alone_says_what_it_covers():
    (pair,) = extract(("We thanked Donald Trump.", "我们感谢了特朗普。"))
    assert (pair.english, pair.chinese, pair.covers) == ("Donald Trump", "特朗普", "Trump")


def test_a_name_that_is_not_spelt_is_found_by_recurring():
    rows = [
        ("Then Quillfeather laughed.", "于是墨羽笑了。"),
        ("Nobody trusted Quillfeather.", "没有人信任墨羽。"),
        ("We gave Quillfeather the key.", "我们把钥匙给了墨羽。"),
        ("At night Quillfeather slept.", "夜里，墨羽睡着了。"),
    ]
    assert extract(rows[0]) == []
    assert [pair.chinese for pair in extract(*rows)] == ["墨羽"] * 4


def test_other_sentences_make_a_form_surer():
    doubtful = ("Then Rona came.", "后来若娜来了。")
    alone, *_ = extract(doubtful)
    together, *_ = extract(doubtful, ("I saw Rona.", "我看见了若娜。"))
    assert alone.chinese == together.chinese == "若娜"
    assert together.probability > alone.probability


def test_the_papers_first_rule_takes_a_known_translation():
    segments = [Segment("1", "Holmes left Britain.", "福爾摩斯離開了英國。")]
    names = [tag_given_names(segments[0].english, ["Holmes", "Britain"])]
    assert [pair.chinese for pair in extract_by_paper(segments, names, MODELS)] == [
        "福爾摩斯",
        "英國",
    ]
    assert extract_by_paper(segments, names, MODELS, known=False)[1].chinese != "英國"


def test_the_papers_second_rule_trims_what_names_do_not_end_in():
    segments = [Segment("1", "It is Harold's.", "這是哈羅的。")]
    names = [tag_given_names(segments[0].english, ["Harold"])]
    forms = [
        extract_by_paper(segments, names, MODELS, known=False, trim=trim) for trim in (False, True)
    ]
    assert [pairs[0].chinese for pairs in forms] == ["哈羅的", "哈羅"]


@pytest.mark.parametrize("method", [extract_pairs, extract_by_paper])
@given(
    english=st.lists(st.sampled_from(["Ann", "Lee", "of", "U.S.", "Bay", "II", "Ø", "met", "-"])),
    chinese=st.text("安李美国湾二世·（）Le 的𠀀"),
)
def test_a_form_is_always_part_of_its_sentence(method, english, chinese):
    for pair in extract((" ".join(english), chinese), method=method):
        assert pair.chinese
        assert pair.chinese in chinese
        assert 0 < pair.probability <= 1
