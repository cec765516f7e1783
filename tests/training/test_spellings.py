"""Conventional spellings, fitted on a list of invented names."""

import gzip

import pytest

from shipped import MODELS
from termmine.lang.phrases import chinese_order
from termmine.models.words.spellings import Spellings
from termmine.training.training_data import TrainingData
from termmine.training.words import spellings

ROWS = [
    "Anna Korbe\t安娜·科尔贝\tcn\tperson",
    "Anna Korbe\t安娜·柯貝\ttw\tperson",
    "Pelwick\t佩尔威克市\t\tplace",
    "Pelwick Airport\t佩尔威克机场\t\tplace",
    "Bank of Marnovia\t马尔诺维亚银行\t\torganisation",
    "Airport\t机场",
    "Bank\t银行",
    "Thale Airport\t苹果树机场\t\tplace",
    "Korbe\t最后的总统\tcn\twork",
    "Quillon\t奎隆\t\tplace",
]


@pytest.fixture(scope="module")
def fitted(tmp_path_factory):
    folder = tmp_path_factory.mktemp("data")
    (folder / "reference").mkdir()
    text = "\n".join(["english\tchinese\tregion\tkind", *ROWS])
    (folder / "reference" / "ours.tsv.gz").write_bytes(gzip.compress(text.encode()))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(spellings, "_dictionary_pairs", list)
        stored = spellings.fit_spellings(TrainingData(folder, None), MODELS)
    return Spellings(stored["spellings.npz"])


def best(fitted, *asked):
    chances = fitted.of(*asked).chances
    return max(chances, key=chances.get)


def test_each_region_has_its_own(fitted):
    assert [best(fitted, "korbe", "alone", each) for each in ("cn", "tw")] == ["科尔贝", "柯贝"]


def test_what_is_left_of_a_form_goes_to_the_unknown_word(fitted):
    assert best(fitted, "marnovia", "alone", "cn") == "马尔诺维亚"
    assert best(fitted, "pelwick", "modifier", "cn") == "佩尔威克"


def test_a_lone_name_and_a_spelling_that_nothing_vouches_for_are_not_kept(fitted):
    assert "quillon" not in fitted
    assert "thale" not in fitted


@pytest.mark.parametrize(
    ("name", "order"),
    [
        ("The Bank of New York", "New York Bank"),
        ("Lake Andes", "Andes Lake"),
        ("Centre for the Study of Women's Health", "Women Health Study Centre"),
    ],
)
def test_chinese_order(name, order):
    assert " ".join(word for run in chinese_order(name) for word in run) == order
