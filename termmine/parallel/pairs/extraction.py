"""Pairing each English name with its Chinese span, or with none."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby

from termmine.formats.bitexts.segments import Segment
from termmine.lang.chinese import form_key
from termmine.manuscript.tagging import TaggedName, tag_names
from termmine.models.folder import Models
from termmine.parallel.pairs.calibration import calibrated, signals_of
from termmine.parallel.pairs.candidates import SpanChoice, SpanReading
from termmine.parallel.pairs.ranking import OnBatch, RankedChoice, rank_choices
from termmine.parallel.pairs.renderings import Features
from termmine.workers import Worker

#: A form must have this share among all spans and "none". On dev, most pairs above it are right.
_MIN_SHARE = 0.3

#: How much one sure sighting of a word's form elsewhere multiplies that form's odds.
_AGREEMENT = 6.0
_MAX_SIGHTINGS = 3.0


@dataclass(frozen=True, slots=True)
class Pair:
    """A name or a term, and its form as one segment writes it."""

    segment: Segment
    english: str
    chinese: str
    probability: float
    #: The words of the name that the form renders, where it leaves some out.
    covers: str | None = None
    #: Each word of the name, or each known phrase, with its own part of the form.
    parts: tuple[tuple[str, str], ...] = ()
    #: Whether the name is ordinary words, rendered by their meaning, as "Supreme Court" is.
    ordinary: bool = False
    is_a_term: bool = False
    #: What its probability is calibrated on.
    signals: Features = field(default_factory=dict, compare=False, repr=False)


def tag_segments(segments: Sequence[Segment], models: Models) -> list[list[TaggedName]]:
    return tag_names([segment.english for segment in segments], models.vocabulary)


def tag_given_names(english: str, names: Iterable[str]) -> list[TaggedName]:
    """Names that are known beforehand, in place of the tagger's."""
    places = ((name, english.find(name)) for name in names)
    return [TaggedName(name, start, start + len(name)) for name, start in places if start >= 0]


def extract_pairs(
    segments: Sequence[Segment],
    names: Sequence[Sequence[TaggedName]],
    models: Models,
    workers: Sequence[Worker] = (),
    on_batch: OnBatch | None = None,
) -> list[Pair]:
    """In the order of the text. `names` has each segment's."""
    return [
        replace(pair, probability=calibrated(pair.signals, models.pair_weights))
        for pair in likeliest_pairs(segments, names, models, workers, on_batch)
    ]


def likeliest_pairs(
    segments: Sequence[Segment],
    names: Sequence[Sequence[TaggedName]],
    models: Models,
    workers: Sequence[Worker] = (),
    on_batch: OnBatch | None = None,
) -> list[Pair]:
    """Likewise, but a probability is only the form's share among all spans and "none"."""
    ranked = rank_choices(segments, names, models, workers, on_batch)
    sightings: dict[tuple[str, str], float] = defaultdict(float)
    for each in ranked:
        for link, chance in _sightings(each, segments).items():
            sightings[link] += chance
    return [
        pair
        for row, group in groupby(ranked, lambda each: each.choice.row)
        for pair in _assign([_agreed(each, sightings, segments) for each in group], segments[row])
    ]


def _parts(choice: SpanChoice, span: SpanReading, segment: Segment) -> list[tuple[str, str]]:
    return [
        (
            " ".join(choice.words[position].text for position in rendering.words),
            segment.chinese[rendering.start : rendering.end],
        )
        for rendering in span.renderings
    ]


def _links(choice: SpanChoice, span: SpanReading, segment: Segment) -> list[tuple[str, str]]:
    return [(word.lower(), form_key(form)) for word, form in _parts(choice, span, segment)]


def _sightings(ranked: RankedChoice, segments: Sequence[Segment]) -> dict[tuple[str, str], float]:
    """How sure this one name is that a word has a form."""
    found: dict[tuple[str, str], float] = defaultdict(float)
    for span, chance in ranked.chances():
        for link in _links(ranked.choice, span, segments[ranked.choice.row]):
            found[link] += chance
    return found


def _agreed(
    ranked: RankedChoice, sightings: Mapping[tuple[str, str], float], segments: Sequence[Segment]
) -> RankedChoice:
    """Raises the odds of the forms that the same words have in other sentences."""
    choice, own = ranked.choice, _sightings(ranked, segments)

    def factor(span: SpanReading) -> float:
        links = _links(choice, span, segments[choice.row])
        return math.prod(
            (1 + _AGREEMENT * min(sightings[link] - own[link], _MAX_SIGHTINGS))
            ** (len(rendering.words) / len(choice.words))
            for link, rendering in zip(links, span.renderings, strict=True)
        )

    factors = map(factor, choice.spans)
    return RankedChoice(
        choice, [odds * each for odds, each in zip(ranked.odds, factors, strict=True)]
    )


def _assign(names: Sequence[RankedChoice], segment: Segment) -> Iterator[Pair]:
    """The name with the strongest claim chooses first, and no character serves two names."""
    taken: set[int] = set()
    pairs = {}
    for ranked in sorted(names, key=lambda each: -max(each.odds, default=0)):
        free = [
            odds if taken.isdisjoint(range(span.start, span.end)) else 0
            for span, odds in zip(ranked.choice.spans, ranked.odds, strict=True)
        ]
        readings: dict[str, list[tuple[SpanReading, float]]] = defaultdict(list)
        for span, chance in RankedChoice(ranked.choice, free).chances():
            readings[segment.chinese[span.start : span.end]].append((span, chance))
        totals = {form: sum(chance for _, chance in own) for form, own in readings.items()}
        form = max(totals, key=totals.__getitem__, default="")
        if totals.get(form, 0) >= _MIN_SHARE:
            span, _ = max(readings[form], key=lambda reading: reading[1])
            taken.update(range(span.start, span.end))
            if pair := _pair(ranked.choice, span, totals[form], segment):
                pairs[ranked.choice.name.start] = pair
    return (pairs[start] for start in sorted(pairs))


def _pair(
    choice: SpanChoice, span: SpanReading, probability: float, segment: Segment
) -> Pair | None:
    """Where words go unrendered, a person keeps their full name and anything else is cut down."""
    used = sorted(position for rendering in span.renderings for position in rendering.words)
    rendered = [choice.words[position] for position in used]
    left_out = [word for word in choice.words if word not in rendered and not word.minor]
    english, covers = choice.name.text, " ".join(word.text for word in rendered)
    if left_out and choice.name.ordinary:
        return None
    if not all(word.may_be_personal for word in left_out):
        if covers not in english:
            return None
        english = covers
    spelt = any(
        (other.start, other.end) == (span.start, span.end)
        and other.features.get("spelt_over_names", 0) > 0.5
        for other in choice.spans
    )
    return Pair(
        segment,
        english,
        segment.chinese[span.start : span.end],
        probability,
        covers=covers if left_out and covers != english else None,
        parts=tuple(_parts(choice, span, segment)),
        ordinary=choice.name.ordinary and not spelt,
        signals=signals_of(span, probability),
    )
