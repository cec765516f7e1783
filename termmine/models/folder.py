"""The fitted models of one folder, which every part of TermMine is handed."""

from collections.abc import Callable
from copy import copy
from functools import cache, cached_property
from pathlib import Path
from typing import TypeVar

from termmine.errors import InputError, TermMineError
from termmine.lang.segmentation import Segmenter
from termmine.lang.vocabulary import Vocabulary
from termmine.models.migration import choice_weights_from, entry_weights_from
from termmine.models.published.affix import AffixModel
from termmine.models.published.phonemes import unpack_pronunciations
from termmine.models.published.phonetic import phonetic_model
from termmine.models.published.syllable import SyllableModel
from termmine.models.published.unit import unit_model
from termmine.models.sound.base import NameModel
from termmine.models.sound.characters import NameCharacters
from termmine.models.sound.neural import NeuralModel
from termmine.models.sound.shortlist import Shortlist
from termmine.models.words.collocations import Collocations
from termmine.models.words.frequencies import Frequencies
from termmine.models.words.profiles import Profiles
from termmine.models.words.spellings import Spellings, no_spellings, unpack_press
from termmine.models.words.topics import Topics
from termmine.models.words.translations import TranslationTable
from termmine.parameters.arrays import Parameters, read_parameters, unpack_weights
from termmine.parameters.folder import SHIPPED, chosen_folder, path_in
from termmine.parameters.form_lists import FormLists

T = TypeVar("T")
_ByName = dict[str, float]

MODEL_NAMES = ("neural", "unit", "phonetic", "syllable", "affix")
DEFAULT_MODEL = "neural"


def _stored(name: str, build: Callable[[Parameters], T]) -> cached_property[T]:
    return cached_property(lambda models: models.load(name, build))


def _migrated(
    name: str, migrate: Callable[[_ByName, _ByName], _ByName]
) -> cached_property[_ByName]:
    def load(models: "Models") -> _ByName:
        own = models.load(name, unpack_weights)
        is_shipped = models.folder == SHIPPED
        return own if is_shipped else migrate(own, Models(SHIPPED).load(name, unpack_weights))

    return cached_property(load)


class Models:
    """Each is loaded when it is first used. One that the folder lacks is the shipped one."""

    neural = _stored("neural", NeuralModel)
    unit = _stored("unit", unit_model)
    syllable = _stored("syllable", SyllableModel)
    affix = _stored("affix", AffixModel)
    shortlist = _stored("shortlist", Shortlist)
    name_characters = _stored("characters", NameCharacters)
    vocabulary = _stored("vocabulary", Vocabulary)
    collocations = _stored("collocations", Collocations)
    frequencies = _stored("frequencies", Frequencies)
    topics = _stored("topics", Topics)
    pronunciations = _stored("pronunciations", unpack_pronunciations)
    segmenter = _stored("segmenter", Segmenter)
    proper_nouns = _stored("proper_nouns", FormLists)
    profiles = _stored("profiles", Profiles)
    #: Weights by name: of kinds, entries, the choice, unglossed forms, `rescoring` and `align`.
    boundary_weights = _stored("boundaries", unpack_weights)
    kind_weights = _stored("kinds", unpack_weights)
    entry_weights = _migrated("entries", entry_weights_from)
    choice_weights = _migrated("chooser", choice_weights_from)
    sound_weights = _stored("unglossed", unpack_weights)
    rescoring = _stored("rescoring", unpack_weights)
    parallel = _stored("parallel", unpack_weights)
    pair_weights = _stored("pairs", unpack_weights)
    #: Weights by name for guesses: of the order of a name's parts, and of all else.
    word_order = _stored("word_order", unpack_weights)
    composition = _stored("composition", unpack_weights)

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.files_read: set[Path] = set()

    @cached_property
    def spellings(self) -> Spellings:
        return self._spellings_without("")

    @cached_property
    def without_spellings(self) -> "Models":
        """For the published models, which get no help from conventions."""
        models = copy(self)
        models.spellings = no_spellings()
        return models

    def without_documents(self, left_out: str) -> "Models":
        """As if one set of translations/train had not been counted, for fitting on its names."""
        models = copy(self)
        models.spellings = self._spellings_without(left_out)
        return models

    def _spellings_without(self, left_out: str) -> Spellings:
        tables, weights = self.load("press", unpack_press)
        own = [table for name, table in tables.items() if name != left_out]
        return self.load("spellings", lambda lists: Spellings([lists, *own], weights))

    @cached_property
    def translations(self) -> TranslationTable:
        return self.load("translations", lambda stored: TranslationTable(stored, self.vocabulary))

    @cached_property
    def phonetic(self) -> NameModel:
        return self.load("phonetic", lambda stored: phonetic_model(stored, self.pronunciations))

    def name_model(self, name: str) -> NameModel:
        if name not in MODEL_NAMES:
            raise InputError(f"there is no model “{name}”; choose from {', '.join(MODEL_NAMES)}")
        model: NameModel = getattr(self, name)
        return model

    def load(self, name: str, build: Callable[[Parameters], T]) -> T:
        path = path_in(self.folder, f"{name}.npz")
        self.files_read.add(path)
        try:
            return build(read_parameters(path)[0])
        except KeyError as error:
            raise TermMineError(f"{path} lacks {error}, so it is not the {name} model") from error


def chosen_models() -> Models:
    """Those of TERMMINE_MODEL_DIR, or the shipped ones. A process loads each only once."""
    return _models_in(chosen_folder())


_models_in = cache(Models)
