import pytest
from hypothesis import given
from hypothesis import strategies as st

from lexicon.samples import found, guessed
from termmine.lexicon.substitution import Substituter

FORMS = {
    "Ann": "安",
    "Bill": "比尔",
    "Don": "唐",
    "Brien": "布赖恩",
    "York": "约克",
    "New York": "纽约",
    "New York Times": "纽约时报",
    "J. K. Rowling": "罗琳",
    "Van Gogh": "梵高",
    "Łukasz": "卢卡什",
    "US": "美国",
    "C": "C语言",
    "hash table": "哈希表",
}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Ann met Anna", "安 met Anna"),
        ("Ann's and Bill’s; Ann'll go", "安's and 比尔’s; 安'll go"),
        ("The New York Times left New York for York.", "The 纽约时报 left 纽约 for 约克."),
        ("New York times are hard", "纽约 times are hard"),
        ("Don't ask O'Brien, Don.", "Don't ask O'Brien, 唐."),
        ("BILL paid the bill", "比尔 paid the bill"),
        ("Us? The US.", "Us? The 美国."),
        ("J.K. Rowling, van Gogh and Lukasz", "罗琳, 梵高 and 卢卡什"),
        ("Hash table in C, not C++", "哈希表 in C语言, not C++"),
        ("a York-based _Ann_", "a 约克-based _安_"),
        ("to New\nYork's port", "to \n纽约's port"),
        ("New\n\nYork", "New\n\n约克"),
        ('<a title="Ann">Ann</a> [York](York.md)', '<a title="Ann">安</a> [约克](York.md)'),
        ("https://a.test/Ann Ann@a.test", "https://a.test/Ann Ann@a.test"),
    ],
)
def test_substitution(text, expected):
    assert Substituter(FORMS.items()).apply(text) == expected


@given(st.lists(st.sampled_from(["Ann", "a", " ", "\n", "'s", ".", "New", "York"])).map("".join))
def test_nothing_but_names_changes(text):
    assert Substituter([("Ann", "安")]).apply(text).replace("安", "Ann") == text
    assert Substituter(FORMS.items()).apply(text).count("\n") == text.count("\n")


def test_the_command(lexicon, termmine):
    lexicon.store(found("Mesopotamia", "美索不达米亚"))
    lexicon.store(found("Parthian", "帕提亚"))
    lexicon.correct("Sassanian", None, "萨珊")
    lexicon.store(guessed("The", "泽"))
    text = "The cities of Mesopotamia prospered under Parthian and Sassanian rule.\n"
    done = termmine("apply", "--lexicon", lexicon.path, stdin=text)
    assert done.stdout == "The cities of 美索不达米亚 prospered under 帕提亚 and 萨珊 rule.\n"
