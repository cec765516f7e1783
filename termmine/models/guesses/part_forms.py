"""The forms of one part of a name, by convention, meaning and sound, weighed by a fitted model."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from heapq import nlargest
from itertools import repeat
from math import exp, log, log1p
from operator import mul
from typing import NamedTuple

import numpy as np

from termmine.answers import Kind, Provenance
from termmine.lang.genders import Gender, looks_feminine, made_feminine
from termmine.lang.names import letters_of
from termmine.lang.phrases import part_key, stays_latin
from termmine.lang.pinyin import syllable_of
from termmine.lang.regions import Region
from termmine.lang.romanisation import could_be_romanised
from termmine.lang.usage_notes import MISSING_NOTES
from termmine.models.folder import DEFAULT_MODEL, Models
from termmine.models.guesses.name_parts import NamePart
from termmine.models.sound.rescoring import forms_to_rescore
from termmine.models.words.frequencies import CORPORA
from termmine.models.words.spellings import PERSONAL, ROLES, Role

#: Each way gives this many forms, unless more are asked for.
_FORMS_A_WAY = 6
#: A word that this many names have is not sounded out, which saves time.
_SETTLED = 10
#: How much likelier a form is if its characters suit the bearer. No key gives genders to fit it on.
_SUITS = 4
#: Likewise if a list marks it as Taiwan's or Hong Kong's own. Few such names are there to fit on.
_OWN_REGION = 10
_PROVENANCES: dict[str, Provenance] = {"sound": "sound", "kept": "kept"}


@dataclass(frozen=True, slots=True)
class PartForm:
    """One way to write a `NamePart`, folded."""

    text: str
    probability: float
    provenance: Provenance
    #: Whether the reader's region is known to write it so.
    regional: bool = False


class PartOption(NamedTuple):
    """A `PartForm` before it is weighed."""

    text: str
    provenance: Provenance
    regional: bool
    features: dict[str, float]


def forms_of_parts(
    models: Models,
    parts: Iterable[NamePart],
    region: Region | None,
    kind: Kind | None,
    top: int,
    model: str = DEFAULT_MODEL,
) -> dict[NamePart, list[PartForm]]:
    """Each part's forms, best first."""
    table = {}
    for part, sounds in sounds_of(models, parts, region, kind, top, model).items():
        if part.role is None:
            table[part] = [PartForm(part.text, 1, "kept")]
        elif not models.spellings and sounds and not _has_a_meaning(part, models):
            table[part] = [PartForm(form, chance, "sound") for form, chance in sounds.items()]
        else:
            options = part_options(models, part, sounds, region or "cn", kind, top)
            table[part] = _weighed(options, models, part.gender, _odds(part, kind, sounds), region)
    return table


def _has_a_meaning(part: NamePart, models: Models) -> bool:
    return part.role not in PERSONAL and listing_of(part, models)[1]


def _odds(part: NamePart, kind: Kind | None, sounds: Mapping[str, float]) -> float:
    """Of feminine characters. A woman's name that is settled needs none: Jane is 简."""
    if part.gender == "female":
        return _SUITS if sounds else 1
    return 1 / _SUITS if part.gender or part.role == "surname" or kind == "place" else 1


def _weighed(
    options: Sequence[PartOption],
    models: Models,
    gender: Gender | None,
    odds: float,
    region: Region | None,
) -> list[PartForm]:
    chances = chances_of([option.features for option in options], models)
    weights, firsts = defaultdict[str, float](float), dict[str, PartOption]()
    for chance, option in zip(chances, options, strict=True):
        text = made_feminine(option.text) if gender == "female" else option.text
        chance *= _OWN_REGION if option.regional and region in ("tw", "hk") else 1
        weights[text] += chance * (odds if looks_feminine(text) else 1)
        firsts.setdefault(text, option)
    scale = sum(chances) / (sum(weights.values()) or 1)
    return [
        PartForm(text, weight * scale, firsts[text].provenance, firsts[text].regional)
        for text, weight in sorted(weights.items(), key=lambda item: -item[1])
    ]


def chances_of(options: Sequence[Mapping[str, float]], models: Models) -> list[float]:
    """From the options' features. What they leave of 1 is the chance that none is right."""
    weight_of = models.composition.get
    scores = [sum(map(mul, map(weight_of, each, repeat(0)), each.values())) for each in options]
    total = float(np.logaddexp.reduce([0, *scores]))
    return [exp(score - total) for score in scores]


def sounds_of(
    models: Models,
    parts: Iterable[NamePart],
    region: Region | None,
    kind: Kind | None,
    top: int,
    model: str = DEFAULT_MODEL,
) -> dict[NamePart, dict[str, float]]:
    """The name model's forms. They keep the probability that they had, and share it out anew."""
    word_of = {part: letters_of(part.text) * _may_be_spelt(part, top, models) for part in parts}
    words = list(filter(None, dict.fromkeys(word_of.values())))
    options = forms_to_rescore(models, model, words, top, region, kind)
    masses = np.bincount(options.question, np.exp(options.columns["prior"]), len(words)).tolist()
    best = options.best(options.scores(models.rescoring), len(words), max(top, _FORMS_A_WAY))
    sounds = {
        word: {guess.text: chance for guess in own if (chance := guess.probability * mass)}
        for word, own, mass in zip(words, best, masses, strict=True)
    }
    return {part: sounds.get(word, {}) for part, word in word_of.items()}


def _may_be_spelt(part: NamePart, top: int, models: Models) -> bool:
    (key, is_word), role, spellings = listing_of(part, models), part.role, models.spellings
    if role is None or (role not in PERSONAL and (" " in part.text or stays_latin(part.text))):
        return False
    roles = [role] if role in PERSONAL else [each for each in ROLES if each not in PERSONAL]
    if spellings.seen_as(key, *roles) < max(top, _SETTLED) or (is_word and role == "alone"):
        return True
    # A name by itself should still get several guesses.
    forms = {form for form, *_ in spellings.sightings(key, role, strictly=True)}
    return role in ("alone", "surname") and len(forms) < min(top, _FORMS_A_WAY)


def listing_of(part: NamePart, models: Models) -> tuple[str, bool]:
    """The part's key among the spellings, and whether it is made of ordinary words."""
    is_ordinary = models.vocabulary.is_ordinary
    key = letters_of(part.text) if part.role in PERSONAL else part_key(part.text.split())
    is_plural = part.role not in PERSONAL and key.endswith("s") and is_ordinary(key[:-1])
    key = key[:-1] if is_plural and key not in models.spellings else key
    return key, all(map(is_ordinary, key.split()))


def part_options(
    models: Models,
    part: NamePart,
    sounds: dict[str, float],
    region: Region,
    kind: Kind | None,
    top: int,
) -> list[PartOption]:
    """The likeliest forms of each way of finding one, with their features."""
    key, is_word = listing_of(part, models)
    role, spellings, is_personal = part.role or "alone", models.spellings, part.role in PERSONAL
    known = spellings.of(key, role, region, strictly=is_word or is_personal)
    ways = {"convention": known.chances, "sound": sounds}
    if not is_personal and (is_word or role == "word" or models.vocabulary.is_name(key)):
        ways["meaning"] = models.translations.of(key) if key.isalpha() else {}
    # A street may be named after somebody called Green, but nobody called Green is 绿.
    if is_word != is_personal:
        other_role: Role = "surname" if is_word else "alone"
        ways["namesake"] = spellings.of(key, other_role, region, strictly=True).chances
    is_letters = not is_personal and (stays_latin(part.text) or key == "&")
    is_unknown = not (is_personal or is_word or known.sightings)
    if is_letters or (is_unknown and any(models.frequencies.of(key))):
        ways["kept"] = {part.text: 1}
    group = "letters" if is_letters else "person" if is_personal else "word" if is_word else "name"
    # Each sort of part has weights of its own.
    place = role if role in ("word", "alone") and not is_letters else "part"
    sort = f"{group}.{place}.{bool(sounds)}:"
    heard, usual = set(map(syllable_of, "".join(sounds))), next(iter(sounds), "")
    # A Chinese name has characters of its own, which its sound seldom finds.
    is_pinyin = any("".join(map(syllable_of, form)) == key for form in sounds)
    shape = "pinyin" if is_pinyin else "syllables" if could_be_romanised(key) else "foreign"
    meant = models.translations.characters_of(key) if ways.get("meaning") else {}
    width = max(top // 2 if role in ("given", "modifier", "word") else top, _FORMS_A_WAY)
    likeliest = (nlargest(width, own, key=own.__getitem__) for own in ways.values())
    options = []
    for form in dict.fromkeys(f for own in likeliest for f in own if f not in MISSING_NOTES):
        found_by = [way for way in ways if form in ways[way]]
        features = {
            sort + "rivals": log1p(known.sightings),
            sort + "count": log1p(known.sightings * known.chances.get(form, 0)),
            f"{sort}length.{role}.{min(len(form), 3)}": 1,
        }
        for way in found_by:
            features[sort + way], features[f"{sort}{way}.log"] = 1, log(ways[way][form])
        if found_by == ["sound"]:
            features[f"{sort}{shape}"] = features[f"sound.{kind}"] = 1
        if sounds and form not in sounds:
            unheard = sum([syllable_of(c) not in heard for c in form]) / (len(form) or 1)
            features[f"{sort}unheard.{found_by[0]}"] = features[f"unheard.{kind}"] = unheard
            features[sort + "extra"] = max(len(form) - len(usual), 0)
        if group == "word" or form not in sounds:
            uses = zip(CORPORA, models.frequencies.of(form), strict=True)
            features |= {f"in_use.{corpus}.{region}": use for corpus, use in uses}
            features[sort + "meant"] = sum([c in meant for c in form]) / (len(form) or 1)
        if not is_personal:
            features[sort + "title"] = models.collocations.level(form)
        is_borne = found_by in (["namesake"], ["convention", "namesake"])
        is_translated = group == "word" and form not in sounds and not is_borne
        provenance = "translation" if is_translated else _PROVENANCES.get(found_by[0], "convention")
        options.append(PartOption(form, provenance, form in known.regional, features))
    return options
