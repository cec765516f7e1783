"""Fitting conventional spellings: each reference name is split into parts, which are counted.

A person's name splits at its dots. Any other splits where the parts that are known so far explain
it best, and what is left of its form goes to the one word that is not. Each round knows more parts.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from math import log

import numpy as np

from termmine.lang import cedict
from termmine.lang.cedict import LIFE_DATES, senses, short_forms
from termmine.lang.chinese import HAN_RUN, form_key
from termmine.lang.class_nouns import PLACE_NOUNS, without_division
from termmine.lang.folding import DOT
from termmine.lang.names import letters_of, name_key, parse_person
from termmine.lang.phrases import MOST_WORDS_A_PART, chinese_order, part_key
from termmine.lang.usage_notes import regions_in, registers_in
from termmine.matching.text import LONGEST_PART, MeasuredText
from termmine.models.folder import Models
from termmine.models.words.spellings import ROLES, STYLES, Role, Style, ending_of, roles_in
from termmine.models.words.translations import TranslationTable
from termmine.parameters.arrays import Parameters, pack_strings
from termmine.parameters.form_lists import pack_form_lists
from termmine.training.reference import ReferencePair
from termmine.training.stamps import DICTIONARY
from termmine.training.training_data import TrainingData

Sighting = tuple[str, str, Role, Style]
#: For each part, the log-probability of each of its forms.
Known = Mapping[str, Mapping[str, float]]

_ATLAS = "natural-earth"
_ROUNDS = 2
_MOST_WORDS, _LONGEST_FORM = 6, 8
#: In nats: what a word pays for each character that it is not known to have.
_UNKNOWN_CHARACTER = 4.0
_FORMS_KEPT = 3
_WELL_ATTESTED = 5
_A_NAME = 4
#: In names, what the dictionary's word counts for besides.
_DICTIONARY_WORTH = 1
_BATCH = 400
_NONE: tuple[float, list[tuple[str, str]]] = (-np.inf, [])


def fit_spellings(data: TrainingData, models: Models) -> dict[str, Parameters]:
    # A work's title is as often rewritten as translated.
    pairs = [*(pair for pair in data.reference if pair.kind != "work"), *_dictionary_pairs()]
    wholes = _counted((s, pair.english) for pair in pairs for s in _as_a_whole(pair))
    dotted = [(s, pair.english) for pair in pairs for s in _by_dots(pair)]
    personal = _counted(dotted)
    famous = _counted(_famous_surnames())
    others = dict.fromkeys(
        (tuple(map(tuple, runs)), pair.form, pair.style, _is_term(pair))
        for pair in pairs
        # Of "Kent, Washington", the Chinese has only the town.
        if HAN_RUN.fullmatch(pair.form) and pair.kind != "person" and "," not in pair.english
        if 1 < sum(map(len, runs := chinese_order(pair.english))) <= _MOST_WORDS
    )
    parts: list[tuple[Sighting, Sequence[Sequence[str]]]] = []
    for _ in range(_ROUNDS):
        known = _known(wholes + personal + _counted(parts), models.translations)
        parts = [
            ((part, piece, "word" if is_term else role, style), runs)
            for runs, form, style, is_term in others
            if (split := _best_split(runs, form, known))
            for (part, piece), role in zip(split, roles_in(runs, len(split)), strict=True)
        ]
    sightings = personal + _counted(parts)
    # A name that is never part of a longer one is a fact for a reference list, not a convention.
    listed = [s for pair in pairs if pair.source == DICTIONARY for s in _as_a_whole(pair)]
    names = [s for s in listed if s[2] == "alone"]
    used = {part for part, *_ in sightings} | {part for part, *_ in names if " " in part}
    sightings.update({s: count for s, count in wholes.items() if s[0] in used})
    sightings.update({s: _A_NAME * _DICTIONARY_WORTH for s in names if s[0] in used})
    sightings.update(famous)
    witnesses = {(s[:2], name_key(name)) for s, name in dotted}
    witnesses |= {(s[:2], " ".join(map(part_key, runs)).lower()) for s, runs in parts}
    whole = {(s[:2], pair.source) for pair in pairs for s in _as_a_whole(pair)}
    support = Counter(spelling for spelling, _ in witnesses | whole)
    vouched = {s[:2] for s in listed}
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
    endings = _counted(((ending_of(s[0]), s[1][-1], *s[2:]), s[0]) for s in personal)
    return {"spellings.npz": pack_spellings(kept + endings)}


def _may_mean(part: str, form: str, translations: TranslationTable) -> bool:
    return any(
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
        counts[sighting] += _A_NAME + lists - 1
    return counts


def _as_a_whole(pair: ReferencePair) -> Iterator[Sighting]:
    # Wendy's is not Wendy.
    runs = [] if pair.english.endswith(("'s", "’s")) else chinese_order(pair.english)
    if len(runs) == 1 and len(runs[0]) <= MOST_WORDS_A_PART and HAN_RUN.fullmatch(pair.form):
        is_word = _is_term(pair)
        form = pair.form if is_word or len(runs[0]) > 1 else without_division(pair.form)
        # Atlases list the Republican River as Republican.
        is_shortened = pair.source == _ATLAS and len(runs[0]) == 1 and form.endswith(PLACE_NOUNS)
        if not is_shortened:
            yield part_key(runs[0]), form, "word" if is_word else "alone", pair.style


def _by_dots(pair: ReferencePair) -> Iterator[Sighting]:
    person, pieces = parse_person(pair.english), pair.form.split(DOT)
    words = [*person.given, person.surname]
    if len(pieces) > 1 and not person.generation and "," not in pair.english:
        # Either side may have middle names that the other lacks, but the ends still agree.
        middle = range(1, len(words) - 1) if len(words) == len(pieces) else ()
        for place in (0, *middle, -1) if len(words) > 1 else ():
            if HAN_RUN.fullmatch(pieces[place]) and len(key := letters_of(words[place])) > 1:
                yield key, pieces[place], "surname" if place == -1 else "given", pair.style


def _known(sightings: Counter[Sighting], translations: TranslationTable) -> Known:
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    for (part, form, _, _), count in sightings.items():
        counts[part][form] += count
    known = {}
    for part, own in counts.items():
        total = own.total() + _A_NAME
        chances = {form: count / total for form, count in own.items()}
        for form, chance in translations.of(part).items() if part.isalpha() else ():
            chances[form] = max(chances.get(form, 0), chance / 2)
        known[part] = {form: log(chance) for form, chance in chances.items()}
    return known


def _best_split(runs: Sequence[Sequence[str]], form: str, known: Known) -> list[tuple[str, str]]:
    """Two parts or more, each with its piece of the form; none if too little is known."""
    keys = [[part_key([word]) for word in run] for run in runs]
    size = sum(map(len, keys))
    units = [
        [" ".join(run[start:end]) for end in range(start + 1, len(run) + 1)][:MOST_WORDS_A_PART]
        for run in keys
        for start in range(len(run))
    ]
    # By the words that are read: for the characters read, and whether a word was unknown, the best.
    best: list[dict[tuple[int, bool], tuple[float, list[tuple[str, str]]]]]
    best = [{(0, False): (0.0, [])}, *({} for _ in range(size))]
    for word, parts in enumerate(units):
        for (start, guessed), (score, split) in best[word].items():
            for words, part in enumerate(parts[: size - 1], 1):
                for piece, fit, is_guess in _pieces(form[start:], known.get(part, {}), words == 1):
                    state, reached = (start + len(piece), guessed or is_guess), best[word + words]
                    if not (guessed and is_guess) and score + fit > reached.get(state, _NONE)[0]:
                        reached[state] = score + fit, [*split, (part, piece)]
    return max(best[-1].get((len(form), guessed), _NONE) for guessed in (False, True))[1]


def _pieces(
    rest: str, forms: Mapping[str, float], may_guess: bool
) -> Iterator[tuple[str, float, bool]]:
    for length in range(1, min(len(rest), _LONGEST_FORM) + 1):
        if (piece := rest[:length]) in forms:
            yield piece, forms[piece], False
        elif may_guess:
            yield piece, -_UNKNOWN_CHARACTER * (length + 1), True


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
        "counts": np.array([row[3] / _A_NAME for row in rows], np.float16),
    }
