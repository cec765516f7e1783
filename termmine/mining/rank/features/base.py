"""What a feature is."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from numpy.typing import NDArray

from termmine.mining.extract.spans import Spans

#: By name, each with a value for every span. Stored weights go by these names.
Columns = dict[str, NDArray[Any]]
Measure = Callable[[Spans], Columns]


@dataclass(frozen=True, slots=True)
class Feature:
    """A named measure of spans, which gives the ranker one or more columns.

    A number's weight is a multiplier. A category's is a table with a row for each value.
    """

    name: str
    meaning: str
    measure: Measure
    #: How many values each column can take, if they are categories; 0 if they are numbers.
    categories: int = 0


def numeric(measure: Measure) -> Feature:
    return Feature(measure.__name__, measure.__doc__ or "", measure)


def categorical(categories: int) -> Callable[[Measure], Feature]:
    return lambda measure: Feature(measure.__name__, measure.__doc__ or "", measure, categories)
