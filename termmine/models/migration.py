"""Reading the entry ranker and the chooser of a folder that an earlier release trained."""

from collections.abc import Mapping
from pathlib import Path

from termmine.lang.word_lists import read_list


def entry_weights_from(own: Mapping[str, float], shipped: Mapping[str, float]) -> dict[str, float]:
    """A column that the folder's ranker never had takes the shipped weight."""
    return {**shipped, **own}


def choice_weights_from(own: Mapping[str, float], shipped: Mapping[str, float]) -> dict[str, float]:
    """Format 2 judged each form alone, under rules that are gone, so its weights cannot stand.

    What the user's data changed in them is carried over: the shipped weights move by as much as
    theirs differ from the ones that format 2 shipped with.
    """
    if any("@" in name for name in own):
        return dict(own)
    weights = dict(shipped)
    for row in read_list("format_2_chooser", Path(__file__).parent):
        if row["column"] in own:
            change = own[row["column"]] - float(row["shipped"])
            weights[row["now"]] = weights.get(row["now"], 0) + change
    return weights
