"""Finding the names that a translation renders in more than one way, or against the lexicon."""

import re
from collections import defaultdict
from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from termmine.formats.segments import Segment
from termmine.lang.chinese import form_key
from termmine.lang.class_nouns import CHINESE_CLASS_NOUNS, ENGLISH_CLASS_NOUNS
from termmine.lang.folding import DOT, DOTS, HAN
from termmine.lang.names import GENERATIONS, name_key
from termmine.lang.vocabulary import Vocabulary
from termmine.parallel.extraction import Pair

#: A pair less sure than this is not held against a translation.
MIN_PROBABILITY = 0.6

_NOT_HAN = re.compile(f"[^{HAN}]+")
#: 安大略省 and 安大略 are one spelling, as are 希腊, 希腊人 and 希腊语.
_ENDING = re.compile(f"(?<=..)(?:{'|'.join(CHINESE_CLASS_NOUNS)})$")


@dataclass(frozen=True, slots=True)
class FormUsage:
    """One form of a name, as it is first written, with every place that has it."""

    form: str
    places: tuple[Segment, ...]


@dataclass(frozen=True, slots=True)
class Finding:
    name: str
    problem: Literal["drift", "lexicon"]
    #: The most used first. A conflict with the lexicon lists only the forms that conflict.
    usages: tuple[FormUsage, ...]
    accepted: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True)
class _NameUse:
    name: str
    form: str
    segment: Segment


def find_drift(
    pairs: Iterable[Pair],
    vocabulary: Vocabulary,
    accepted: Mapping[str, Sequence[str]] | None = None,
    ignored: Container[str] = (),
) -> list[Finding]:
    """In order of first mention. `accepted` forms and `ignored` names go by `name_key`."""
    accepted = accepted or {}
    uses: dict[str, list[_NameUse]] = defaultdict(list)
    for pair in pairs:
        if pair.probability >= MIN_PROBABILITY:
            for use in dict.fromkeys(_uses(pair, accepted, vocabulary)):
                uses[name_key(use.name)].append(use)
    findings = {}
    for key, own in uses.items():
        name, usages = own[0].name, _usages(own)
        if key in accepted:
            right = set(map(spelling_key, accepted[key]))
            if wrong := tuple(u for u in usages if spelling_key(u.form) not in right):
                findings[key] = Finding(name, "lexicon", wrong, tuple(accepted[key]))
        elif key not in ignored and len(spellings := _without_short_forms(name, usages)) > 1:
            findings[key] = Finding(name, "drift", spellings)
    return [finding for finding in findings.values() if not _is_told(finding, findings)]


def spelling_key(form: str) -> str:
    """What is left of a form without its script, dots and generic ending."""
    return _ENDING.sub("", _NOT_HAN.sub("", form_key(form)))


def _uses(pair: Pair, accepted: Container[str], vocabulary: Vocabulary) -> Iterator[_NameUse]:
    """The whole name and its head: Donald Trump 唐纳德·川普 also says that Trump is 川普.

    Two people may spell one given name differently, so that is compared only in the full name.
    """
    whole = _NameUse(pair.covers or pair.english, pair.chinese, pair.segment)
    parts = [_NameUse(name, form, pair.segment) for name, form in _split_at_dots(pair.parts)]
    head = [use for use in parts if len(parts) > 1 and use.name == _head(whole.name)]
    yield from (use for use in (whole, *head) if name_key(use.name) in accepted)
    if pair.ordinary or name_key(whole.name) in vocabulary.adjectives:
        return
    yield whole
    # Keeps "Times" of "Moscow Times" out, and lets "Flake" of "Jeff Flake" in.
    dotted = DOT in form_key(whole.form)
    yield from (use for use in head if dotted or not vocabulary.is_ordinary(use.name.lower()))


def _head(name: str) -> str:
    """A person's surname, or the word that a place is named for."""
    words = [word for word in name.split() if word.lower() not in ENGLISH_CLASS_NOUNS | GENERATIONS]
    return (words or [name])[-1]


def _split_at_dots(parts: Iterable[tuple[str, str]]) -> Iterator[tuple[str, str]]:
    for name, form in parts:
        words, forms = name.split(), re.split(f"[{DOTS}]", form)
        yield from zip(words, forms, strict=True) if len(words) == len(forms) else [(name, form)]


def _usages(uses: Iterable[_NameUse]) -> list[FormUsage]:
    groups: dict[str, list[_NameUse]] = defaultdict(list)
    for use in uses:
        groups[spelling_key(use.form)].append(use)
    usages = [
        FormUsage(group[0].form, tuple(dict.fromkeys(use.segment for use in group)))
        for group in groups.values()
    ]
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
    if finding.problem == "lexicon" or of_head is None or of_head is finding:
        return False
    forms = [*of_head.accepted, *(usage.form for usage in of_head.usages)]
    head = re.compile("|".join(sorted(map(spelling_key, forms), key=len, reverse=True)))
    return len({head.sub("", spelling_key(u.form)) for u in finding.usages}) == 1
