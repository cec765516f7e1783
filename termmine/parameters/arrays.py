"""Trained parameters, stored as versioned .npz files without pickle."""

import zipfile
import zlib
from bisect import bisect_left
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from termmine.errors import TermMineError
from termmine.parameters.folder import FORMAT_VERSION, check_version

Parameters = dict[str, NDArray[Any]]
Floats = NDArray[np.floating[Any]]
Numbers = NDArray[np.intp]
Flags = NDArray[np.bool_]


def read_parameters(path: Path) -> tuple[Parameters, str]:
    """The arrays and their stamp. Format 1 has no stamp."""
    try:
        with path.open("rb") as file, np.load(file, allow_pickle=False) as stored:
            parameters = dict(stored)
        version = int(parameters.pop("format_version"))
    except (EOFError, KeyError, TypeError, ValueError, zipfile.BadZipFile, zlib.error) as error:
        raise TermMineError(f"{path} is damaged or is not a TermMine model") from error
    check_version(path, version)
    return parameters, str(parameters.pop("stamp", ""))


def write_parameters(
    path: Path, parameters: Parameters, stamp: str, *, compress: bool = False
) -> None:
    """In one step. Compression suits sparse tables, and slows loading."""
    partial = path.with_suffix(".partial")
    arrays: dict[str, Any] = {**parameters, "format_version": FORMAT_VERSION, "stamp": stamp}
    with partial.open("wb") as file:
        (np.savez_compressed if compress else np.savez)(file, allow_pickle=False, **arrays)
    partial.replace(path)


def pack_weights(weights: Mapping[str, float]) -> Parameters:
    return {"features": pack_strings(weights), "weights": np.round(list(weights.values()), 3)}


def unpack_weights(stored: Parameters) -> dict[str, float]:
    return dict(zip(unpack_strings(stored["features"]), stored["weights"].tolist(), strict=True))


def pack_strings(strings: Iterable[str]) -> NDArray[np.uint8]:
    """Strings without line breaks as one array, far smaller than numpy's own string type."""
    return np.frombuffer("".join(f"{string}\n" for string in strings).encode(), np.uint8)


class SortedStrings:
    """Packed strings in order. Only those that a bisection meets are read."""

    def __init__(self, packed: NDArray[np.uint8]) -> None:
        self._bytes = packed.tobytes()
        self._edges = np.concatenate([[-1], np.flatnonzero(packed == ord("\n"))]).data

    def __len__(self) -> int:
        return len(self._edges) - 1

    def row_of(self, string: str) -> int | None:
        wanted = string.encode(errors="replace")
        row = bisect_left(range(len(self)), wanted, key=self._at)
        return row if row < len(self) and self._at(row) == wanted else None

    def _at(self, row: int) -> bytes:
        return self._bytes[self._edges[row] + 1 : self._edges[row + 1]]


def unpack_strings(packed: NDArray[np.uint8]) -> list[str]:
    return packed.tobytes().decode().split("\n")[:-1]
