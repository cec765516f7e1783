import pytest
from hypothesis import given
from hypothesis import strategies as st

from termmine.lang.sentences import split_chinese, split_english


@pytest.mark.parametrize(
    "sentences",
    [
        ["Mr. J. Smith joined the U.S. Navy.", "He was No. 4."],
        ["She lives in the U.S.", "The rent is 3.5 times higher."],
        ["“Who is there?” she asked.", "“Nobody.”", "It was J. A. Brown!"],
        ["They met at St. Paul's, e.g. on Sundays.", "1914 ended that."],
    ],
)
def test_english(sentences):
    assert split_english(" ".join(sentences)) == sentences


@pytest.mark.parametrize(
    "sentences",
    [
        ["他问：“谁在那儿？”", "没有人回答。", "真的吗？！"],
        ['他说："走吧。"', "她没动。", '"为什么？"'],
        ["她读了《谁之罪？》这本书。", "價格是3.5元，瑪麗．雪萊說。"],
    ],
)
def test_chinese(sentences):
    assert split_chinese("".join(sentences)) == sentences


@pytest.mark.parametrize("split", [split_english, split_chinese])
@given(text=st.text('Aa .?!"”。好》，\n'))
def test_nothing_but_space_is_lost(split, text):
    assert "".join("".join(split(text)).split()) == "".join(text.split())
