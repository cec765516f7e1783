"""What every reference list comes down to."""

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple


class Row(NamedTuple):
    """One pair of an English name and a Chinese form that a list asserts."""

    english: str
    chinese: str
    region: str = ""
    #: person, place, organisation, work or term, if the list says.
    kind: str = ""
    url: str = ""
    #: What tells it from its namesakes.
    note: str = ""
    #: Whether either side is only another name for the thing.
    is_alias: bool = False


class Listing(NamedTuple):
    """The two are apart so that a build which goes on after a kill skips records unparsed."""

    records: Iterable[Any]
    #: Given a record and its number, from 1.
    rows_of: Callable[[Any, int], Iterable[Row]]
