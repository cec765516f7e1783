import pytest

from termmine.training.parallel import Example, fit_weights


def test_any_right_option_will_do():
    options = [{}, {"good": 1}, {"good": 1, "idle": 1}, {"bad": 1}]
    weights = fit_weights([Example(options, [False, True, True, False], 50)])
    assert weights["good"] > 1 > 0 > weights["bad"]


def test_a_weight_that_no_example_bears_on_stays_as_expected():
    examples = [Example([{"glossed": 1}, {"glossed": 1, "other": 1}], [True, False], 1)]
    assert fit_weights(examples)["glossed"] == pytest.approx(4)
