"""The reference lists: pairs that wikis and gazetteers assert."""

import gzip
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from termmine.evaluation.data import REFERENCE
from termmine.lang.chinese import form_key, has_han, script_of
from termmine.lang.glosses import QUALIFIER
from termmine.lang.regions import REGIONS
from termmine.models.words.spellings import Style

#: It crosses every alias with every other, so its rows are not translations of each other.
_ALIASES = "wikidata-aliases"


class ReferencePair(NamedTuple):
    """One row of a reference list, as training reads it."""

    english: str
    #: Folded.
    form: str
    style: Style
    kind: str
    #: The name of its list.
    source: str


def read_reference(data: Path, pattern: str = REFERENCE) -> Iterator[ReferencePair]:
    """Each list's distinct pairs. A row has the columns english, chinese, region and kind first."""
    for path in sorted(data.glob(pattern)):
        if (source := path.name.removesuffix(".tsv.gz")) != _ALIASES:
            with gzip.open(path, "rt", encoding="utf-8-sig") as lines:
                rows = ([*line.rstrip("\r\n").split("\t"), "", "", ""] for line in lines)
                pairs = (_pair(row, source) for row in rows if has_han(row[1]))
                yield from dict.fromkeys(pairs)


def _pair(row: list[str], source: str) -> ReferencePair:
    english, chinese, region, kind, *_ = row
    unmarked: Style = "traditional" if script_of(chinese) == "traditional" else "other"
    style: Style = next((each for each in REGIONS if each == region), unmarked)
    form = form_key(QUALIFIER.sub("", chinese))
    return ReferencePair(QUALIFIER.sub("", english), form, style, kind, source)
