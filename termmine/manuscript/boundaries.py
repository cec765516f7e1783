"""Where each name begins and ends, by a fitted choice among the spans of a stretch.

Each word of a stretch chooses among the spans that hold it, or none. The names are the spans,
none overlapping another, that their words are likeliest to choose.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from math import exp
from operator import attrgetter, itemgetter
from typing import NamedTuple

from termmine.lang.function_words import FUNCTION_WORDS
from termmine.lang.names import name_key
from termmine.lang.titles import SURE_TITLES, TITLES
from termmine.lang.vocabulary import Vocabulary
from termmine.manuscript.first_pass import FirstPass
from termmine.manuscript.occurrences import Occurrence, Occurrences
from termmine.manuscript.span_features import Span, SpanFeatures
from termmine.manuscript.stretches import Stretch, stretches_in
from termmine.models.folder import Models

#: A span with this probability is passed on even if it overlaps a likelier one.
_A_RIVAL = 0.1
#: One with this probability may replace the first pass's names in a story.
_SURE = 0.7
_QUOTED_CAPITAL = re.compile(r"\w [\"“‘'][A-Z]")
_MOST_SCORE = 50
#: In characters. The time for a sentence grows with the square of its length.
_LONGEST_SENTENCE = 2000


class OpenStretch(NamedTuple):
    """A stretch whose names the model must settle, with the first pass's names in it."""

    stretch: Stretch
    proposed: list[Occurrence]
    spans: list[Span]


def find_occurrences(documents: Iterable[Sequence[str]], models: Models) -> Occurrences:
    return revise(FirstPass(documents, models), models, models.boundary_weights)


def revise(first_pass: FirstPass, models: Models, weights: Mapping[str, float]) -> Occurrences:
    """The first pass's names, with the boundaries that `weights` choose."""
    names = dict(first_pass.names)
    rivals: dict[str, list[Occurrence]] = defaultdict(list)
    for sentence, each in open_stretches(first_pass, models):
        chances = _chances(each, weights)
        likely = {
            (span.first, span.last): _occurrence(span, chance, each, sentence)
            for span, chance in zip(each.spans, chances, strict=True)
            if chance >= _A_RIVAL
        }
        best = [likely.pop((span.first, span.last)) for span in _best_spans(each, chances)]
        if first_pass.is_a_story and not _overrules(best):
            continue
        names[sentence] = [*(name for name in names[sentence] if name not in each.proposed), *best]
        if not first_pass.is_a_story:
            rivals[sentence] += likely.values()
    entered = {name_key(text) for text in {name.text for own in names.values() for name in own}}
    for sentence, own in rivals.items():
        # A name that is entered anyway does not count its rival readings as uses.
        names[sentence] += (name for name in own if name_key(name.text) not in entered)
    found = (
        Occurrence(name.text, text, name.start, name.end, document, at, in_heading, name.chance)
        for at, (text, document, in_heading) in enumerate(first_pass.sentences)
        for name in sorted(names[text], key=attrgetter("start"))
    )
    return Occurrences(found, first_pass.tagger, first_pass.is_a_story)


def open_stretches(first_pass: FirstPass, models: Models) -> Iterator[tuple[str, OpenStretch]]:
    """With their sentences. In one that is endless or all in capitals, the first pass stands."""
    features = SpanFeatures(first_pass, models)
    for sentence, names in first_pass.names.items():
        is_prose = len(sentence) <= _LONGEST_SENTENCE and not sentence.isupper()
        if not is_prose or first_pass.tagger.is_plain(sentence):
            continue
        is_known = first_pass.is_a_story and all(map(first_pass.is_established, names))
        if is_known and not _QUOTED_CAPITAL.search(sentence):
            continue
        for stretch in stretches_in(sentence):
            start, end = stretch.tokens[0].start, stretch.tokens[-1].end
            proposed = [name for name in names if name.start < end and start < name.end]
            is_settled = _is_settled(stretch, proposed, models.vocabulary)
            if not (is_settled or any(map(first_pass.is_established, proposed))):
                spans = features.spans(stretch, proposed, sentence)
                yield sentence, OpenStretch(stretch, proposed, spans)


def _is_settled(stretch: Stretch, proposed: Sequence[Occurrence], vocabulary: Vocabulary) -> bool:
    """Most stretches of a novel are a small word alone, or one name with or without a title."""
    tokens = stretch.tokens
    if any(each.start < tokens[0].start or each.end > tokens[-1].end for each in proposed):
        return True
    words = [token.text for token in tokens if token.text not in ("'s", "’s")]
    if not proposed:
        return all(word.lower() in FUNCTION_WORDS for word in words)
    if len(words) > 2 and words[0].lower() in FUNCTION_WORDS and not stretch.before[0]:
        del words[0]
    # Before an ordinary word, a rank may be part of the name: Premier League.
    titles = SURE_TITLES if vocabulary.is_ordinary(words[-1].lower()) else TITLES
    is_titled = words[0].lower().rstrip(".") in titles
    return words[is_titled:] == [proposed[0].text] or words == [proposed[0].text]


def _overrules(names: Sequence[Occurrence]) -> bool:
    """The first pass was made for stories. There it yields only to sure phrases and titles."""
    return bool(names) and all(
        name.chance >= _SURE and (" " in name.text or name.is_quoted) and name.after[0] != "!"
        for name in names
    )


def _chances(each: OpenStretch, weights: Mapping[str, float]) -> list[float]:
    """Of each span: the mean of the probabilities with which its words choose it."""
    scores = (sum(filter(None, map(weights.get, span.features))) for span in each.spans)
    odds = [exp(min(score, _MOST_SCORE)) for score in scores]
    totals = [1.0] * len(each.stretch.tokens)
    for span, own in zip(each.spans, odds, strict=True):
        for at in span.words:
            totals[at] += own
    return [
        sum(own / totals[at] for at in span.words) / len(span.words)
        for span, own in zip(each.spans, odds, strict=True)
    ]


def _best_spans(each: OpenStretch, chances: Sequence[float]) -> list[Span]:
    """Those, with no overlap, that are expected to put the most words in the right name."""
    ending = defaultdict(list)
    for span, chance in zip(each.spans, chances, strict=True):
        if chance >= _A_RIVAL:
            ending[span.last].append((span, chance * len(span.words)))
    best: list[tuple[float, list[Span]]] = [(0, [])]
    for at in range(len(each.stretch.tokens)):
        options = [(best[s.first][0] + gain, [*best[s.first][1], s]) for s, gain in ending[at]]
        best.append(max([best[at], *options], key=itemgetter(0)))
    return best[-1][1]


def _occurrence(span: Span, chance: float, each: OpenStretch, sentence: str) -> Occurrence:
    start, end = each.stretch.tokens[span.first].start, each.stretch.tokens[span.last].end
    # The first pass has put a name in capitals back in its usual case.
    spelt = (name.text for name in each.proposed if (name.start, name.end) == (start, end))
    text = next(spelt, " ".join(sentence[start:end].split()))
    return Occurrence(text, sentence, start, end, chance=chance)
