"""Guessing the Chinese form of whole names, from the forms of their parts."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from termmine.answers import Answer, Candidate, GuessPart, Kind, unanswered
from termmine.lang.names import clean_name, letters_of
from termmine.lang.pinyin import pinyin_of
from termmine.lang.regions import Region
from termmine.lang.scripts import spell_traditional, translate_traditional
from termmine.models.folder import DEFAULT_MODEL, Models
from termmine.models.guesses.name_parts import NameParser, NamePart, Parse
from termmine.models.guesses.part_forms import PartForm, PartForms
from termmine.models.sound.base import Guess, likeliest_choices
from termmine.models.sound.rescoring import Options, forms_to_rescore
from termmine.models.words.spellings import Spellings, no_spellings
from termmine.question import Question

#: No search goes wider than this, however many guesses are asked for.
MOST_GUESSES = 1000
#: How much likelier a form of several parts is if it is a word in use, as 绿党 is.
_IN_USE = 5
_FEWEST_WEIGHED = 8


@dataclass(frozen=True, slots=True)
class Composition:
    """A form for each part of one parse of a name."""

    probability: float
    parts: tuple[tuple[NamePart, PartForm], ...]

    @property
    def text(self) -> str:
        return "".join(form.text for _, form in self.parts)

    @property
    def guessed(self) -> list[PartForm]:
        return [form for part, form in self.parts if part.role]

    def candidate(self, region: Region | None) -> Candidate:
        written = [(part, _written(form, region), form.provenance) for part, form in self.parts]
        parts = tuple(GuessPart(part.text, each, way) for part, each, way in written if part.role)
        text = "".join(each for _, each, _ in written)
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
    questions = [Question(clean_name(a.name), region, kind) for a in answers if a.status != "error"]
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
    composed = {}
    for asked in dict.fromkeys((each.region, each.kind) for each in questions):
        alike = [each for each in questions if (each.region, each.kind) == asked]
        guesses = _compose_alike(models, [each.name for each in alike], *asked, top, model)
        composed.update(zip(alike, guesses, strict=True))
    return [composed[each] for each in questions]


def _compose_alike(
    models: Models,
    names: Sequence[str],
    region: Region | None,
    kind: Kind | None,
    top: int,
    model: str,
) -> list[list[Composition]]:
    parser = NameParser(_spellings_for(models, model), models.vocabulary)
    parsed = [parser.parses(name, kind) for name in names]
    parts = (part for parses in parsed for _, parse in parses for part in parse)
    top = min(top, MOST_GUESSES)
    table = forms_of_parts(models, parts, region, kind, top, model)
    return [_best(parses, table, max(top, _FEWEST_WEIGHED), models)[:top] for parses in parsed]


def forms_of_parts(
    models: Models,
    parts: Iterable[NamePart],
    region: Region | None,
    kind: Kind | None,
    top: int,
    model: str = DEFAULT_MODEL,
) -> dict[NamePart, list[PartForm]]:
    """Each part's folded forms, best first."""
    parts = dict.fromkeys(parts)
    forms = PartForms(models, _spellings_for(models, model), region)
    words = list(filter(None, dict.fromkeys(letters_of(part.text) for part in parts if part.role)))
    width = max(top, _FEWEST_WEIGHED)
    options = forms_to_rescore(models, model, words, top, region, kind)
    sounds = dict(zip(words, _rescored(options, len(words), width, models), strict=True))
    return {part: forms.of(part, sounds.get(letters_of(part.text), ()))[:width] for part in parts}


def _spellings_for(models: Models, model: str) -> Spellings:
    """The published models get no help from conventions."""
    return models.spellings if model == DEFAULT_MODEL else no_spellings()


def _rescored(options: Options, words: int, top: int, models: Models) -> list[list[Guess]]:
    """The forms that were proposed keep the probability that they had, and share it out anew."""
    masses = np.bincount(options.question, np.exp(options.columns["prior"]), words).tolist()
    best = options.best(options.scores(models.rescoring), words, top)
    return [
        [Guess(guess.text, guess.probability * mass) for guess in own]
        for own, mass in zip(best, masses, strict=True)
    ]


def _best(
    parses: Sequence[Parse], table: Mapping[NamePart, list[PartForm]], width: int, models: Models
) -> list[Composition]:
    by_text: dict[str, Composition] = {}
    for share, parts in parses:
        found = [
            Composition(share * chance, tuple(zip(parts, forms, strict=True)))
            for chance, forms in likeliest_choices([table[part] for part in parts], width)
        ]
        for each in _favouring_words(found, models):
            first = by_text.setdefault(each.text, each)
            if first is not each:
                by_text[each.text] = replace(
                    first, probability=first.probability + each.probability
                )
    return sorted((each for each in by_text.values() if each.text), key=lambda c: -c.probability)


def _favouring_words(found: Sequence[Composition], models: Models) -> list[Composition]:
    weights = [c.probability * _word_odds(c, models) for c in found]
    scale = sum(each.probability for each in found) / (sum(weights) or 1)
    return [replace(c, probability=w * scale) for c, w in zip(found, weights, strict=True)]


def _word_odds(guess: Composition, models: Models) -> float:
    if len(guess.parts) > 1:
        return _IN_USE if any(models.frequencies.of(guess.text)) else 1
    # 机 translates "machine" only as part of a longer word.
    return 1 / _IN_USE if len(guess.text) == 1 and guess.parts[0][0].role == "word" else 1


def _written(form: PartForm, region: Region | None) -> str:
    if region is None or region == "cn":
        return form.text
    convert = translate_traditional if form.provenance == "translation" else spell_traditional
    return convert(form.text, region)
