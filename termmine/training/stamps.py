"""What a parameter file was fitted on, and whether that has changed since.

A stamp is JSON, with the `seed`, and a SHA-256 for each of the file's `data` and `models`.
"""

import hashlib
import json
from collections.abc import Iterable, Iterator
from pathlib import Path

from termmine.lang import cedict
from termmine.parameters.arrays import read_parameters
from termmine.parameters.folder import SHIPPED, path_in
from termmine.parameters.tables import read_parameter_table

#: Data that is installed with TermMine. All other data is a pattern of paths in the data folder.
DICTIONARY = "CC-CEDICT"


def stamp_for(seed: int, data: Path, patterns: Iterable[str], models: Iterable[Path]) -> str:
    stamp = {
        "seed": seed,
        "data": {pattern: _data_digest(data, pattern) for pattern in patterns},
        "models": {path.name: _digest([path.read_bytes()]) for path in models},
    }
    return json.dumps(stamp, sort_keys=True)


def stale_files(folder: Path, data: Path | None = None) -> Iterator[str]:
    """A sentence for each of the folder's files, or shipped ones that stand in, that is stale."""
    for name in sorted(path.name for path in SHIPPED.iterdir() if path.suffix in (".npz", ".tsv")):
        path = path_in(folder, name)
        _, text = read_parameters(path) if path.suffix == ".npz" else read_parameter_table(path)
        stamp = json.loads(text) if text else {"data": {}, "models": {}}
        now = {model: _digest([path_in(folder, model).read_bytes()]) for model in stamp["models"]}
        now |= {pattern: _data_digest(data, pattern) for pattern in stamp["data"] if data}
        then = stamp["models"] | stamp["data"]
        if changed := [source for source, digest in now.items() if digest != then[source]]:
            yield f"{name} was fitted on another {' and '.join(changed)}"


def _data_digest(data: Path, pattern: str) -> str:
    if pattern == DICTIONARY:
        return _digest([cedict.file_bytes()])
    return _digest(path.read_bytes() for path in sorted(data.glob(pattern)) if path.is_file())


def _digest(contents: Iterable[bytes]) -> str:
    return hashlib.sha256(b"".join(contents)).hexdigest()
