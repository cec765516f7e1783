"""The models by name. Each is imported and loaded when it is first asked for."""

from functools import cache
from importlib import import_module
from typing import TYPE_CHECKING, Literal, overload

from termmine.errors import InputError, TermMineError

if TYPE_CHECKING:
    from termmine.models.base import Model
    from termmine.models.neural import NeuralModel
    from termmine.models.published.affix import AffixModel
    from termmine.models.published.syllable import SyllableModel

MODEL_NAMES = ("neural", "unit", "phonetic", "syllable", "affix")
DEFAULT_MODEL = "neural"


@overload
def load_model(name: Literal["neural"]) -> "NeuralModel": ...
@overload
def load_model(name: Literal["affix"]) -> "AffixModel": ...
@overload
def load_model(name: Literal["syllable"]) -> "SyllableModel": ...
@overload
def load_model(name: str) -> "Model": ...
def load_model(name: str) -> "Model":
    if name not in MODEL_NAMES:
        raise InputError(f"there is no model “{name}”; choose from {', '.join(MODEL_NAMES)}")
    return _load(name)


@cache
def _load(name: str) -> "Model":
    from termmine.parameters.arrays import load_parameters

    home = name if name == "neural" else f"published.{name}"
    build = getattr(import_module(f"termmine.models.{home}"), f"{name.title()}Model")
    try:
        model: Model = build(load_parameters(name))
    except KeyError as error:
        raise TermMineError(f"{name}.npz lacks {error}, so it is not the {name} model") from error
    return model
