"""The forms of one part of a name, by convention, meaning and sound, weighed by one fitted model."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from heapq import nlargest
from itertools import repeat
from math import exp, log, log1p, sqrt
from operator import mul

import numpy as np

from termmine.answers import Kind, Provenance
from termmine.lang.folding import DOT
from termmine.lang.genders import Gender, looks_feminine, made_feminine
from termmine.lang.names import letters_of
from termmine.lang.phrases import part_key, stays_latin
from termmine.lang.pinyin import syllable_of
from termmine.lang.regions import Region
from termmine.lang.usage_notes import MISSING_NOTES
from termmine.models.folder import DEFAULT_MODEL, Models
from termmine.models.guesses.name_parts import NamePart
from termmine.models.sound.rescoring import forms_to_rescore
from termmine.models.words.frequencies import CORPORA
from termmine.models.words.spellings import PERSONAL, Role, ending_of

#: Each way gives this many forms, unless more are asked for.
_FORMS_A_WAY = 8
#: A word that this many names have in its role is not sounded out, which saves time.
_SETTLED = 20


@dataclass(frozen=True, slots=True)
class PartForm:
    """One way to write a `NamePart`, folded."""

    text: str
    probability: float
    provenance: Provenance
    #: Whether the reader's region is known to write it so.
    regional: bool = False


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
        options = part_options(models, part, sounds, region or "cn", kind, top)
        chances = chances_of([features for _, features in options], models)
        if not (part.role and models.spellings) and all(f.probability for f, _ in options):
            chances = [form.probability for form, _ in options]
        forms: dict[str, PartForm] = {}
        for chance, (form, _) in sorted(zip(chances, options, strict=True), key=lambda o: -o[0]):
            text = made_feminine(form.text) if part.gender == "female" else form.text
            form = forms.get(text) or PartForm(text, 0, form.provenance, form.regional)
            forms[text] = PartForm(text, form.probability + chance, form.provenance, form.regional)
        table[part] = sorted(forms.values(), key=lambda form: -form.probability)
    return table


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
    word_of = {part: letters_of(part.text) * _may_be_spelt(part, models) for part in parts}
    words = list(filter(None, dict.fromkeys(word_of.values())))
    options = forms_to_rescore(models, model, words, top, region, kind)
    masses = np.bincount(options.question, np.exp(options.columns["prior"]), len(words)).tolist()
    best = options.best(options.scores(models.rescoring), len(words), max(top, _FORMS_A_WAY))
    sounds = {
        word: {guess.text: chance for guess in own if (chance := guess.probability * mass)}
        for word, own, mass in zip(words, best, masses, strict=True)
    }
    return {part: sounds.get(word, {}) for part, word in word_of.items()}


def _may_be_spelt(part: NamePart, models: Models) -> bool:
    if part.role is None or (part.role not in PERSONAL and stays_latin(part.text)):
        return False
    if part.role in ("alone", "surname") and " " not in part.text:
        return True
    is_phrase = " " in part.text and part.role not in PERSONAL
    return not is_phrase and models.spellings.seen_as(letters_of(part.text), part.role) < _SETTLED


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
) -> list[tuple[PartForm, dict[str, float]]]:
    """Each form, with its probability by sound alone, and its features."""
    if part.role is None:
        return [(PartForm(part.text, 1, "kept"), {})]
    (key, is_word), is_personal = listing_of(part, models), part.role in PERSONAL
    spellings, is_meant = models.spellings, is_word and not is_personal
    known = spellings.of(key, part.role, region, strictly=is_word)
    meanings = models.translations.of(key) if key.isalpha() and not is_personal else {}
    is_letters = not is_personal and (stays_latin(part.text) or key == "&")
    is_unknown = bool(spellings) and not (is_personal or is_word or known.sightings)
    ways: list[tuple[Provenance, dict[str, float]]] = [
        ("translation" if is_meant else "convention", known.chances),
        # Somebody called Green is never 绿, but a street may be named after them.
        (
            "convention",
            spellings.of(key, "surname", region, strictly=True).chances if is_meant else {},
        ),
        ("sound", sounds),
        ("translation" if is_meant else "convention", meanings if is_meant or spellings else {}),
        (
            "kept",
            {part.text: 1}
            if is_letters or (is_unknown and any(models.frequencies.of(key)))
            else {},
        ),
    ]
    group = "letters" if is_letters else "person" if is_personal else "word" if is_word else "name"
    place = "term" if part.role == "word" else "alone" if part.role == "alone" else "part"
    names = _feature_names(group, place, bool(sounds), kind, part.role, region, part.gender)
    heard = set(map(syllable_of, "".join(sounds)))
    meant = models.translations.characters_of(key) if meanings else {}
    endings = spellings.of(ending_of(key), "given", region).chances if sounds else {}
    usual_length, width = len(next(iter(sounds), "")), max(top, _FORMS_A_WAY)
    options = []
    for form in dict.fromkeys(f for _, own in ways for f in nlargest(width, own, key=own.get)):
        chances, size = [own.get(form, 0) for _, own in ways], len(form) or 1
        is_heard = sum([syllable_of(c) in heard for c in form]) / size
        values = [
            *map(bool, chances),
            *[log(chance or 1) for chance in chances],
            *(log1p(known.sightings), log1p(known.sightings * chances[0]), size == 1, size > 2),
            *(
                is_heard,
                sum([c in meant for c in form]) / size,
                max(size - usual_length, 0) * bool(sounds),
            ),
            models.collocations.level(DOT + form),
            *(models.frequencies.of(form) if is_meant or not chances[2] else (0, 0, 0)),
            *(is_heard, sqrt(endings.get(form[-1:], 0)), looks_feminine(form)),
        ]
        features = dict(zip(names, values, strict=True))
        if region == "cn" and not is_meant:
            features.update([("character." + c, 1) for c in form])
        provenance = next(way for way, own in ways if form in own)
        if provenance == "translation" and form in sounds:
            provenance = "convention"
        if form not in MISSING_NOTES:
            options.append(
                (PartForm(form, chances[2], provenance, form in known.regional), features)
            )
    return options


@cache
def _feature_names(
    group: str,
    place: str,
    is_spelt: bool,
    kind: Kind | None,
    role: Role,
    region: Region,
    gender: Gender | None,
) -> list[str]:
    """Most have a weight for each sort of part."""
    ways = ["convention", "surname", "sound", "meaning", "kept"]
    own = [*ways, *(f"{way}.log" for way in ways), "rivals", "count", "short", "long"]
    own += ["heard", "meant", "extra", "borne", "in_use"]
    return [
        *(f"{group}.{place}.{is_spelt}.{name}" for name in own),
        *(f"used_in.{corpus}.{region}" for corpus in CORPORA[1:]),
        *(f"heard.{group}.{kind}", f"ending.{role}", f"feminine.{gender or role}"),
    ]
