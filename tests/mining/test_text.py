"""Reading names and snippets, whatever they hold."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from shipped import MODELS
from termmine.errors import InputError
from termmine.lang.chinese import form_key
from termmine.lang.folding import fold_chinese
from termmine.lang.glosses import windows_beside
from termmine.lang.names import PersonName, clean_name, name_key, parse_person
from termmine.lang.romanisation import romanised_spans
from termmine.mining.extract.mentions import find_mentions
from termmine.mining.rank.sites import region_of, sites_of
from termmine.mining.search.methods import load_ranker
from termmine.mining.search.state import SearchState
from termmine.question import Question
from termmine_adapters.protocol import Snippet

PIECES = [
    *"柯比约翰發言人的𠮷（）()【】“”「」·•．.，。/\t\n -：1é\ud800",
    "Kirby",
    "John",
    "F.",
    "İ",
    "英语：",
]
snippets = st.lists(st.sampled_from(PIECES), max_size=30).map("".join)


@given(st.text())
def test_folding_keeps_offsets_and_is_stable(text):
    assert len(fold_chinese(text)) == len(text)
    assert form_key(form_key(text)) == form_key(text)


@given(st.text())
def test_a_name_is_cleaned_or_refused(text):
    try:
        name = clean_name(text)
    except InputError:
        return
    assert name.isprintable()
    assert parse_person(name).surname


@given(snippets, snippets)
def test_windows_lie_beside_the_name(before, after):
    text = f"{before}Kirby{after}"
    for window in windows_beside(text, len(before), len(before) + 5):
        low, high = (len(before) + 5, len(text)) if window.follows else (0, len(before))
        assert low <= window.start < window.end <= high


@given(st.lists(snippets, max_size=3), st.sampled_from(["Kirby", "John Kirby", "F. é", "1 İ"]))
def test_every_candidate_is_in_its_evidence(texts, name):
    state = SearchState(Question(name), load_ranker(MODELS))
    state.add([Snippet("", f"{text}柯比（{name}）{text}") for text in texts], "")
    for candidate in state.candidates():
        assert 0 <= candidate.probability <= 1
        assert form_key(candidate.text) in form_key(candidate.evidence[0].snippet)


@given(st.text("发言人表示研究所𠮷a", max_size=20))
def test_segments_make_up_the_text(text):
    assert "".join(MODELS.segmenter.segment(text)) == text


@pytest.mark.parametrize(
    ("name", "parts"),
    [
        ("Johannes van den Bosch", PersonName(("Johannes",), "van den Bosch")),
        ("Al Gore", PersonName(("Al",), "Gore")),
        ("Alan E. Kohler, Jr.", PersonName(("Alan", "E."), "Kohler", "Jr.")),
    ],
)
def test_full_names_come_apart(name, parts):
    assert parse_person(name) == parts


def test_letters_that_do_not_decompose():
    assert name_key("Łukasz Sørensen") == "lukasz sorensen"


def test_a_name_inside_a_longer_word_is_no_mention():
    assert find_mentions("Ann", [Snippet("", "安娜（Anna）")]) == []


@pytest.mark.parametrize(("word", "span"), [("ching", (3, 1)), ("qingde", (3, 2)), ("te", (4, 1))])
def test_pinyin_and_wade_giles(word, span):
    assert list(romanised_spans(word, "总统赖清德")) == [span]


@pytest.mark.parametrize(
    ("url", "region"),
    [
        ("https://news.paper.com.tw/a", "tw"),
        ("https://zh.wikipedia.org/zh-hk/A", "hk"),
        ("https://www.paper.example/a", None),
        ("http://[broken", None),
    ],
)
def test_regions(url, region):
    assert region_of(Snippet(url, "這是繁體")) == region


@pytest.mark.parametrize(
    ("first", "second", "same"),
    [
        ("https://news.paper.com.tw/a", "https://paper.com.tw/b", True),
        ("https://one.com.tw/", "https://two.com.tw/", False),
        ("https://ann.github.io/", "https://lee.github.io/", False),
        ("https://one.bj.cn/", "https://two.bj.cn/", False),
        ("http://192.0.2.1/", "http://198.51.2.1/", False),
        ("file:///a.txt", "file:///b.txt", False),
        ("http://[broken", "http://[broken", True),
    ],
)
def test_sites(first, second, same):
    assert (len(set(sites_of([first, second]))) == 1) == same
