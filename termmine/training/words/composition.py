"""Fitting how guesses are composed, on the names of translated documents.

Their parts are counted as conventions too, in a table for each set. While a name is fitted on, its
own set is left out, so the weights are those for a document that was never seen.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from copy import copy
from dataclasses import dataclass, replace
from math import log

from termmine.answers import as_kind
from termmine.evaluation.gold import read_gold_names
from termmine.evaluation.translations import (
    read_english,
    read_translated_names,
    stem,
    translated_sets,
)
from termmine.evaluation.transliteration import read_gold_forms
from termmine.lang.chinese import HAN_RUN, form_key, has_han
from termmine.lang.class_nouns import without_division
from termmine.lang.folding import DOT
from termmine.lang.names import letters_of, parse_person
from termmine.lang.phrases import MOST_WORDS_A_PART, part_key, spoken, words_of
from termmine.lang.regions import REGIONS
from termmine.lang.romanisation import looks_chinese
from termmine.lang.titles import without_titles
from termmine.models.folder import Models
from termmine.models.guesses.name_parts import NamePart, person_features, reads_as_a_term
from termmine.models.guesses.part_forms import listing_of, part_options, sounds_of
from termmine.models.guesses.transliterator import compositions, whole_features
from termmine.models.words.spellings import PERSONAL, Spellings, Style, roles_in, sighting_features
from termmine.parameters.arrays import Parameters, pack_weights
from termmine.question import Question
from termmine.training.reference import ReferencePair
from termmine.training.training_data import TrainingData
from termmine.training.words.alignment import Aligner
from termmine.training.words.sparse_fit import Options, fit_sparse
from termmine.training.words.spellings import A_NAME, Sighting, by_dots, pack_spellings

DOCUMENTS = "translations/train/*"
_PENALTY = 2.0
_TOP = 10
_MARKS = re.compile(rf"[\s{DOT}.\-《》“”]")


@dataclass(frozen=True, slots=True)
class _Example:
    """A name to fit on, with its right forms."""

    question: Question
    forms: tuple[str, ...]
    #: The set of documents that it is from, if any.
    documents: str = ""
    #: Whether its set has it in several segments.
    recurs: bool = False


def fit_composition(data: TrainingData, models: Models) -> dict[str, Parameters]:
    lists = models.load("spellings", dict)
    models.spellings = Spellings([lists], {})
    aligner = Aligner(lambda key: _counts(key, models.spellings), models)
    examples = list(_examples(data))
    parts = {example: _right_parts(example, aligner, models) for example in examples}
    tables = _press_tables(parts, data, models)
    # A name is asked as it comes from a list, and as it comes from a manuscript.
    for example in examples:
        kindless = replace(example, question=replace(example.question, kind=None))
        parts[kindless] = {_if_kindless(p, example): own for p, own in parts[example].items()}

    def folds(weights: Mapping[str, float]) -> Iterator[tuple[Models, list[_Example]]]:
        for left_out in sorted({example.documents for example in examples}):
            fold = copy(models)
            others = [table for name, table in tables.items() if name != left_out]
            fold.spellings = Spellings([lists, *others], weights)
            yield fold, [example for example in parts if example.documents == left_out]

    def fit(questions: Sequence[Options]) -> dict[str, float]:
        asked = [options for options in questions if options]
        return fit_sparse(asked, _PENALTY)

    worths = fit([o for fold, own in folds({}) for e in own for o in _sightings(e, parts[e], fold)])
    models.composition = fit([_as_a_person(example, models) for example in examples])
    forms = [_with_shared(o) for each in folds(worths) for o in _part_forms(*each, parts)]
    models.composition |= _with_shared_added(fit(forms))
    models.composition |= fit([o for each in folds(worths) for o in _wholes(*each)])
    arrays = {f"{name}.{key}": table[key] for name, table in tables.items() for key in table}
    return {
        "press.npz": arrays | pack_weights(worths),
        "composition.npz": pack_weights(models.composition),
    }


def _examples(data: TrainingData) -> Iterator[_Example]:
    """The documents have no terms and nothing for Hong Kong, so other keys supply those."""
    sets = translated_sets(data.folder, "train")
    english = {each: read_english(data.folder, "train", each).values() for each in sets}
    for name in read_translated_names(data.folder, "train", latin=True):
        recurs = sum(name.english in segment for segment in english[name.test_set]) > 1
        kind = as_kind(name.kind)
        for region, forms in zip(REGIONS, (name.accepted, name.taiwan), strict=False):
            # Some translators leave every name in English, which is right only for brands.
            is_a_brand = kind not in ("person", "place") and " " not in name.english
            if own := forms if is_a_brand else tuple(filter(has_han, forms)):
                question = Question(name.english, region, kind)
                yield _Example(question, own, name.test_set, recurs)
    for gold in read_gold_names(data.folder, "train"):
        if gold.gold_set == "terms":
            yield _Example(Question(gold.name, "cn"), gold.forms)
    for region in REGIONS:
        for word, spelt in read_gold_forms(data.folder, "dev", region).items():
            yield _Example(Question(word, region), tuple(sorted(spelt)))


def _counts(key: str, spellings: Spellings) -> dict[str, float]:
    counts: dict[str, float] = defaultdict(float)
    for form, _, _, count in spellings.sightings(key, "modifier"):
        counts[form] += count
    return counts


def _right_parts(example: _Example, aligner: Aligner, models: Models) -> dict[NamePart, set[str]]:
    found = defaultdict(set)
    for form in map(form_key, example.forms):
        is_person = example.question.kind == "person"
        name = without_titles(example.question.name, doubtful_too=is_person)
        split = _personal(name, form) if is_person else _phrasal(name, form, aligner, models)
        for part, piece in split:
            found[part].add(piece)
    return found


def _personal(name: str, form: str) -> Iterator[tuple[NamePart, str]]:
    if looks_chinese(name) and DOT not in form:
        surname, given = name.split()
        yield from ((NamePart(surname, "surname"), form[:1]), (NamePart(given, "given"), form[1:]))
    elif not parse_person(name).given and HAN_RUN.fullmatch(form):
        yield NamePart(name, "surname"), form
    for key, piece, role, _ in by_dots(ReferencePair(name, form.replace(" ", ""), "cn", "", "")):
        yield NamePart(key.title(), role), piece


def _phrasal(
    name: str, form: str, aligner: Aligner, models: Models
) -> Iterator[tuple[NamePart, str]]:
    words, form = words_of(name), _MARKS.sub("", form).lower()
    is_term = reads_as_a_term(name, models)
    if len(spoken(words)) <= MOST_WORDS_A_PART:
        [role] = roles_in([(0, len(words))], is_term=is_term)
        yield NamePart(" ".join(words), role), without_division(form) if len(words) == 1 else form
    if alignment := aligner.align(words, form):
        roles = roles_in([span for span, _ in alignment], is_term=is_term)
        for (span, piece), role in zip(alignment, roles, strict=True):
            yield NamePart(" ".join(words[slice(*span)]), role), piece


def _if_kindless(part: NamePart, example: _Example) -> NamePart:
    is_lone = part.role in PERSONAL and example.question.is_one_word
    return replace(part, role="alone") if is_lone else part


def _press_tables(
    parts: Mapping[_Example, Mapping[NamePart, set[str]]], data: TrainingData, models: Models
) -> dict[str, Parameters]:
    counts: dict[str, Counter[Sighting]] = defaultdict(Counter)
    for example, own in parts.items():
        if example.documents and example.question.name not in data.unseen_names:
            for part, pieces in own.items():
                key = (
                    letters_of(part.text) if part.role in PERSONAL else part_key(part.text.split())
                )
                # A phrase that was met once is a fact about one name, and no convention.
                if " " in key and not (example.recurs or key in models.spellings):
                    continue
                for piece in (each for each in pieces if HAN_RUN.fullmatch(each) or not each):
                    style: Style = "press" if example.question.readers == "cn" else "tw"
                    counts[example.documents][key, piece, part.role or "alone", style] += A_NAME
    return {name: pack_spellings(own) for name, own in counts.items()}


def _sightings(
    example: _Example, parts: Mapping[NamePart, set[str]], models: Models
) -> Iterator[Options]:
    """For each part, which of its sightings have a right form."""
    for part, right in parts.items():
        (key, is_word), role = listing_of(part, models), part.role or "alone"
        region, strictly = example.question.readers, is_word
        yield [
            (
                dict.fromkeys(sighting_features(role, seen_role, region, style, len(form) < 2), 1.0)
                | {"bias": 1, "count": log(count)},
                form in right,
            )
            for form, seen_role, style, count in models.spellings.sightings(
                key, role, strictly=strictly
            )
        ]


def _as_a_person(example: _Example, models: Models) -> Options:
    question = example.question
    if question.is_one_word or question.is_chinese or question.region != "cn":
        return []
    return [(person_features(question.name, models), question.kind == "person")]


def _part_forms(
    models: Models,
    examples: Sequence[_Example],
    parts: Mapping[_Example, Mapping[NamePart, set[str]]],
) -> Iterator[Options]:
    for region, kind in dict.fromkeys((e.question.readers, e.question.kind) for e in examples):
        own = [parts[e] for e in examples if (e.question.region, e.question.kind) == (region, kind)]
        sounds = sounds_of(models, (part for each in own for part in each), region, kind, _TOP)
        for part, right in (item for each in own for item in each.items()):
            options = part_options(models, part, sounds[part], region, kind, _TOP)
            yield [(each.features, _MARKS.sub("", each.text).lower() in right) for each in options]


def _with_shared(options: Options) -> Options:
    """A feature of one sort of part also counts for all, so that a rare sort learns enough."""
    return [
        ({**own, **{f[f.index(":") :]: value for f, value in own.items() if ":" in f}}, right)
        for own, right in options
    ]


def _with_shared_added(weights: Mapping[str, float]) -> dict[str, float]:
    sorts = sorted({name.partition(":")[0] for name in weights if ":" in name} - {""})
    return {name: weight for name, weight in weights.items() if ":" not in name} | {
        sort + name: weight + weights.get(sort + name, 0)
        for name, weight in weights.items()
        if name.startswith(":")
        for sort in sorts
    }


def _wholes(models: Models, examples: Sequence[_Example]) -> Iterator[Options]:
    found = compositions(models, [example.question for example in examples], _TOP)
    for example, guesses in zip(examples, found, strict=True):
        right = set(map(stem, example.forms))
        yield [(whole_features(each, models), stem(each.text) in right) for each in guesses]
