import pytest

from parallel.planting import planted_and_missed
from shipped import MODELS
from termmine.formats.bitexts.reading import read_bitext
from termmine.formats.bitexts.segments import Segment
from termmine.formats.files import UserFile
from termmine.formats.tables.columns import ReadOptions
from termmine.parallel.checks.drift import find_drift
from termmine.parallel.concordance import Concordance
from termmine.parallel.pairs.extraction import extract_pairs, tag_segments


def findings(*uses, ignored=()):
    segments = [
        Segment(str(n), f"We saw {name} today.", f"我们今天看到了{form}。")
        for n, (name, form) in enumerate(uses)
    ]
    return findings_in(segments, ignored)


def findings_in(segments, ignored=()):
    pairs = extract_pairs(segments, tag_segments(segments, MODELS), MODELS)
    found = find_drift(pairs, Concordance(segments, MODELS), ignored)
    return [(f.name, f.problem, [usage.form for usage in f.usages]) for f in found]


def test_a_surname_is_followed_in_and_out_of_the_full_name():
    uses = ("Donald Trump", "唐纳德·特朗普"), ("Trump", "特朗普"), ("Donald Trump", "唐纳德·川普")
    assert findings(*uses) == [("Trump", "drift", ["特朗普", "川普"])]


def test_a_given_name_drifts_within_its_full_name():
    uses = ("Theresa Walker", "特雷莎·沃克"), ("Theresa Walker", "特里萨·沃克")
    assert findings(*uses) == [("Theresa Walker", "drift", ["特雷莎·沃克", "特里萨·沃克"])]


@pytest.mark.parametrize(
    "uses",
    [
        [("Mary Shelley", "玛丽·雪莱"), ("Mary Shelley", "瑪麗‧雪萊"), ("Mary Shelley", "雪莱")],
        [("Ontario", "安大略省"), ("Ontario", "安大略")],
        [("Indonesia", "印度尼西亚"), ("Indonesia", "印尼")],
        [("Michael Walker", "迈克尔·沃克"), ("Michael Hopkins", "麦可·霍普金斯")],
        [("Mathew Ryan", "马修·赖恩"), ("Joan Ryan", "琼·莱恩"), ("Ryan", "莱恩")],
    ],
)
def test_what_is_not_drift(uses):
    assert findings(*uses) == []


def test_a_spelling_that_the_translation_table_knows_can_drift():
    uses = ("Catalonia", "加泰罗尼亚"), ("Catalonia", "加泰隆尼亚")
    assert findings(*uses) == [("Catalonia", "drift", ["加泰罗尼亚", "加泰隆尼亚"])]


def test_a_decided_name_cannot_drift():
    assert findings(("Ashley", "阿什利"), ("Ashley", "艾希莉"), ignored={"ashley"}) == []


def test_one_family_has_one_spelling():
    uses = ("Jane Bennet", "简·班纳特"), ("Mary Bennet", "玛丽·贝内特"), ("the Bennets", "他们一家")
    assert findings(*uses) == [("Bennet", "drift", ["班纳特", "贝内特"])]


def test_two_bearers_who_agree_set_the_spelling():
    uses = (
        ("Jane Bennet", "简·班纳特"),
        ("Mary Bennet", "玛丽·班纳特"),
        ("Tom Bennet", "汤姆·贝内特"),
    )
    assert findings(*uses) == [("Bennet", "drift", ["班纳特", "贝内特"])]


def test_one_bearer_has_one_spelling_under_all_her_names():
    uses = ("Elizabeth Bennet", "伊丽莎白·班纳特"), ("Eliza Bennet", "伊莱扎·贝内特")
    assert findings(*uses) == [("Bennet", "drift", ["班纳特", "贝内特"])]


def test_a_name_is_not_paired_with_its_neighbour_in_a_list():
    deeds = {"came": "来了", "left": "走了", "slept": "睡了", "sang": "唱歌", "ate": "吃饭"}
    rows = [(f"Then Nadab and Abihu {en}.", f"于是拿答、亚比户{zh}。") for en, zh in deeds.items()]
    rows += [("Only Nadab stayed.", "只有拿答留下。"), ("Only Abihu spoke.", "只有亚比户说话。")]
    assert findings_in([Segment(str(n), *row) for n, row in enumerate(rows)]) == []


def test_a_name_is_not_paired_with_a_word_that_recurs_beside_it():
    things = {"wood": "木头", "bread": "面包", "salt": "盐", "wine": "酒", "silver": "银子"}
    rows = [
        row
        for en, zh in things.items()
        for row in (
            (f"And God said, you shall not take {en}.", f"上帝说，你们不可拿{zh}。"),
            (f"You shall not sell the {en} of God.", f"你们不可卖他的{zh}。"),
            (f"You shall not hide {en}.", f"你们不可藏{zh}。"),
        )
    ]
    assert findings_in([Segment(str(n), *row) for n, row in enumerate(rows)]) == []


def test_planted_variants_are_found(shared):
    bitext = UserFile.read(shared / "parallel" / "ntrex.cn.bitext.tsv")
    segments = read_bitext(bitext, ReadOptions()).segments
    planted, missed = planted_and_missed(segments, seed=0)
    assert len(planted) > 40
    assert len(missed) <= 0.1 * len(planted), missed
