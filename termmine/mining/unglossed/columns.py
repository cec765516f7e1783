"""What is weighed about a form that was found by its sound alone."""

from collections.abc import Iterator, Mapping, Sequence
from math import log, log1p
from statistics import fmean

from termmine.lang.chinese import has_han
from termmine.lang.folding import DOT
from termmine.matching.text import MeasuredText
from termmine.mining.unglossed.hearing import Heard
from termmine.models.folder import Models

_PLACES_READ = 8
#: In nats: a word boundary that costs more lies inside a word for certain.
_BROKEN_WORD = 10


def heard_columns(
    own: Heard, field: Sequence[Heard], guesses: Mapping[str, float], models: Models
) -> dict[str, float]:
    """A full name and a lone word have weights of their own, as the same evidence says less."""
    overlapping = [each for each in field if own.form in each.form or each.form in own.form]
    total = sum(own.gains)
    columns = {
        "any": 1,
        "gain": min(total / len(own.gains), 30) / 10,
        "worst_gain": min(*own.gains, 15) / 5,
        "worst_score": max(min(own.scores), -25) / 5,
        "last_score": max(own.scores[-1], -25) / 5,
        "behind_the_best": max(total - sum(field[0].gains), -15) / 5,
        "behind_another_cut": max(total - max(sum(each.gains) for each in overlapping), -10) / 5,
        "guessed": log(guesses.get(own.form, 0) + 0.005) / 3,
        "against_a_guess": max((p for form, p in guesses.items() if form != own.form), default=0),
        "places": log(min(len(own.places), _PLACES_READ)),
        "two_characters": len(own.form) == 2,
        "everyday_word": _as_a_word(own.form, models),
        "everyday_last_part": _as_a_word(own.form.rpartition(DOT)[2], models),
        **dict(_about_edges(own, models)),
    }
    shape = "word" if len(own.gains) == 1 else "full"
    return {f"{shape}:{name}": float(value) for name, value in columns.items()}


def runs_on(columns: Mapping[str, float]) -> bool:
    """Whether a lone word is everywhere the start or the end of a longer name: 拉德万斯卡."""
    return any(columns.get(f"word:least_name_{side}", 0) > 0 for side in ("before", "after"))


def _as_a_word(form: str, models: Models) -> float:
    """How much it is used, if its characters are not those of names."""
    likeness = MeasuredText(form, models).name_likeness[0]
    return max(models.frequencies.of(form)) / 3 * bool(likeness.min() < 0)


def _about_edges(own: Heard, models: Models) -> Iterator[tuple[str, float]]:
    """Whether the name runs on, at the clearest place and on average."""
    rows = []
    for before, after in list(dict.fromkeys(place[1:] for place in own.places))[:_PLACES_READ]:
        window = f"{before}{own.form}{after}"
        start, end = len(before), len(window) - len(after)
        likeness = MeasuredText(f" {window} ", models).name_likeness[0].clip(-4, 4).tolist()
        costs = models.segmenter.boundaries(window).cost
        rows.append(
            {
                "name_before": likeness[start] / 4 if has_han(before[-1:]) else -1,
                "name_after": likeness[end + 1] / 4 if has_han(after[:1]) else -1,
                "first_in_a_word": min(costs[start] / _BROKEN_WORD, 1),
                "last_in_a_word": min(costs[end] / _BROKEN_WORD, 1),
                "dot_before": before.endswith(DOT),
                "dot_after": after.startswith((DOT, "-")),
            }
        )
    for name in rows[0]:
        yield name, fmean(row[name] for row in rows)
        yield f"least_{name}", min(row[name] for row in rows)
    yield "neighbours", log1p(len({after[:1] for _, _, after in own.places[:40]}))
