from hypothesis import given
from hypothesis import strategies as st

from termmine_adapters.index.passages import split_passages

PIECES = ["很长的话" * 9, "some words " * 9, "Mary", "。", ". ", "，", "\n", "（", "）", " "]


@given(st.lists(st.sampled_from(PIECES), max_size=200).map("".join))
def test_passages_are_short_and_lose_nothing(text):
    passages = [passage for passage, _ in split_passages(text)]
    assert "".join("".join(passages).split()) == "".join(text.split())
    assert all(0 < len(passage) <= 2000 for passage in passages)


@given(
    st.integers(0, 300),
    st.sampled_from(["雅虎（Yahoo! Inc。美国公司）", "Prof. John F. Kennedy", "Mary\nShelley"]),
)
def test_a_name_or_bracket_is_never_split(offset, name):
    passages = list(split_passages("字" * offset + name + "说了一句话。" * 150))
    assert any(name in passage for passage, _ in passages)
    assert not any(cut for _, cut in passages)


def test_only_a_broken_sentence_is_marked_cut():
    text = "短句。" * 50 + "\n" + "没有句号，" * 125 + "。" + "短句。" * 100
    assert [cut for _, cut in split_passages(text)] == [False, True, True, False, False]
