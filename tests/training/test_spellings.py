"""Conventional spellings, fitted on a list of invented names."""

import gzip

import pytest

from shipped import MODELS
from termmine.models.words.collocations import Collocations
from termmine.models.words.spellings import ROLES, Spellings
from termmine.training.training_data import TrainingData
from termmine.training.words import spellings
from termmine.training.words.alignment import Aligner
from termmine.training.words.collocations import TITLES, count_collocations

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
    "Ilse Dorvane\t伊尔丝·多尔文\t\tperson",
    "Quillon\t奎隆\t\tplace",
]


@pytest.fixture(scope="module")
def fitted(tmp_path_factory):
    folder = tmp_path_factory.mktemp("data")
    (folder / "reference").mkdir()
    text = "\n".join(["english\tchinese\tregion\tkind", *ROWS])
    (folder / "reference" / "ours.tsv.gz").write_bytes(gzip.compress(text.encode()))
    (folder / "origins").mkdir()
    (folder / "origins" / "ours.test.tsv").write_text("english\nIlse Dorvane\n")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(spellings, "_dictionary_pairs", list)
        stored = spellings.fit_spellings(TrainingData(folder, None), MODELS)
    return Spellings([stored["spellings.npz"]], {"cn_for.cn": 1, "tw_for.tw": 1})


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
    ("name", "form", "order"),
    [
        ("Bank of Marnovia", "马尔诺维亚银行", "Marnovia Bank"),
        ("King Pelwick Island", "佩尔威克国王岛", "Pelwick King Island"),
        ("Ministry of Trade and Industry", "贸易工业部", "Trade and Industry Ministry"),
        ("Pelwick Marnovia Bank", "佩尔威克马尔诺维亚银行", ""),
    ],
)
def test_a_name_aligns_in_any_order_if_at_most_one_word_is_unknown(name, form, order):
    words = name.split()
    alignment = Aligner(lambda _: {}, MODELS).align(words, form)
    assert " ".join(words[start] for (start, _), _ in alignment) == order
    assert "".join(piece for _, piece in alignment) == (form if order else "")


def test_a_person_of_a_test_key_is_left_out(fitted):
    assert "korbe" in fitted
    assert "dorvane" not in fitted


def test_titles_are_counted_alone_and_inside_others(tmp_path):
    titles = ["佩爾威克機場", *(f"佩尔威克机场{each}" for each in "甲乙丙丁"), "马尔诺维亚银行"]
    (tmp_path / "lists").mkdir()
    (tmp_path / TITLES).write_bytes(gzip.compress("\n".join(titles).encode()))
    stored = count_collocations(TrainingData(tmp_path, None), MODELS)["collocations.npz"]
    asked = ["佩尔威克机场", "马尔诺维亚银行", "佩尔威克银行"]
    assert list(map(Collocations(stored).level, asked)) == [2, 1, 0]


def test_each_set_of_documents_can_be_left_out():
    sets = ("ntrex", "wmt17", "wmt18")
    every = MODELS.spellings.of("china", "modifier", "cn").sightings
    for models in map(MODELS.without_documents, sets):
        assert models.spellings.of("china", "modifier", "cn").sightings < every
        assert models.spellings.seen_as("china", *ROLES) == MODELS.spellings.seen_as(
            "china", *ROLES
        )
