"""Finding the names that a translation renders in more than one way."""

import re
from collections import Counter, defaultdict
from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from termmine.lang.chinese import form_key
from termmine.lang.class_nouns import CHINESE_CLASS_NOUNS, ENGLISH_CLASS_NOUNS
from termmine.lang.folding import DOT, DOTS, HAN
from termmine.lang.names import GENERATIONS, name_key
from termmine.manuscript.reading import read_manuscript
from termmine.matching.text import MeasuredText
from termmine.mining.entries.offers import sound_gain
from termmine.models.folder import Models
from termmine.parallel.checks.findings import Finding, FormUsage, Place
from termmine.parallel.concordance import Concordance
from termmine.parallel.pairs.extraction import Pair

#: A pair less sure than this is not held against a translation.
MIN_PROBABILITY = 0.6

_STEM = 5
_NOT_HAN = re.compile(f"[^{HAN}]+")
#: 安大略省 and 安大略 are one spelling, as are 希腊, 希腊人 and 希腊语.
_ENDING = re.compile(f"(?<=..)(?:{'|'.join(CHINESE_CLASS_NOUNS)})$")


@dataclass(frozen=True, slots=True)
class _NameUse:
    place: Place
    #: The longer name that it is part of there, if any.
    within: str = ""

    @property
    def spelling(self) -> str:
        return spelling_key(self.place.chinese)


def find_drift(
    pairs: Iterable[Pair], text: Concordance, ignored: Container[str] = ()
) -> list[Finding]:
    """In order of first mention. `ignored` names go by `name_key`."""
    models = text.models
    uses: dict[str, list[_NameUse]] = defaultdict(list)
    for pair in pairs:
        if pair.probability >= MIN_PROBABILITY:
            for use in dict.fromkeys(_uses(pair, models)):
                uses[name_key(use.place.english)].append(use)
    bearers = defaultdict(list)
    for own in uses.values():
        usual, _ = Counter(use.spelling for use in own).most_common(1)[0]
        bearers[usual].append(own[0].place.english)
    findings = {}
    for key, own in uses.items():
        name, rivals = own[0].place.english, {use.spelling: use for use in own}.values()
        own = [use for use in own if not _is_mispaired(use, rivals, bearers, models)]
        spellings = _without_short_forms(name, _usages(own))
        if len(spellings) > 1 and not _are_namesakes(own, text):
            findings[key] = Finding(name, "drift", spellings)
    return [
        finding
        for key, finding in findings.items()
        if key not in ignored and not _is_told(finding, findings)
    ]


def spelling_key(form: str) -> str:
    """What is left of a form without its script, dots and generic ending."""
    return _ENDING.sub("", _NOT_HAN.sub("", form_key(form)))


def uses_in(pair: Pair) -> list[tuple[str, str]]:
    """The name with its form, and each of its words with its own."""
    parts = list(_split_at_dots(pair.parts))
    return [(pair.covers or pair.english, pair.chinese), *parts * (len(parts) > 1)]


def _uses(pair: Pair, models: Models) -> Iterator[_NameUse]:
    """The whole name and its head: Donald Trump 唐纳德·川普 also says that Trump is 川普.

    Two people may spell one given name differently, so that is compared only in the full name.
    """
    (whole, form), *parts = uses_in(pair)
    vocabulary = models.vocabulary
    if pair.ordinary or name_key(whole) in vocabulary.adjectives:
        return
    # The translation table has 加泰罗尼亚 too, which is a spelling all the same.
    if pair.signals.get("by_meaning_alone") and sound_gain(whole, form_key(form), models) <= 0:
        return
    yield _NameUse(Place(pair.segment, whole, form), pair.english if pair.covers else "")
    for word, own in parts:
        # Keeps "Times" of "Moscow Times" out, and lets "Flake" of "Jeff Flake" in.
        is_a_name = DOT in form_key(form) or not vocabulary.is_ordinary(word.lower())
        if word == _head(whole) and is_a_name:
            yield _NameUse(Place(pair.segment, word, own), pair.english)


def _is_mispaired(
    use: _NameUse, rivals: Iterable[_NameUse], bearers: Mapping[str, Sequence[str]], models: Models
) -> bool:
    """Whether its form is a neighbour's, or the sentence has another of the name's forms too."""
    segment, own_words = use.place.segment, set(f"{use.place.english} {use.within}".split())
    others = [rival for rival in rivals if rival.spelling != use.spelling]
    # Catalan is no neighbour of Catalonia.
    neighbours = (
        name
        for name in bearers.get(use.spelling, ())
        if own_words.isdisjoint(name.split()) and name[:_STEM] != use.place.english[:_STEM]
    )
    if others and any(re.search(rf"\b{re.escape(name)}\b", segment.english) for name in neighbours):
        return True
    chinese, own = form_key(segment.chinese), form_key(use.place.chinese)
    for form in (form_key(rival.place.chinese) for rival in others):
        if own in form and form in chinese:
            return True
        # 弗莱舍尔 is another spelling than 弗莱舍, but 联合国大会上 has only a bad edge.
        if form in own and MeasuredText(own.replace(form, ""), models).name_likeness[0].max() < 0:
            return True
    return False


def _are_namesakes(uses: Sequence[_NameUse], text: Concordance) -> bool:
    """Whether the spellings are those of different bearers, who are not shown to be one family."""
    full = [use for use in uses if use.within]
    if {use.spelling for use in full} != {use.spelling for use in uses}:
        return False
    sentences = list(dict.fromkeys(use.place.segment.english for use in uses))
    cast = read_manuscript([sentences], text.models)
    # South Wales and North Wales are named for one thing.
    entities = {name.text: name.entity if name.kind == "person" else "a place" for name in cast}
    spellings = defaultdict(set)
    for use in full:
        spellings[entities.get(use.within) or use.within].add(use.spelling)
    family = re.compile(rf"\b{re.escape(uses[0].place.english)}(?:e?s|\sfamily)\b")
    is_a_family = any(family.search(segment.english) for segment in text.segments)
    # Where two bearers agree, that is the text's way of spelling the name.
    claimed = [spelling for own in spellings.values() for spelling in own]
    return len(claimed) == len(spellings) == len(set(claimed)) and not is_a_family


def _head(name: str) -> str:
    """A person's surname, or the word that a place is named for."""
    words = [word for word in name.split() if word.lower() not in ENGLISH_CLASS_NOUNS | GENERATIONS]
    return (words or [name])[-1]


def _split_at_dots(parts: Iterable[tuple[str, str]]) -> Iterator[tuple[str, str]]:
    for name, form in parts:
        words, forms = name.split(), re.split(f"[{DOTS}]", form)
        yield from zip(words, forms, strict=True) if len(words) == len(forms) else [(name, form)]


def _usages(uses: Iterable[_NameUse]) -> list[FormUsage]:
    groups: dict[str, list[Place]] = defaultdict(list)
    for use in uses:
        groups[use.spelling].append(use.place)
    usages = [FormUsage(own[0].chinese, tuple(dict.fromkeys(own))) for own in groups.values()]
    return sorted(usages, key=lambda usage: -len(usage.places))


def _without_short_forms(name: str, usages: Sequence[FormUsage]) -> tuple[FormUsage, ...]:
    """印尼 for 印度尼西亚 and 湖人 for 洛杉矶湖人 are abbreviations, not other spellings."""

    def abbreviates(short: str, full: str) -> bool:
        if " " in name and short != full and short in full and len(full) - len(short) > 1:
            return True
        rest = iter(full)
        in_order = all(character in rest for character in short.removesuffix("州"))
        return in_order and len(short) <= 2 <= len(full) - len(short) and short[0] == full[0]

    keys = [spelling_key(usage.form) for usage in usages]
    return tuple(
        usage
        for usage, key in zip(usages, keys, strict=True)
        if not any(abbreviates(key, other) for other in keys)
    )


def _is_told(finding: Finding, findings: Mapping[str, Finding]) -> bool:
    """Whether a full name drifts only in its surname, which has a finding of its own."""
    of_head = findings.get(name_key(_head(finding.name)))
    if of_head is None or of_head is finding:
        return False
    forms = [usage.form for usage in of_head.usages]
    head = re.compile("|".join(sorted(map(spelling_key, forms), key=len, reverse=True)))
    return len({head.sub("", spelling_key(u.form)) for u in finding.usages}) == 1
