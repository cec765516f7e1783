"""Keeping a translation's names and terms in a lexicon."""

from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path

from termmine.answers import Evidence
from termmine.formats.reading import digest
from termmine.lang.regions import Region
from termmine.lexicon.entries import Attestation, Mentions
from termmine.lexicon.store import Lexicon
from termmine.manuscript.contexts import MOST_CONTEXTS
from termmine.parallel.pairs.extraction import Pair


def store_pairs(pairs: Sequence[Pair], text: Path, lexicon: Lexicon, region: Region | None) -> int:
    """Returns how many names and terms they have. A form is stored under the words it renders."""
    sentences = defaultdict(list)
    for pair in (each for each in pairs if each.is_a_term):
        sentences[pair.english].append(pair.segment.english)
    with lexicon.writing():
        if sentences:
            content = digest(*(each for own in sentences.values() for each in own))
            document = f"{digest(text.resolve(), 'terms')}:{content}"
            terms = (
                Mentions(
                    term, "term", None, None, {document: (len(own), tuple(own[:MOST_CONTEXTS]))}
                )
                for term, own in sentences.items()
            )
            lexicon.add_mentions([document], terms, region)
        return lexicon.add_attestations((_entry(pair, text) for pair in pairs), region)


def _entry(pair: Pair, text: Path) -> Attestation:
    segment = pair.segment
    evidence = Evidence(
        f"{text.name}#{segment.id}", f"{segment.english} {segment.chinese}", "align"
    )
    return Attestation(pair.covers or pair.english, pair.chinese, pair.probability, evidence)
