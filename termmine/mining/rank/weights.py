"""The ranker's weights. Each is matched by name with the column that it weighs."""

from collections.abc import Mapping
from functools import cache
from pathlib import Path

import numpy as np

from termmine.errors import TermMineError
from termmine.lang.word_lists import items_of, read_list
from termmine.mining.rank.features.catalogue import FEATURES
from termmine.models.folder import Models
from termmine.parameters.arrays import Floats, Parameters, pack_strings, unpack_strings

#: What owns the weights that are no feature's.
NONE, CALIBRATION = "none", "calibration"


class Weights:
    """A span ranker's fitted weights, by name.

    A name is an owner's and a column's: `dots.in_place`, `none.any`, `calibration.piece`.

    A column of numbers has a weight for each kind of span, and one of categories for each value.
    A column with no weight counts for nothing, so features can grow without spoiling old models.
    """

    def __init__(self, by_name: Mapping[str, Floats]) -> None:
        self.by_name = by_name
        owners = {name: name.partition(".")[0] for name in by_name}
        if unknown := set(owners.values()) - {*FEATURES, NONE, CALIBRATION}:
            raise TermMineError(f"the ranker needs the feature {min(unknown)}; upgrade TermMine")
        features = {name: FEATURES[owner] for name, owner in owners.items() if owner in FEATURES}
        self.features = tuple(dict.fromkeys(feature.name for feature in features.values()))
        self.numeric = [name for name, feature in features.items() if not feature.categories]
        self.categorical = [name for name, feature in features.items() if feature.categories]
        #: The weights of `numeric`, as [column, kind].
        self.matrix = np.array([by_name[name] for name in self.numeric], np.float32)

    def weigh(self, columns: Mapping[str, Floats | float]) -> Floats:
        """For the columns of `NONE` and `CALIBRATION`, which have one weight each."""
        weights = [self.by_name[name][0] if name in self.by_name else 0 for name in columns]
        return np.asarray(np.dot(weights, np.array(list(columns.values()))))

    def packed(self) -> Parameters:
        return {
            "columns": pack_strings(self.by_name),
            "sizes": np.array([len(weights) for weights in self.by_name.values()]),
            "weights": np.concatenate(list(self.by_name.values()), dtype=np.float32),
        }


@cache
def load_weights(models: Models, method: str) -> Weights:
    return models.load(f"ranker-{method}", _unpacked)


def _unpacked(stored: Parameters) -> Weights:
    stored = _from_format_1(stored) if "features" in stored else stored
    weights = np.split(stored["weights"], stored["sizes"].cumsum()[:-1])
    return Weights(dict(zip(unpack_strings(stored["columns"]), weights, strict=True)))


def _from_format_1(stored: Parameters) -> Parameters:
    """Its columns had no names, and lay in the order of format_1.tsv."""
    owners = [*unpack_strings(stored["features"]), NONE, CALIBRATION]
    rows = [row for row in read_list("format_1", Path(__file__).parent) if row["owner"] in owners]
    sizes = {
        f"{r['owner']}.{name}": int(r["size"]) for r in rows for name in items_of(r["columns"])
    }
    weights = np.concatenate([stored[n].ravel() for n in ("numbers", "categories", *owners[-2:])])
    if len(weights) != sum(sizes.values()):
        raise TermMineError("the ranker was fitted to other features; run `termmine train`")
    return {
        "columns": pack_strings(sizes),
        "sizes": np.array([*sizes.values()]),
        "weights": weights,
    }
