"""What the chooser weighs about an option.

Each column has a shared weight, and one more for each setting that the option is in, since a
guess says less beside an entry than alone, and less of an organisation than of a person.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from math import log, log1p

import numpy as np

from termmine.lang.chinese import bare_key, has_han
from termmine.lang.names import letters_of, name_key
from termmine.matching.words import ordinary_share
from termmine.mining.choice.options import Option
from termmine.mining.choice.support import Way
from termmine.mining.entries.columns import use_of
from termmine.models.folder import Models
from termmine.question import Question

Columns = Iterator[tuple[str, float]]

EVIDENCE: tuple[Way, ...] = ("entry", "gloss", "sound")
_WAYS: tuple[Way, ...] = (*EVIDENCE, "guess")


@dataclass(frozen=True)
class Rivals:
    """All the options for one question, against which each of them is measured."""

    options: Sequence[Option]
    question: Question
    models: Models
    #: See `SearchState.follows_the_pages`.
    follows_the_pages: bool = False

    @cached_property
    def uses(self) -> dict[str, tuple[float, float]]:
        return {o.key: use_of(o.key, self.question.readers, self.models) for o in self.options}

    @cached_property
    def topical_fits(self) -> dict[str, float]:
        """For each form that has a topic, its cosines with the neighbours' and the words'."""
        question, models = self.question, self.models
        if not (question.sentences or question.neighbours):
            return {}
        names = (models.proper_nouns.of(letters_of(each))[:1] for each in question.neighbours)
        words = set(name_key(question.sentences).split()) - set(name_key(question.name).split())
        meanings = (list(models.translations.of(word))[:1] for word in words)
        around = sum(models.topics.of(map(bare_key, chain(*each))) for each in (names, meanings))
        topics = {option.key: models.topics.of([option.key]) for option in self.options}
        return {key: float(np.dot(around, topic)) for key, topic in topics.items() if topic.any()}

    @cached_property
    def settings(self) -> list[str]:
        """The name's shape and kind, its readers, and whether guesses were spared."""
        question = self.question
        is_ordinary = ordinary_share(question.name, self.models.vocabulary) == 1
        shapes = {
            "term": question.is_term,
            "acronym": question.is_acronym,
            "chinese": question.is_chinese,
            "word" if is_ordinary else "name": question.is_one_word,
            "words" if is_ordinary else "names": True,
        }
        is_guessed = any(option.by("guess") for option in self.options)
        return [
            next(shape for shape, holds in shapes.items() if holds),
            *filter(None, [question.kind]),
            *[f"for_{question.readers}", "not_for_cn"] * (question.readers != "cn"),
            *["unguessed"] * (not is_guessed),
            *["after_the"] * (question.is_definite and question.is_one_word),
            *["pages_alone"] * self.follows_the_pages,
        ]


def strength(option: Option, _: Rivals) -> Columns:
    """Which ways support the form, and how strongly."""
    yield "any", 1
    for way in _WAYS:
        chance = option.strength(way)
        # Each is 0 without support. One tells weak support apart, and the other strong.
        yield f"{way}_at_all", log1p(50 * chance) / 3
        yield f"{way}_for_sure", -log1p(-0.998 * min(chance, 1)) / 3


def traits(option: Option, _: Rivals) -> Columns:
    """What each way says of its best support: sites, region, provenance, a related spelling."""
    for way in [way for way in EVIDENCE if option.by(way)] or _WAYS:
        for best in option.by(way)[:1]:
            yield from ((f"{way}_{name}", value) for name, value in best.traits.items())


def everyday_use(option: Option, rivals: Rivals) -> Columns:
    """How much running text has the form, anywhere and in the reader's region."""
    everywhere, here = rivals.uses[option.key]
    yield "use", everywhere / 3
    yield "regional_use", here / 3
    yield "in_use", everywhere > 0
    yield "listed_and_in_use", option.strength("entry") * everywhere / 3
    yield "one_character", len(option.key) == 1 and has_han(option.key)


def use_on_pages(option: Option, rivals: Rivals) -> Columns:
    """How many of the region's pages have the form, against the rivals that were counted."""
    pages = {
        other.key: log1p(sum(u.pages for u in each.candidate.usage if u.region == readers))
        for readers in [rivals.question.readers]
        for other in rivals.options
        for each in other.by("use")
    }
    if option.key in pages:
        yield "pages_behind", max(pages[option.key] - max(pages.values()), -3)


def topic(option: Option, rivals: Rivals) -> Columns:
    """Whether pages have the form with the names and the words around it, more than its rivals."""
    if (fits := rivals.topical_fits) and option.key in fits:
        # A small gap is chance, so its square is weighed.
        yield "off_topic", 5 * (max(fits.values()) - fits[option.key]) ** 2
        yield "on_topic", 2 * fits[option.key]


def length(option: Option, rivals: Rivals) -> Columns:
    """Whether the form is as long as the name, and is a listed rival shortened or added to."""
    yield "length_a_word", log(len(option.key) / len(rivals.question.name.split()) / 2 or 1)
    yield "long_for_a_chinese_name", rivals.question.is_chinese and len(option.key) > 3
    others = [each for each in rivals.options if each.by("entry") and each is not option]
    way = "listed" if option.by("entry") else "unlisted"
    if not option.by("entry") and any(each.traits["parts"] for each in option.by("guess")):
        # Entries share one probability, so two of them must not lose to a guess for being two.
        yield "pieced_against_entries", sum(each.strength("entry") for each in others)
    for name, holds in (("shortened", set.issubset), ("added_to", set.issuperset)):
        related = (each for each in others if holds(set(option.key), each.key))
        yield f"{way}_{name}", sum(each.strength("entry") for each in related)


FEATURES = (strength, traits, everyday_use, use_on_pages, topic, length)


def columns_of(option: Option, rivals: Rivals) -> dict[str, float]:
    return {name: value for each in FEATURES for name, value in each(option, rivals) if value}


def settings_of(option: Option, rivals: Rivals) -> list[str]:
    """What the option rests on, and what is known of the question."""
    basis = "+".join(way for way in EVIDENCE if option.by(way)) or "guess"
    is_foreign = any(each.traits["from_elsewhere"] for each in option.by("gloss")[:1])
    return ["all", f"{basis}_elsewhere" if is_foreign else basis, *rivals.settings]
