"""One seeded entry for each set of name parameters: a data folder in, files in a folder out."""

from collections.abc import Callable
from functools import lru_cache
from pathlib import Path

from termmine.parameters.arrays import save_parameters
from termmine.parameters.tables import write_parameter_table
from termmine.training.names import characters, counting, phonetic
from termmine.training.names.pairs import training_pairs
from termmine.training.words.known_names import count_known_names

NEURAL_EPOCHS = 14

Report = Callable[[str], None]

_pairs = lru_cache(maxsize=1)(training_pairs)


def train_characters(data: Path, output: Path, seed: int, report: Report) -> list[Path]:
    return [
        write_parameter_table(
            output / "traditional.tsv", characters.traditional_rows(_pairs(data))
        ),
        write_parameter_table(output / "readings.tsv", characters.reading_rows()),
        save_parameters(output, "characters", characters.fit_name_characters(_pairs(data))),
    ]


def train_affix(data: Path, output: Path, seed: int, report: Report) -> list[Path]:
    return [save_parameters(output, "affix", counting.fit_affix(_pairs(data)))]


def train_syllable(data: Path, output: Path, seed: int, report: Report) -> list[Path]:
    return [save_parameters(output, "syllable", counting.fit_syllable(_pairs(data)))]


def train_unit(data: Path, output: Path, seed: int, report: Report) -> list[Path]:
    return [save_parameters(output, "unit", counting.fit_unit(_pairs(data)), compress=True)]


def train_phonetic(data: Path, output: Path, seed: int, report: Report) -> list[Path]:
    parameters = phonetic.fit_phonetic(_pairs(data), seed)
    return [save_parameters(output, "phonetic", parameters, compress=True)]


def train_shortlist(data: Path, output: Path, seed: int, report: Report) -> list[Path]:
    """Needs torch."""
    from termmine.training.names.shortlist import fit_shortlist

    return [save_parameters(output, "shortlist", fit_shortlist(_pairs(data), seed))]


def train_known_names(data: Path, output: Path, seed: int, report: Report) -> list[Path]:
    return [save_parameters(output, "known_names", count_known_names(), compress=True)]


def train_neural(data: Path, output: Path, seed: int, report: Report) -> list[Path]:
    """Needs torch. Every epoch is saved, so an interrupted run leaves usable weights."""
    from termmine.training.names.network import fit_network

    epochs = fit_network(_pairs(data), epochs=NEURAL_EPOCHS, seed=seed)
    for epoch, (loss, parameters) in enumerate(epochs, 1):
        path = save_parameters(output, "neural", parameters)
        report(f"epoch {epoch} of {NEURAL_EPOCHS}: loss {loss:.3f}")
    return [path]


#: Each returns the files that it wrote, and may `report` its progress.
TRAINERS: dict[str, Callable[[Path, Path, int, Report], list[Path]]] = {
    "characters": train_characters,
    "affix": train_affix,
    "syllable": train_syllable,
    "unit": train_unit,
    "phonetic": train_phonetic,
    "shortlist": train_shortlist,
    "known_names": train_known_names,
    "neural": train_neural,
}
