"""Stored weights meet their columns by name."""

import numpy as np
import pytest

from shipped import MODELS
from termmine.errors import TermMineError
from termmine.mining.extract.mentions import find_mentions
from termmine.mining.extract.spans import Spans
from termmine.mining.rank.features.catalogue import FEATURES
from termmine.mining.rank.ranker import design_of
from termmine.mining.rank.weights import Weights, load_weights
from termmine.models.folder import Models
from termmine_adapters.protocol import Snippet

SNIPPET = Snippet("", "当天下午，发言人约翰·柯比（John Kirby）回答了提问。")


@pytest.fixture(scope="module")
def design():
    return design_of(Spans("Kirby", find_mentions("Kirby", [SNIPPET]), MODELS), FEATURES)


def test_their_order_does_not_matter(design):
    weights = load_weights(MODELS, "neural")
    turned = Weights(dict(reversed(weights.by_name.items())))
    assert design.scores(turned) == pytest.approx(design.scores(weights), abs=1e-3)


def test_a_column_without_a_weight_counts_for_nothing(design):
    scores = design.scores(Weights({"dots.dot_before": np.array([2, 0, 0, 0])}))
    assert list(scores) == list(2 * design.columns["dots.dot_before"])


@pytest.mark.parametrize("name", ["dots.of_the_future", "future.any"])
def test_a_weight_without_a_column_asks_for_an_upgrade(design, name):
    with pytest.raises(TermMineError, match=r"future.*upgrade"):
        design.scores(Weights({name: np.ones(4)}))


def test_the_first_releases_weights_get_their_names(design, fixtures):
    folder = fixtures / "formats" / "first-release" / "models"
    weights = load_weights(Models(folder), "neural")
    with np.load(folder / "ranker-neural.npz") as stored:
        assert np.array_equal(weights.matrix, stored["numbers"])
        assert weights.by_name["calibration.piece"] == stored["calibration"][-1]
    assert set(weights.numeric + weights.categorical) <= design.columns.keys()


def test_explain_names_the_columns(termmine):
    output = termmine("find", "Parthian", "--offline", "--explain").stdout
    assert "\n    entry " in output
    assert "\n      same_case " in output
