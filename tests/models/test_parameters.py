import numpy as np
import pytest

from termmine.errors import TermMineError
from termmine.models.folder import chosen_models
from termmine.models.published.sparse import SparseTable
from termmine.parameters.arrays import read_parameters, write_parameters
from termmine.parameters.folder import FORMAT_VERSION
from termmine.parameters.tables import read_parameter_table


def test_the_stored_samples_open_whole(fixtures):
    table = SparseTable("first", read_parameters(fixtures / "formats" / "model-v1.npz")[0])
    assert [table.row(key) for key in ("a", "ac", "acorn", "z")] == [
        {"阿": 0.5, "艾": 0.25},
        {"阿": 0.75},
        {},
        {},
    ]
    assert read_parameter_table(fixtures / "formats" / "table-v1.tsv")[0] == [["杰", "傑", "傑"]]


def test_a_folder_of_ones_own_overrides_only_what_it_holds(tmp_path, monkeypatch):
    write_parameters(tmp_path / "affix.npz", {"mine": [1]}, "")
    monkeypatch.setenv("TERMMINE_MODEL_DIR", str(tmp_path))
    assert chosen_models().load("affix", list) == ["mine"]
    assert "vocabulary" in chosen_models().load("neural", list)


def test_a_mistyped_folder_is_not_ignored(tmp_path, monkeypatch):
    monkeypatch.setenv("TERMMINE_MODEL_DIR", str(tmp_path / "nowhere"))
    with pytest.raises(TermMineError, match="not a folder"):
        chosen_models()


def test_newer_formats_are_refused(tmp_path):
    np.savez(tmp_path / "new.npz", format_version=FORMAT_VERSION + 1)
    (tmp_path / "new.tsv").write_text(f"# TermMine table, format {FORMAT_VERSION + 1}\n")
    with pytest.raises(TermMineError, match="upgrade"):
        read_parameters(tmp_path / "new.npz")
    with pytest.raises(TermMineError, match="upgrade"):
        read_parameter_table(tmp_path / "new.tsv")


def test_pickled_objects_are_refused(tmp_path):
    np.savez(tmp_path / "pickled.npz", format_version=1, payload=np.array([{}], object))
    with pytest.raises(TermMineError, match="damaged"):
        read_parameters(tmp_path / "pickled.npz")


@pytest.mark.parametrize("kept", [0, 3, 200])
def test_a_cut_off_file_is_reported(tmp_path, kept):
    path = tmp_path / "cut.npz"
    write_parameters(path, {"weights": np.ones(100)}, "")
    path.write_bytes(path.read_bytes()[:kept])
    with pytest.raises(TermMineError, match="damaged"):
        read_parameters(path)
