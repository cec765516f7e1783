"""A shipped file that was fitted on other models, or other data, than today's fails here."""

import json
import shutil

import pytest

from termmine.parameters.arrays import read_parameters, write_parameters
from termmine.parameters.folder import SHIPPED
from termmine.training.stamps import stale_files, stamp_for


@pytest.mark.parametrize("path", sorted(SHIPPED.glob("*.npz")), ids=lambda path: path.name)
def test_a_shipped_file_says_what_it_was_fitted_on(path):
    stamp = json.loads(read_parameters(path)[1])
    assert stamp["seed"] == 0
    assert stamp["data"]


def test_the_shipped_files_were_fitted_on_each_other():
    assert list(stale_files(SHIPPED)) == []


def test_the_shipped_files_were_fitted_on_todays_data(shared):
    assert list(stale_files(SHIPPED, shared)) == []


def test_another_model_makes_those_fitted_on_it_stale(tmp_path):
    write_parameters(tmp_path / "neural.npz", {}, "")
    stale = {sentence.split()[0] for sentence in stale_files(tmp_path)}
    assert {"rescoring.npz", "ranker-neural.npz", "parallel.npz"} <= stale
    assert "affix.npz" not in stale


def test_other_data_makes_a_file_stale(fixtures, tmp_path):
    data = shutil.copytree(fixtures / "gate", tmp_path / "data")
    write_parameters(tmp_path / "affix.npz", {}, stamp_for(0, data, ["names/*.tsv"], []))
    sentence = "affix.npz was fitted on another names/*.tsv"
    assert sentence not in stale_files(tmp_path, data)
    (data / "names" / "test.tsv").write_text("english\tchinese\n")
    assert sentence in stale_files(tmp_path, data)
