import numpy as np
import pytest

from termmine.training.log_linear import Choices, fit_named_weights


def one_question(right, **more):
    size = len(right)
    return Choices(np.zeros(size, int), np.array(right), np.full(size, 50.0), **more)


def test_any_right_option_will_do():
    columns = {"good": [1, 1, 0], "idle": [0, 1, 0], "bad": [0, 0, 1]}
    weights = fit_named_weights(columns, one_question([True, True, False]), 1)
    assert weights["good"] > 1 > 0 > weights["bad"]


def test_a_weight_that_no_example_bears_on_stays_as_expected():
    choices = one_question([True, False], may_abstain=False)
    weights = fit_named_weights({"same": [1, 1], "other": [0, 1]}, choices, 1, {"same": 4})
    assert weights["same"] == pytest.approx(4)


def test_with_one_option_a_question_it_is_logistic_regression():
    choices = Choices(np.arange(4), np.array([True, True, True, False]), np.ones(4))
    assert fit_named_weights({"any": [1] * 4}, choices, 0)["any"] == pytest.approx(np.log(3), 1e-3)


def test_an_option_scores_as_its_best_row():
    apart, together = (
        fit_named_weights({"x": [1, 1, 1]}, one_question([False] * 3, option=option), 1)["x"]
        for option in (None, np.zeros(3, int))
    )
    alone = fit_named_weights({"x": [1]}, one_question([False]), 1)["x"]
    assert apart < together == pytest.approx(alone, 1e-3)
