"""From a form's share among a name's spans to the chance that the pair is right."""

from collections.abc import Mapping
from math import exp, log

from termmine.parallel.pairs.candidates import SpanReading
from termmine.parallel.pairs.renderings import Features

_SUREST = 0.9999


def signals_of(span: SpanReading, share: float) -> Features:
    share = min(share, _SUREST)
    ways = [rendering.features for rendering in span.renderings]
    return {
        "any": 1,
        "log_odds": log(share / (1 - share)),
        "weakest_spelling": min(
            0, *(way.get("spelt_over_names", 0) - 0.5 for way in ways if "spelt" in way), 0
        ),
        "by_meaning_alone": all("translated" in way for way in ways),
        "one_character": span.end - span.start == 1,
        "words_left_out": span.features["missing_name_word"]
        + span.features["missing_ordinary_word"],
    }


def calibrated(signals: Features, weights: Mapping[str, float]) -> float:
    return 1 / (1 + exp(-sum(weights[name] * value for name, value in signals.items())))
