"""Which Chinese words share pages, so that 佐治亚 is known to go with 亚特兰大."""

from collections.abc import Iterable

import numpy as np

from termmine.parameters.arrays import Floats, Parameters, SortedStrings


class Topics:
    """A short vector for each folded form. Those of forms that share pages point the same way."""

    def __init__(self, stored: Parameters) -> None:
        self._forms, self._vectors = SortedStrings(stored["forms"]), stored["vectors"]

    def of(self, forms: Iterable[str]) -> Floats:
        """The direction that the forms have together; zeros if none of them is known."""
        rows = [row for row in map(self._forms.row_of, forms) if row is not None]
        total = self._vectors[rows].sum(axis=0, dtype=np.float32)
        return np.asarray(total / (np.linalg.norm(total) or 1))
