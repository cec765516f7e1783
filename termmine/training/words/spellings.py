"""Fitting conventional spellings: each reference name is split into parts, which are counted.

A person's name splits at its dots. Any other is aligned with its form by the parts that are known
so far, and each round knows more of them. The alignments also show how Chinese orders words.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import combinations, pairwise

import numpy as np

from termmine.evaluation.data import read_rows
from termmine.lang import cedict
from termmine.lang.cedict import LIFE_DATES, senses, short_forms
from termmine.lang.chinese import HAN_RUN, form_key
from termmine.lang.class_nouns import PLACE_NOUNS, without_division
from termmine.lang.folding import DOT
from termmine.lang.names import letters_of, name_key, parse_person
from termmine.lang.phrases import MOST_WORDS_A_PART, part_key, spoken, words_of
from termmine.lang.usage_notes import regions_in, registers_in
from termmine.matching.text import LONGEST_PART, MeasuredText
from termmine.models.folder import Models
from termmine.models.guesses.word_order import swap_features
from termmine.models.words.spellings import ROLES, STYLES, Role, Style, roles_in
from termmine.models.words.translations import TranslationTable
from termmine.parameters.arrays import Parameters, pack_strings, pack_weights
from termmine.parameters.form_lists import pack_form_lists
from termmine.training.reference import ReferencePair, read_reference
from termmine.training.stamps import DICTIONARY
from termmine.training.training_data import TrainingData
from termmine.training.words.alignment import Aligner, Alignment
from termmine.training.words.sparse_fit import fit_sparse

Sighting = tuple[str, str, Role, Style]

LISTS = "lists/*.tsv.gz"
#: The reference lists have these people too.
HELD_OUT_PEOPLE = "origins/*.test.tsv"
#: In the counts, what one name is worth.
A_NAME = 4
_ATLAS = "natural-earth"
#: It has forms that were seen, which need not be standard.
_SEEN = "cedpane"
_ROUNDS = 2
_MOST_WORDS = 7
_FORMS_KEPT = 8
_WELL_ATTESTED = 5
#: Words that stand together in this many names have a form of their own.
_A_PHRASE = 2
_BATCH = 400
_ORDER_PENALTY, _LEAST_ORDER_WEIGHT = 0.5, 0.15


def fit_spellings(data: TrainingData, models: Models) -> dict[str, Parameters]:
    every = list(_pairs(data))
    # A work's title is as often rewritten as translated, so it counts only if it aligns in full.
    pairs = [pair for pair in every if pair.kind != "work"]
    wholes = _counted((s, pair.english) for pair in pairs for s in _as_a_whole(pair))
    dotted = [(s, pair.english) for pair in pairs for s in by_dots(pair)]
    personal = _counted(dotted)
    others = dict.fromkeys(
        (tuple(words), pair.form, pair.style, _is_term(pair), pair.kind != "work")
        for pair in every
        # Of "Kent, Washington", the Chinese has only the town.
        if HAN_RUN.fullmatch(pair.form) and pair.kind != "person" and "," not in pair.english
        if 1 < len(spoken(words := words_of(pair.english))) <= _MOST_WORDS
    )
    parts: list[tuple[Sighting, str]] = []
    for _ in range(_ROUNDS):
        aligner = Aligner(_by_part(wholes + personal + _counted(parts)).__getitem__, models)
        aligned = [
            (words, alignment, style, is_term)
            for words, form, style, is_term, may_guess in others
            if (alignment := aligner.align(words, form, may_guess=may_guess))
        ]
        parts = [(s, part_key(each[0]).lower()) for each in aligned for s in _by_words(*each)]
    phrases = [(s, part_key(each[0]).lower()) for each in aligned for s in _phrases(*each)]
    bearers = Counter(spelling for spelling, _ in {(s[:2], name) for s, name in phrases})
    parts += [(s, name) for s, name in phrases if bearers[s[:2]] >= _A_PHRASE]
    sightings = personal + _counted(parts)
    # A name that is never part of a longer one is a fact for a reference list, not a convention.
    listed = [s for pair in pairs if pair.source == DICTIONARY for s in _as_a_whole(pair)]
    names = [s for s in listed if s[2] == "alone"]
    used = {part for part, *_ in sightings} | {part for part, *_ in names if " " in part}
    # One whose form has become a word of Chinese is a convention all the same: 劳力士, 公使馆.
    words_in_use = {
        s[:2]
        for s in wholes
        if len(s[1]) > 1 and any(models.frequencies.of(s[1]))
        if s[2] == "alone" and not models.vocabulary.is_ordinary(s[0])
    }
    sightings.update({s: n for s, n in wholes.items() if s[0] in used or s[:2] in words_in_use})
    sightings.update({s: A_NAME for s in names if s[0] in used})
    sightings.update(_counted(_famous_surnames()))
    witnesses = {(s[:2], name_key(name)) for s, name in dotted}
    witnesses |= {(s[:2], name) for s, name in parts}
    whole = {(s[:2], pair.source) for pair in pairs for s in _as_a_whole(pair)}
    support = Counter(spelling for spelling, _ in witnesses | whole)
    vouched = {s[:2] for s in listed} | {each for each in words_in_use if each[0] not in used}
    vouched |= {
        (part, form)
        for (part, form, _, _), _ in parts
        if len(form) == 2 and any(models.frequencies.of(form))
        if models.vocabulary.is_ordinary(part) and _may_mean(part, form, models.translations)
    }
    doubtful = {s[:2] for s in sightings if support[s[:2]] < 2} - vouched
    # What is left over from a split is often the rest of the name, or another word's form.
    leftovers = {s[:2] for s, _ in parts} - {spelling for spelling, _ in whole}
    doubtful |= {
        each
        for each in leftovers
        if support[each] < _WELL_ATTESTED and not _may_mean(*each, models.translations)
    }
    # One film called Chronicle says nothing about the word.
    doubtful |= {
        (part, form)
        for part, form, role, _ in sightings
        if role == "alone" and " " not in part and models.vocabulary.is_ordinary(part)
        if support[part, form] < _WELL_ATTESTED and not _may_mean(part, form, models.translations)
    }
    unsound = doubtful - set(_sounding_right(doubtful, models))
    kept = Counter(
        {
            s: count
            for s, count in sightings.items()
            # The sound model knows too little of Cantonese to judge Hong Kong's spellings.
            if s[:2] not in unsound or (s in personal and s[3] == "hk")
        }
    )
    return {
        "spellings.npz": pack_spellings(kept),
        "word_order.npz": _fit_order({each[:2] for each in aligned}, models),
    }


def _pairs(data: TrainingData) -> Iterator[ReferencePair]:
    paths = data.folder.glob(HELD_OUT_PEOPLE)
    held_out = {name_key(row["english"]) for path in paths for row in read_rows(path, "english")}
    more = (
        pair._replace(style="seen") if (pair.source, pair.style) == (_SEEN, "other") else pair
        for pair in read_reference(data.folder, LISTS)
        if pair.english not in data.unseen_names
    )
    yield from (pair for pair in (*data.reference, *more) if name_key(pair.english) not in held_out)
    yield from _dictionary_pairs()


def _fit_order(aligned: Iterable[tuple[tuple[str, ...], Alignment]], models: Models) -> Parameters:
    """A logistic regression: whether two parts of a name change places."""
    pairs = Counter(
        (swap_features(words, min(one, other), max(one, other), models.vocabulary), one > other)
        for words, alignment in sorted(aligned)
        for (one, _), (other, _) in combinations(alignment, 2)
    )
    uses = Counter(feature for features, _ in pairs.elements() for feature in features)
    questions = [
        [({each: 1.0 for each in features if uses[each] >= _WELL_ATTESTED}, swapped)]
        for features, swapped in pairs
    ]
    # A thousand names on one pattern say little more than thirty do.
    weights = fit_sparse(questions, _ORDER_PENALTY, np.sqrt(list(pairs.values())))
    return pack_weights({f: w for f, w in weights.items() if abs(w) >= _LEAST_ORDER_WEIGHT})


def _may_mean(part: str, form: str, translations: TranslationTable) -> bool:
    return not form or any(
        not translations.characters_of(word).keys().isdisjoint(form) for word in part.split()
    )


def _famous_surnames() -> Iterator[tuple[Sighting, object]]:
    """The dictionary glosses 列宁 with a full name. Those that sound wrong are dropped later."""
    for entry in cedict.entries():
        for head, gloss in senses(entry):
            person, form = parse_person(head), form_key(entry.simplified)
            if person.given and LIFE_DATES.search(gloss) and HAN_RUN.fullmatch(form):
                for role in ("surname", "alone"):
                    yield (letters_of(person.surname), form, role, _style_of(gloss)), head


def _style_of(gloss: str) -> Style:
    return next(iter(regions_in(gloss)), "other")


def _sounding_right(
    spellings: Iterable[tuple[str, str]], models: Models
) -> Iterator[tuple[str, str]]:
    """Nothing else vouches for a spelling that was seen once."""
    ordered = sorted(each for each in spellings if len(each[1]) <= LONGEST_PART)
    for start in range(0, len(ordered), _BATCH):
        batch = ordered[start : start + _BATCH]
        models.neural.prepare(filter(None, (letters_of(part) for part, _ in batch)))
        for part, form in batch:
            as_text = MeasuredText(form, models).in_text.sum()
            word = letters_of(part)
            if word and part.islower() and models.neural.score(word, [form])[0] > as_text:
                yield part, form


def _dictionary_pairs() -> Iterator[ReferencePair]:
    for entry in (each for full in cedict.entries() for each in (full, *short_forms(full))):
        for head, gloss in senses(entry):
            if not registers_in(gloss):
                form = form_key(entry.simplified)
                yield ReferencePair(head, form, _style_of(gloss), "", DICTIONARY)


def _is_term(pair: ReferencePair) -> bool:
    return pair.english.islower() or pair.kind == "term"


def _counted(sightings: Iterable[tuple[Sighting, object]]) -> Counter[Sighting]:
    """In quarters: a name counts four, and one more for each further list that has it."""
    counts: Counter[Sighting] = Counter()
    for (sighting, _), lists in Counter(sightings).items():
        counts[sighting] += A_NAME + lists - 1
    return counts


def _as_a_whole(pair: ReferencePair) -> Iterator[Sighting]:
    # Wendy's is not Wendy.
    words = [] if pair.english.endswith(("'s", "’s")) else words_of(pair.english)
    if 0 < len(spoken(words)) <= MOST_WORDS_A_PART and HAN_RUN.fullmatch(pair.form):
        is_word = _is_term(pair)
        form = pair.form if is_word or len(words) > 1 else without_division(pair.form)
        # Atlases list the Republican River as Republican.
        is_shortened = pair.source == _ATLAS and len(words) == 1 and form.endswith(PLACE_NOUNS)
        if not is_shortened:
            yield part_key(words), form, "word" if is_word else "alone", pair.style


def by_dots(pair: ReferencePair) -> Iterator[Sighting]:
    person, pieces = parse_person(pair.english), pair.form.split(DOT)
    words = [*person.given, person.surname]
    if len(pieces) > 1 and not person.generation and "," not in pair.english:
        # Either side may have middle names that the other lacks, but the ends still agree.
        middle = range(1, len(words) - 1) if len(words) == len(pieces) else ()
        for place in (0, *middle, -1) if len(words) > 1 else ():
            if HAN_RUN.fullmatch(pieces[place]) and len(key := letters_of(words[place])) > 1:
                yield key, pieces[place], "surname" if place == -1 else "given", pair.style


def _by_words(
    words: Sequence[str], alignment: Alignment, style: Style, is_term: bool
) -> Iterator[Sighting]:
    roles = roles_in([span for span, _ in alignment], is_term=is_term)
    for ((start, end), piece), role in zip(alignment, roles, strict=True):
        yield part_key(words[start:end]), piece, role, style


def _phrases(
    words: Sequence[str], alignment: Alignment, style: Style, is_term: bool
) -> Iterator[Sighting]:
    """Each two parts that are neighbours in both languages, as one: Weather Service is 气象局."""
    places = spoken(words)
    for n, ((one, first), (other, second)) in enumerate(pairwise(alignment)):
        (start, left_end), (right_start, end) = sorted((one, other))
        inside = [place for place in places if start <= place < end]
        are_neighbours = not any(left_end <= place < right_start for place in inside)
        if are_neighbours and len(inside) <= MOST_WORDS_A_PART and first and second:
            joined = (*alignment[:n], ((start, end), first + second), *alignment[n + 2 :])
            yield list(_by_words(words, joined, style, is_term))[n]


def _by_part(sightings: Counter[Sighting]) -> Mapping[str, Mapping[str, float]]:
    """In how many names each part has each form."""
    names: dict[str, dict[str, float]] = defaultdict(dict)
    for (part, form, _, _), count in sightings.items():
        names[part][form] = names[part].get(form, 0) + count / A_NAME
    return names


def pack_spellings(sightings: Mapping[Sighting, int]) -> Parameters:
    """Each part's commonest forms in each role and style."""
    table: dict[str, list[tuple[str, int, int, int]]] = defaultdict(list)
    kept: Counter[tuple[str, str, str]] = Counter()
    for (part, form, role, style), count in sorted(sightings.items(), key=lambda s: (-s[1], s[0])):
        kept[part, role, style] += 1
        if kept[part, role, style] <= _FORMS_KEPT:
            table[part].append((form, ROLES.index(role), STYLES.index(style), count))
    parts = sorted(table)
    rows = [row for part in parts for row in table[part]]
    return {
        "parts": pack_strings(parts),
        **pack_form_lists([form for form, *_ in table[part]] for part in parts),
        "roles": np.array([row[1] for row in rows], np.uint8),
        "styles": np.array([row[2] for row in rows], np.uint8),
        "counts": np.array([row[3] / A_NAME for row in rows], np.float16),
    }
