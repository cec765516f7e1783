from itertools import groupby, product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from rapidfuzz.distance import Levenshtein

from shipped import MODELS
from termmine.errors import InputError
from termmine.models.folder import MODEL_NAMES
from termmine.models.guesses.transliterator import transliterate
from termmine.models.published.lattice import Inventory, lattices
from termmine.models.published.syllable import sound_similarity, split_word
from termmine.models.sound import ctc

WORDS = st.text("abcdefghijklmnopqrstuvwxyz", max_size=30)


@pytest.mark.parametrize("name", MODEL_NAMES)
def test_the_right_form_beats_the_others(name):
    forms = {"clinton": "克林顿", "smith": "史密斯", "mesopotamia": "美索不达米亚"}
    for right, word in enumerate(forms):
        assert MODELS.name_model(name).score(word, [*forms.values(), "我们的"]).argmax() == right


@pytest.mark.parametrize("name", MODEL_NAMES)
@settings(max_examples=15)
@given(word=WORDS, forms=st.lists(st.text("克林顿鑫的a，𠮷", max_size=40), max_size=4))
def test_any_forms_get_finite_scores_that_do_not_depend_on_each_other(name, word, forms):
    model = MODELS.name_model(name)
    scores = model.score(word, forms)
    assert np.isfinite(scores).all()
    assert list(scores) == pytest.approx([model.score(word, [form])[0] for form in forms])


def test_an_unknown_model_names_the_known_ones():
    with pytest.raises(InputError, match="neural, unit"):
        MODELS.name_model("best")


@pytest.mark.parametrize("split", ["cam/pan/ne/li", "c/lin/ton", "la/s/ky", "me/ye/r/son"])
def test_syllables_follow_the_paper(split):
    word = split.replace("/", "").replace("nn", "n")
    assert split_word(word) == split.split("/")


def test_tl_is_one_less_the_edit_distance_over_both_lengths():
    scores = sound_similarity(["尼克斯"], ["尼科斯", "尼古斯", "，"])
    assert list(scores) == pytest.approx([1, 1 - 2 / 12, 0])


def test_anchors_hold_both_ends_and_homophones_share_a_class():
    affix = MODELS.affix
    assert {"阿", "顿"} <= set(affix.anchors("acton", 4))
    assert len(set(affix.score("acton", ["艾克顿", "埃克顿", "爱克顿"]))) == 1


def test_name_characters_tell_names_from_prose():
    inside, first, last = MODELS.name_characters.of("斯们阿")
    assert inside[0] > inside[1]
    assert first[2] > last[2]


def test_ctc_sums_over_every_alignment():
    frames = np.random.default_rng(0).dirichlet(np.ones(3), size=4).astype(np.float32)
    totals = {}
    for path in product(range(3), repeat=4):
        form = tuple(label for label, _ in groupby(path) if label)
        totals[form] = totals.get(form, 0) + frames[range(4), path].prod()
    labels = np.array([[1, 1, 2], [2, 1, 2]]).T
    chances = np.exp(ctc.prefix_scores(frames[:, labels], frames[:, 0], labels))
    expected = [[totals[tuple(form[:size])] for form in labels.T] for size in (1, 2, 3)]
    assert chances == pytest.approx(np.array(expected), rel=1e-4)


@given(st.lists(st.tuples(st.text("abc", max_size=6), st.text("abc", max_size=6)), min_size=1))
def test_the_lattice_finds_the_edit_distance_and_a_path_that_costs_it(pairs):
    inventory, every = Inventory("abc"), np.arange(len(pairs))
    sides = (inventory.encode(side, 1) for side in zip(*pairs, strict=True))
    [lattice] = lattices(*sides, every, every, [(1, 1), (1, 0), (0, 1)])
    gains = (np.eye(inventory.size, dtype=np.float32) - 1).take(lattice.cells(inventory.size))
    best = lattice.fill(gains)
    steps = lattice.paths(gains, best)
    expected = [-Levenshtein.distance(*pairs[n]) for n in lattice.pairs]
    assert list(lattice.totals(best)) == expected
    assert list(np.bincount(steps[-1], gains[steps], len(pairs))) == expected


def test_span_scores_are_the_scores_of_the_substrings():
    model, text = MODELS.neural, "古国帕提亚，"
    spans, shorter = model.span_scores(["parthia", "pa"], text, 4)
    assert np.array_equal(shorter, model.span_scores(["pa"], text, 4)[0])
    assert np.isfinite(spans).all()
    assert np.unravel_index(spans.argmax(), spans.shape) == (2, 2)
    assert list(spans[:, 1]) == pytest.approx(
        model.score("parthia", [text[1:n] for n in range(2, 6)])
    )


def test_an_unseen_character_is_scored_as_its_homophone():
    seen, homophone, other = MODELS.neural.score("clinton", ["克林顿", "氪林顿", "鲸林顿"])
    assert seen > homophone > other


def test_words_score_alike_in_a_batch_and_alone():
    *_, together = transliterate(MODELS, ["Kowalski", "Li", "Anderson"], top=3)
    [alone] = transliterate(MODELS, ["Anderson"], top=3)
    chances = [{c.text: c.probability for c in each.candidates} for each in (alone, together)]
    assert chances[0] == pytest.approx(chances[1], rel=1e-3)


def test_quick_guesses_and_likely_characters():
    MODELS.neural.prepare(["clinton", "anderson", "clinton"])
    assert MODELS.neural.quick_guess("clinton") == "克林顿"
    assert {"林", "顿"} <= set(MODELS.neural.likely_characters("clinton", 5))


def test_a_name_is_not_taken_for_an_inflected_word():
    assert not MODELS.vocabulary.is_ordinary("james")
    assert "果酱" in MODELS.translations.of("jams")
    assert "果酱" not in MODELS.translations.of("james")
