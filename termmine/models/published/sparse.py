"""A large table of key → item → number that is searched in place, so it loads at once."""

from collections.abc import Mapping
from functools import lru_cache

import numpy as np

from termmine.parameters.arrays import Parameters, pack_strings, unpack_strings


def pack_table(name: str, rows: Mapping[str, Mapping[str, float]]) -> Parameters:
    keys = sorted(rows, key=str.encode)
    items = sorted({item for row in rows.values() for item in row})
    numbers = {item: number for number, item in enumerate(items)}
    columns = [numbers[item] for key in keys for item in rows[key]]
    return {
        f"{name}.keys": np.array([key.encode() for key in keys], np.bytes_),
        f"{name}.starts": np.cumsum([0, *(len(rows[key]) for key in keys)], dtype=np.int32),
        f"{name}.items": pack_strings(items),
        f"{name}.columns": np.array(columns, np.min_scalar_type(len(items))),
        f"{name}.values": np.array([x for key in keys for x in rows[key].values()], np.float16),
    }


class SparseTable:
    """A table of key, item and number, whose rows are unpacked as they are asked for.

    Reads what `pack_table` wrote. `row(key)` is empty for an unknown key.
    """

    def __init__(self, name: str, parameters: Parameters) -> None:
        self._keys = parameters[f"{name}.keys"]
        self._starts = parameters[f"{name}.starts"]
        self._items = unpack_strings(parameters[f"{name}.items"])
        self._columns = parameters[f"{name}.columns"]
        self._values = parameters[f"{name}.values"]
        self.row = lru_cache(maxsize=20_000)(self._row)

    def _row(self, key: str) -> dict[str, float]:
        wanted = key.encode()
        # A longer key would make numpy widen the whole array to compare it.
        position = int(self._keys.searchsorted(wanted[: self._keys.itemsize]))
        if position == len(self._keys) or self._keys[position] != wanted:
            return {}
        span = slice(self._starts[position], self._starts[position + 1])
        items = map(self._items.__getitem__, self._columns[span].tolist())
        return dict(zip(items, self._values[span].tolist(), strict=True))
