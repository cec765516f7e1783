"""Trained parameters, stored as versioned .npz files without pickle."""

import zipfile
import zlib
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from termmine.errors import TermMineError
from termmine.parameters.tables import FORMAT_VERSION, check_version, data_path

Parameters = dict[str, NDArray[Any]]

_VERSION_KEY = "format_version"


def load_parameters(name: str) -> Parameters:
    """`name`.npz from the folder TERMMINE_MODEL_DIR if it is there, else the shipped one."""
    return read_parameters(data_path(f"{name}.npz"))


def read_parameters(path: Path) -> Parameters:
    try:
        with path.open("rb") as file, np.load(file, allow_pickle=False) as stored:
            parameters = dict(stored)
        version = int(parameters.pop(_VERSION_KEY))
    except (EOFError, KeyError, TypeError, ValueError, zipfile.BadZipFile, zlib.error) as error:
        raise TermMineError(f"{path} is damaged or is not a TermMine model") from error
    check_version(path, version)
    return parameters


def save_parameters(
    folder: Path, name: str, parameters: Mapping[str, ArrayLike], *, compress: bool = False
) -> Path:
    """Write `name`.npz in one step. Compression suits sparse tables, and slows loading."""
    folder.mkdir(parents=True, exist_ok=True)
    path = folder / f"{name}.npz"
    partial = path.with_suffix(".partial")
    arrays: dict[str, Any] = {**parameters, _VERSION_KEY: FORMAT_VERSION}
    with partial.open("wb") as file:
        (np.savez_compressed if compress else np.savez)(file, allow_pickle=False, **arrays)
    return partial.replace(path)


def pack_strings(strings: Iterable[str]) -> NDArray[np.uint8]:
    """Strings without line breaks as one array, far smaller than numpy's own string type."""
    return np.frombuffer("".join(f"{string}\n" for string in strings).encode(), np.uint8)


def unpack_strings(packed: NDArray[np.uint8]) -> list[str]:
    return packed.tobytes().decode().split("\n")[:-1]
