"""No change may take a figure below its floor in floors.tsv. Raise a floor; never lower one."""

from pathlib import Path

import pytest

from gate.figures import MEASURES
from termmine.evaluation.data import read_rows

FLOORS = read_rows(Path(__file__).with_name("floors.tsv"), "measure", "figure")


def below_their_floors(measure, figures, column):
    floors = {row["figure"]: float(row[column]) for row in FLOORS if row["measure"] == measure}
    assert figures.keys() == floors.keys(), "every figure needs a floor, and every floor a figure"
    return {name: value for name, value in figures.items() if round(value, 4) < floors[name]}


@pytest.mark.parametrize("measure", MEASURES)
def test_on_our_own_fixtures(measure, termmine, fixtures, tmp_path):
    figures = MEASURES[measure](termmine, fixtures / "gate", "test", tmp_path)
    assert below_their_floors(measure, figures, "fixtures floor") == {}


@pytest.fixture(scope="module")
def work(tmp_path_factory):
    """One folder for all the measures, so that the pages are indexed once."""
    return tmp_path_factory.mktemp("gate")


@pytest.mark.parametrize("measure", MEASURES)
def test_on_the_evaluation_data(measure, termmine, shared, work):
    figures = MEASURES[measure](termmine, shared, "test", work)
    print(measure, {name: round(value, 4) for name, value in figures.items()})
    assert below_their_floors(measure, figures, "floor") == {}
