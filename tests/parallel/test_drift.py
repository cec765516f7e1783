import pytest

from parallel.planting import planted_and_missed
from shipped import MODELS
from termmine.formats.bitexts import read_bitext
from termmine.formats.columns import ReadOptions
from termmine.formats.files import UserFile
from termmine.formats.segments import Segment
from termmine.parallel.drift import find_drift
from termmine.parallel.extraction import extract_pairs, tag_segments


def findings(*uses, **lexicon):
    segments = [
        Segment(str(n), f"We saw {name} today.", f"我们今天看到了{form}。")
        for n, (name, form) in enumerate(uses)
    ]
    found = find_drift(
        extract_pairs(segments, tag_segments(segments, MODELS), MODELS),
        MODELS.vocabulary,
        **lexicon,
    )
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
    ],
)
def test_what_is_not_drift(uses):
    assert findings(*uses) == []


def test_the_lexicon_decides():
    uses = ("Ashley", "阿什利"), ("Ashley", "艾希莉")
    assert findings(*uses, accepted={"ashley": ["艾希莉"]}) == [("Ashley", "lexicon", ["阿什利"])]
    assert findings(*uses, accepted={"ashley": ["艾希莉", "阿什利"]}) == []
    assert findings(*uses, ignored={"ashley"}) == []


def test_planted_variants_are_found(shared):
    bitext = UserFile.read(shared / "parallel" / "ntrex.cn.bitext.tsv")
    segments = read_bitext(bitext, ReadOptions()).segments
    planted, missed = planted_and_missed(segments, seed=0)
    assert len(planted) > 40
    assert len(missed) <= 0.1 * len(planted), missed
