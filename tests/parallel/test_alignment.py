import random

from hypothesis import given
from hypothesis import strategies as st

from shipped import MODELS
from termmine.parallel.sentence_alignment import align_sentences


def links(english, chinese):
    return [
        (list(rows), list(columns)) for rows, columns in align_sentences(english, chinese, MODELS)
    ]


def test_merges_splits_and_omissions(story):
    english, chinese = [each.english for each in story], [each.chinese for each in story]
    chinese[9:10] = chinese[9].split("，")
    del chinese[4]
    chinese[0:2] = [chinese[0] + chinese[1]]
    found = links(english, chinese)
    assert [link for link in found if len(link[0]) != 1 or len(link[1]) != 1] == [
        ([0, 1], [0]),
        ([4], []),
        ([9], [7, 8]),
    ]


def test_the_path_goes_on_after_a_missing_chapter():
    numbers = random.Random(0).sample(range(1000, 9999), 400)
    english = [f"Room {number} is empty." for number in numbers]
    chinese = [f"{number}号房间是空的。" for number in numbers[:50] + numbers[200:]]
    found = links(english, chinese)
    assert sum(([row], [row - 150]) in found for row in range(200, 400)) >= 198


@given(
    st.lists(st.sampled_from(["The cat slept.", "7", "", "Ann met a doctor."]), max_size=60),
    st.lists(st.sampled_from(["猫睡了。", "7", "", "安遇到了一位医生。"]), max_size=60),
    st.sampled_from([1, 1, 1, 4]),
)
def test_every_sentence_is_used_once_and_in_order(english, chinese, copies):
    english *= copies
    beads = align_sentences(english, chinese, MODELS)
    assert [row for rows, _ in beads for row in rows] == list(range(len(english)))
    assert [column for _, columns in beads for column in columns] == list(range(len(chinese)))
