"""Training on an invented language, in which each syllable has one character."""

from itertools import product

import numpy as np
import pytest

from termmine.errors import InputError
from termmine.evaluation.transliteration import measure
from termmine.models.published.affix import AffixModel
from termmine.models.published.syllable import SyllableModel
from termmine.models.published.unit import unit_model
from termmine.models.sound import beam, ctc
from termmine.models.sound.network import Decoder, Encoder
from termmine.models.sound.shortlist import Shortlist
from termmine.training.names.counting import fit_affix, fit_syllable, fit_unit
from termmine.training.names.pairs import training_pairs
from termmine.training.names.phonetic import fit_matrix

SPELLING = {"ka": "卡", "lo": "洛", "ti": "蒂", "ba": "巴", "su": "苏", "de": "德", "ri": "里"}
PAIRS = {"".join(s): "".join(map(SPELLING.get, s)) for s in product(SPELLING, repeat=3)}
HELD_OUT = "kaloti"


@pytest.fixture(scope="module")
def data(tmp_path_factory):
    folder = tmp_path_factory.mktemp("data")
    (folder / "names").mkdir()
    rows = [*PAIRS.items(), ("kalo", "卡洛河"), ("sude", "巴里"), ("kaba", "Kaba")]
    lines = ["english\tchinese", *map("\t".join, rows)]
    (folder / "names" / "train.tsv").write_text("\n".join(lines), "utf-8")
    (folder / "names" / "test.tsv").write_text("english\tchinese\nKáloti\t卡洛蒂\n", "utf-8")
    return folder


def test_test_names_and_noise_are_left_out(data):
    words = {pair.word for pair in training_pairs(data)}
    assert len(words) > 300
    assert not words & {HELD_OUT, "kalo", "sude", "kaba"}


def test_missing_data_is_named(tmp_path):
    with pytest.raises(InputError, match=r"train\.tsv is missing"):
        training_pairs(tmp_path)


@pytest.mark.parametrize(
    ("fit", "model"),
    [(fit_affix, AffixModel), (fit_syllable, SyllableModel), (fit_unit, unit_model)],
)
def test_a_counting_model_learns_the_language(fit, model, data):
    scores = model(fit(training_pairs(data))).score(HELD_OUT, ["蒂洛卡", "巴洛蒂", "卡洛蒂"])
    assert scores.argmax() == 2


def test_widrow_hoff_learns_which_phonemes_match():
    english = [list(word) for word in PAIRS] * 8
    phonemes, matrix = fit_matrix(english, [[c.upper() for c in word] for word in english], 0)
    row = matrix[phonemes.numbers["k"]]
    assert row[phonemes.numbers["K"]] > max(row[phonemes.numbers[other]] for other in "LTBSDR")


def test_the_shortlist_learns_the_language_and_repeats_itself(data):
    pytest.importorskip("torch")
    from termmine.training.names.shortlist import fit_shortlist

    first, second = (fit_shortlist(training_pairs(data), seed=0) for _ in range(2))
    assert all(np.array_equal(first[key], second[key]) for key in first)
    assert list(PAIRS).index(HELD_OUT) in Shortlist(first).nearest(["卡洛蒂"], list(PAIRS), 5)[0]


@pytest.mark.parametrize(("is_rounded", "tolerance"), [(False, 1e-4), (True, 1e-3)])
def test_numpy_computes_what_torch_trained(is_rounded, tolerance, monkeypatch):
    if not is_rounded:
        monkeypatch.setattr("termmine.models.sound.network._on_grid", lambda values, grid=0: values)
    torch = pytest.importorskip("torch")
    from termmine.models.sound.network import letter_numbers
    from termmine.training.names import network as training

    torch.manual_seed(0)
    trained = training.TorchNetwork(9).eval()
    letters, form = torch.tensor(letter_numbers(["hugo"]).T), torch.tensor([[3], [5], [0]])
    loss = trained(letters, torch.tensor([2]), torch.tensor([1]), form).item()

    network = Encoder({name: value.numpy() for name, value in trained.state_dict().items()})
    encoded, labels = network.encode(["hugo"], "tw", "person"), form.numpy()[:2]
    frames = network.frames(encoded)[:, 0]
    aligned = ctc.prefix_scores(frames[:, labels], frames[:, 0], labels)[-1, 0]
    decoded = beam.force(Decoder(network, encoded), np.array([0]), labels)[0]
    share = training.CTC_WEIGHT
    assert -loss == pytest.approx(share * aligned + (1 - share) * decoded, rel=tolerance)


def test_accuracy_takes_the_nearest_right_form():
    gold = {"a": {"卡洛", "巴里"}, "b": {"苏德"}, "c": {"蒂洛"}}
    accuracy = measure(gold, [["巴里"], ["苏得", "苏德"], []])
    assert (accuracy.top_1, accuracy.mrr, accuracy.mean_f) == pytest.approx((1 / 3, 0.5, 0.5))
    assert (accuracy.character_error, accuracy.pinyin_error) == pytest.approx((3 / 6, 2 / 6))
