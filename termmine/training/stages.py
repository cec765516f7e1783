"""Training, stage by stage. Each is handed the models that the stages before it wrote."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from termmine.evaluation.data import REFERENCE
from termmine.evaluation.gold import PROSE_PAGES, TAIWAN_PAGES, WEB_PAGES
from termmine.models.folder import Models
from termmine.parameters.arrays import Parameters, write_parameters
from termmine.parameters.tables import write_parameter_table
from termmine.training.choosing.chooser import fit_chooser
from termmine.training.choosing.entries import fit_entry_ranker
from termmine.training.names import characters, counting, phonetic
from termmine.training.names.pairs import HELD_OUT_FILES
from termmine.training.names.pronunciations import pack_pronunciations
from termmine.training.names.rescoring import fit_rescoring
from termmine.training.parallel import fit_calibration, fit_parallel
from termmine.training.ranking.rankers import fit_rankers
from termmine.training.stamps import DICTIONARY, stamp_for
from termmine.training.tagger import texts
from termmine.training.tagger.fitting import fit_tagger
from termmine.training.tagger.profiles import count_profiles
from termmine.training.training_data import TrainingData
from termmine.training.unglossed import fit_unglossed
from termmine.training.words.cldr import cldr_rows
from termmine.training.words.collocations import TITLES, count_collocations
from termmine.training.words.composition import DOCUMENTS, fit_composition
from termmine.training.words.frequencies import fit_frequencies
from termmine.training.words.proper_nouns import list_proper_nouns
from termmine.training.words.segmenter import fit_segmenter
from termmine.training.words.spellings import HELD_OUT_PEOPLE, LISTS, fit_spellings
from termmine.training.words.topics import fit_topics
from termmine.training.words.translations import fit_translations
from termmine.training.words.vocabulary import count_vocabulary

#: By file name: the arrays of an .npz file, or the rows of a table.
Files = Mapping[str, Parameters | Sequence[Sequence[str]]]

_NAMES = ("names/train.tsv", *HELD_OUT_FILES)
_WEB = (WEB_PAGES, "web/*.tsv")
_LISTS = (DICTIONARY, REFERENCE, LISTS, HELD_OUT_PEOPLE, "web/*.tsv")
_COMPOSED = (DOCUMENTS, "names/dev.tsv")
_LABELS = (DICTIONARY, REFERENCE, "documents/*.tsv", "translations/train/*")
_PAIRS = (DICTIONARY, "names/dev.tsv", "parallel/pud.*")
#: Compression suits the sparse tables. These are dense, and would only load more slowly.
_UNCOMPRESSED = ("neural.npz", "shortlist.npz", "affix.npz", "syllable.npz", "collocations.npz")


@dataclass(frozen=True, slots=True)
class Stage:
    """One step of training: what it reads, and the function that fits its files."""

    #: The values of `--only` that run it.
    parts: tuple[str, ...]
    #: What it reads besides models, which are noted as it loads them.
    data: tuple[str, ...]
    fit: Callable[[TrainingData, Models], Files]
    #: Data without which the shipped files stand.
    optional: tuple[str, ...] = ()


def _fit_small_name_models(data: TrainingData, _: Models) -> Files:
    from termmine.training.names.shortlist import fit_shortlist

    return {
        "traditional.tsv": characters.traditional_rows(data.pairs),
        "readings.tsv": characters.reading_rows(),
        "characters.npz": characters.fit_name_characters(data.pairs),
        "affix.npz": counting.fit_affix(data.pairs),
        "syllable.npz": counting.fit_syllable(data.pairs),
        "unit.npz": counting.fit_unit(data.pairs),
        "pronunciations.npz": pack_pronunciations(),
        "phonetic.npz": phonetic.fit_phonetic(data.pairs, data.seed),
        "shortlist.npz": fit_shortlist(data.pairs, data.seed),
    }


def _fit_neural_model(data: TrainingData, _: Models) -> Files:
    from termmine.training.names.network import fit_network

    return {"neural.npz": fit_network(data.pairs, data.seed, data.report)}


STAGES = (
    Stage(("names",), _NAMES, _fit_small_name_models),
    Stage(("neural",), _NAMES, _fit_neural_model),
    Stage(("names", "neural"), ("names/dev.tsv",), fit_rescoring, ("names/dev.tsv",)),
    Stage(("words",), (DICTIONARY,), count_vocabulary),
    Stage(("words",), (DICTIONARY,), list_proper_nouns),
    Stage(("words",), _WEB, fit_segmenter),
    Stage(("words",), (DICTIONARY, "names/train.tsv", *_WEB), fit_translations),
    Stage(("words",), (), lambda *_: {"cldr.tsv": cldr_rows()}),
    Stage(("words",), (DICTIONARY, WEB_PAGES, TAIWAN_PAGES), fit_frequencies, (TAIWAN_PAGES,)),
    Stage(("words",), (DICTIONARY, WEB_PAGES), fit_topics),
    Stage(("spellings",), _LISTS, fit_spellings, (REFERENCE,)),
    Stage(("spellings",), (TITLES,), count_collocations, (TITLES,)),
    Stage(("spellings",), (*_COMPOSED, "web/*.tsv"), fit_composition, _COMPOSED),
    Stage(("tagger",), (texts.ENCYCLOPEDIA,), count_profiles, (texts.ENCYCLOPEDIA,)),
    Stage(("tagger",), texts.TEXTS, fit_tagger, texts.TEXTS),
    Stage(("ranker",), (DICTIONARY, *_WEB), fit_rankers),
    Stage(("parallel",), _PAIRS, fit_parallel),
    Stage(("parallel",), _PAIRS, fit_calibration),
    Stage(("unglossed",), (*_WEB, "names/dev.tsv"), fit_unglossed, (*PROSE_PAGES, "names/dev.tsv")),
    Stage(("entries",), _LABELS, fit_entry_ranker, _LABELS[1:]),
    Stage(("chooser",), (*_LABELS, *_WEB, TAIWAN_PAGES), fit_chooser, (*_LABELS[1:], TAIWAN_PAGES)),
)


def train(data: TrainingData, parts: Collection[str], output: Path) -> Iterator[Path]:
    """Each file as it is written. What `output` lacks, a stage takes from the shipped models."""
    for stage in (stage for stage in STAGES if set(stage.parts) & set(parts)):
        if missing := [each for each in stage.optional if not any(data.folder.glob(each))]:
            data.report(f"{stage.parts[0]}: a step is left out, as there is no {missing[0]}")
            continue
        models = Models(output)
        files = stage.fit(data, models)
        stamp = stamp_for(data.seed, data.folder, stage.data, models.files_read)
        for name, content in files.items():
            if isinstance(content, dict):
                write_parameters(output / name, content, stamp, compress=name not in _UNCOMPRESSED)
            else:
                write_parameter_table(output / name, content, stamp)
            yield output / name
