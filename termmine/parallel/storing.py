"""Keeping a translation's pairs in a lexicon, and reading what people decided there."""

from collections.abc import Iterable
from pathlib import Path

from termmine.answers import Evidence
from termmine.lang.names import name_key
from termmine.lang.regions import Region
from termmine.lexicon.entries import Attestation, Filter
from termmine.lexicon.store import Lexicon
from termmine.parallel.extraction import Pair


def store_pairs(pairs: Iterable[Pair], text: Path, lexicon: Path, region: Region | None) -> int:
    """Returns how many names they have. A form is stored under the words that it renders."""
    with Lexicon(lexicon, create=True) as opened:
        return opened.add_attestations((_entry(pair, text) for pair in pairs), region)


def read_decisions(
    lexicon: Path, region: Region | None
) -> tuple[dict[str, tuple[str, ...]], set[str]]:
    """The accepted forms and the rejected names, both by `name_key`."""
    rejections = Filter(decision="rejected")
    with Lexicon(lexicon) as opened:
        rejected = opened.entries(rejections, limit=opened.count(rejections))
        applying = (entry for entry in rejected if entry.region in (None, region))
        return opened.accepted_forms(region), {name_key(entry.name) for entry in applying}


def _entry(pair: Pair, text: Path) -> Attestation:
    segment = pair.segment
    evidence = Evidence(
        f"{text.name}#{segment.id}", f"{segment.english} {segment.chinese}", "align"
    )
    return Attestation(pair.covers or pair.english, pair.chinese, pair.probability, evidence)
