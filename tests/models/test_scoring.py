from itertools import groupby, product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from rapidfuzz.distance import Levenshtein

from termmine.errors import InputError
from termmine.models import ctc
from termmine.models.characters import name_characters
from termmine.models.published.lattice import Inventory, lattices
from termmine.models.published.syllable import sound_similarity, split_word
from termmine.models.registry import MODEL_NAMES, load_model

WORDS = st.text("abcdefghijklmnopqrstuvwxyz", max_size=30)


@pytest.mark.parametrize("name", MODEL_NAMES)
def test_the_right_form_beats_the_others(name):
    forms = {"clinton": "克林顿", "smith": "史密斯", "mesopotamia": "美索不达米亚"}
    for right, word in enumerate(forms):
        assert load_model(name).score(word, [*forms.values(), "我们的"]).argmax() == right


@pytest.mark.parametrize("name", MODEL_NAMES)
@settings(max_examples=15)
@given(word=WORDS, forms=st.lists(st.text("克林顿鑫的a，𠮷", max_size=40), max_size=4))
def test_any_forms_get_finite_scores_that_do_not_depend_on_each_other(name, word, forms):
    model = load_model(name)
    scores = model.score(word, forms)
    assert np.isfinite(scores).all()
    assert list(scores) == pytest.approx([model.score(word, [form])[0] for form in forms])


def test_an_unknown_model_names_the_known_ones():
    with pytest.raises(InputError, match="neural, unit"):
        load_model("best")


@pytest.mark.parametrize("split", ["cam/pan/ne/li", "c/lin/ton", "la/s/ky", "me/ye/r/son"])
def test_syllables_follow_the_paper(split):
    word = split.replace("/", "").replace("nn", "n")
    assert split_word(word) == split.split("/")


def test_tl_is_one_less_the_edit_distance_over_both_lengths():
    scores = sound_similarity(["尼克斯"], ["尼科斯", "尼古斯", "，"])
    assert list(scores) == pytest.approx([1, 1 - 2 / 12, 0])


def test_anchors_hold_both_ends_and_homophones_share_a_class():
    affix = load_model("affix")
    assert {"阿", "顿"} <= {anchor.text for anchor in affix.anchors("acton", 4)}
    assert len(set(affix.score("acton", ["艾克顿", "埃克顿", "爱克顿"]))) == 1


def test_name_characters_tell_names_from_prose():
    characters = name_characters()
    assert characters.inside("斯")[0] > characters.inside("们")[0]
    assert characters.first("阿")[0] > characters.last("阿")[0]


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
    assert ctc.likeliest_labels(frames, 20)[0][0] == max(filter(None, totals), key=totals.get)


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
    model, text = load_model("neural"), "古国帕提亚，"
    spans = model.span_scores("parthia", text, 4)
    assert np.isfinite(spans).all()
    assert np.unravel_index(spans.argmax(), spans.shape) == (2, 2)
    assert list(spans[1]) == pytest.approx(model.score("parthia", [text[1:n] for n in range(2, 6)]))


def test_an_unseen_character_is_scored_as_its_homophone():
    seen, homophone, other = load_model("neural").score("clinton", ["克林顿", "氪林顿", "鲸林顿"])
    assert seen > homophone > other


def test_words_score_alike_in_a_batch_and_alone():
    model = load_model("neural")
    together = model.guess(["kowalski", "li", "anderson"], top=3)
    [alone] = model.guess(["anderson"], top=3)
    assert [guess.text for guess in alone] == [guess.text for guess in together[2]]
    assert alone[0].probability == pytest.approx(together[2][0].probability, rel=1e-3)


def test_quick_guesses_and_likely_characters():
    model = load_model("neural")
    model.prepare(["clinton", "anderson", "clinton"])
    assert "克林顿" in [guess.text for guess in model.quick_guess("clinton", top=3)]
    assert {"林", "顿"} <= {each.text for each in model.character_probabilities("clinton", top=5)}
