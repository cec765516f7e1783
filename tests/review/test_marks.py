from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from termmine.review.marks import marks_in


@pytest.mark.parametrize(
    ("snippet", "form", "name", "marked"),
    [
        ("古代的帕提亞（PARTHIAN）人", "帕提亚", "Parthian", ["帕提亞", "PARTHIAN"]),
        ("玛丽•雪莱（Mary  Shelley）", "玛丽·雪莱", "Mary Shelley", ["玛丽•雪莱", "Mary  Shelley"]),
        ("玛丽 · 雪莱写道", "玛丽·雪莱", "Mary Shelley", ["玛丽 · 雪莱"]),
        ("卢卡什（Łukasz）", "卢卡什", "Lukasz", ["卢卡什", "Łukasz"]),
        ("柯比（Kirby）说", "柯比", "John Kirby", ["柯比", "Kirby"]),
        ("Anna见到了安Ann", "安", "Ann", ["安", "Ann"]),
        ("𠮷田和阿什利", "阿什利", "Ashley", ["阿什利"]),
        ("X射线（X-ray）", "X射线", "X-ray", ["X射线", "X-ray"]),
        ("别的事情", "安", "Ann", []),
    ],
)
def test_the_form_and_the_name_are_marked(snippet, form, name, marked):
    assert [snippet[m["start"] : m["end"]] for m in marks_in(snippet, form, name)] == marked


_TEXT = st.text("安娜亞亚·•. (aAłİß𠮷", max_size=12)


@given(_TEXT, _TEXT, _TEXT)
def test_marks_stay_inside_the_snippet_and_never_overlap(around, form, name):
    snippet = around + form + name + around
    marks = marks_in(snippet, form, name)
    assert all(0 <= mark["start"] < mark["end"] <= len(snippet) for mark in marks)
    assert all(one["end"] <= other["start"] for one, other in pairwise(marks))
