"""Guessing the Chinese form of whole names, from the forms of their parts."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from math import log

from termmine.answers import Answer, Candidate, GuessPart, Kind, unanswered
from termmine.lang.names import clean_name, is_acronym
from termmine.lang.pinyin import pinyin_of
from termmine.lang.regions import Region
from termmine.lang.scripts import spell_traditional, translate_traditional
from termmine.models.folder import DEFAULT_MODEL, Models
from termmine.models.guesses.name_parts import NamePart, Parse, parses_of
from termmine.models.guesses.part_forms import PartForm, chances_of, forms_of_parts
from termmine.models.sound.base import likeliest_choices
from termmine.models.words.spellings import PERSONAL
from termmine.question import Question

#: No search goes wider than this, however many guesses are asked for.
MOST_GUESSES = 1000
_FEWEST_WEIGHED = 16
_BETWEEN_LETTERS = re.compile(r"(?<=[\w&.])\0(?=[\w&])", re.ASCII)

Parts = tuple[tuple[NamePart, PartForm], ...]


@dataclass(frozen=True, slots=True)
class Composition:
    """A form for each part of one parse of a name."""

    #: The chance that a translator would write it.
    probability: float
    parts: Parts

    @property
    def text(self) -> str:
        return _joined([form.text for _, form in self.parts])

    @property
    def guessed(self) -> list[PartForm]:
        return [form for part, form in self.parts if part.role and form.text]

    def candidate(self, region: Region | None) -> Candidate:
        written = [(p, _written(f, region), f.provenance) for p, f in self.parts if f.text]
        parts = tuple(GuessPart(part.text, each, way) for part, each, way in written if part.role)
        text = _joined([each for _, each, _ in written])
        return Candidate(
            text, self.probability, "generated", pinyin=pinyin_of(self.text), parts=parts
        )


def transliterate(
    models: Models,
    names: Iterable[str],
    *,
    region: Region | None = None,
    kind: Kind | None = None,
    top: int = 5,
    model: str = DEFAULT_MODEL,
) -> list[Answer]:
    """An answer for each name, whose candidates are all guesses. Many at once is much faster.

    A name that cannot be one gets the status "error", with the reason.
    """
    answers = [unanswered(name, clean_name) for name in names]
    questions = [
        # A lone Meadow is to be spelt, as somebody's name would be.
        Question(name, region, "person" if _is_a_word(name, kind, models) else kind)
        for name in (clean_name(answer.name) for answer in answers if answer.status != "error")
    ]
    composed = iter(compose(models, questions, top, model))
    return [
        answer
        if answer.status == "error"
        else replace(answer, candidates=tuple(each.candidate(region) for each in next(composed)))
        for answer in answers
    ]


def compose(
    models: Models, questions: Sequence[Question], top: int, model: str = DEFAULT_MODEL
) -> list[list[Composition]]:
    """The best guesses for each question, likeliest first."""
    models = models if model == DEFAULT_MODEL else models.without_spellings
    top, composed = min(top, MOST_GUESSES), []
    for found in compositions(models, questions, top, model):
        chances = [each.probability for each in found]
        if models.spellings:
            chances = chances_of([whole_features(each, models) for each in found], models)
        best = sorted(zip(chances, found, strict=True), key=lambda each: -each[0])[:top]
        composed.append([Composition(chance, each.parts) for chance, each in best])
    return composed


def compositions(
    models: Models, questions: Sequence[Question], top: int, model: str = DEFAULT_MODEL
) -> list[list[Composition]]:
    """Each question's guesses before they are judged whole, with their parts' probabilities."""
    parsed = [parses_of(each.name, each.kind, each.gender, models) for each in questions]
    parts = defaultdict[tuple[Region | None, Kind | None], list[NamePart]](list)
    for each, parses in zip(questions, parsed, strict=True):
        parts[each.region, each.kind] += [part for parse in parses for part in parse.parts]
    tables = {asked: forms_of_parts(models, parts[asked], *asked, top, model) for asked in parts}
    return [
        _likeliest(parses, tables[each.region, each.kind], max(top, _FEWEST_WEIGHED))
        for each, parses in zip(questions, parsed, strict=True)
    ]


def whole_features(guess: Composition, models: Models) -> dict[str, float]:
    """How likely its parts are, and whether Chinese has such a name."""
    text, forms = guess.text, guess.guessed
    is_person = any(part.role in PERSONAL for part, _ in guess.parts)
    shape = "single" if len(guess.parts) < 2 else "person" if is_person else "phrase"
    features = defaultdict[str, float](float, bias=1, parts=log(guess.probability))
    if level := models.collocations.level(text):
        features[f"title.{min(len(text), 5)}"], features["level"] = 1, log(level)
        features["longer_title"] = level * (len(text) > 3)
    for form in forms:
        features[form.provenance] += 1
        features[f"{form.provenance}.log"] += log(form.probability)
    for one, other in pairwise(forms) if shape == "phrase" else ():
        features["stutter"] += not set(one.text).isdisjoint(other.text)
        features["joined"] += models.collocations.level(one.text + other.text) * (len(forms) > 2)
    return {f"{shape}.{name}": value for name, value in features.items()}


def _likeliest(
    parses: Sequence[Parse], table: Mapping[NamePart, list[PartForm]], width: int
) -> list[Composition]:
    """A text that several parses give has the sum of their probabilities, and the best's parts."""
    found = [
        (share * chance, parts, forms)
        for share, parts in parses
        for chance, forms in likeliest_choices([table[part] for part in parts], width)
    ]
    sums, firsts = defaultdict[str, float](float), dict[str, Parts]()
    for chance, parts, forms in sorted(found, key=lambda each: -each[0]):
        if len(sums) < width and chance and (text := "".join([form.text for form in forms])):
            sums[text] += chance
            firsts.setdefault(text, tuple(zip(parts, forms, strict=True)))
    return [Composition(sums[text], parts) for text, parts in firsts.items()]


def _is_a_word(name: str, kind: Kind | None, models: Models) -> bool:
    is_word = name.isalpha() and models.vocabulary.is_ordinary(name.lower())
    return is_word and kind != "term" and not is_acronym(name)


def _joined(texts: Sequence[str]) -> str:
    """Two words that stay in Latin letters keep a space between them."""
    return _BETWEEN_LETTERS.sub(" ", "\0".join(filter(None, texts))).replace("\0", "")


def _written(form: PartForm, region: Region | None) -> str:
    if region is None or region == "cn":
        return form.text
    convert = translate_traditional if form.provenance == "translation" else spell_traditional
    return convert(form.text, region)
