"""How much running text uses a form."""

from bisect import bisect_left

from termmine.parameters.arrays import Parameters, unpack_strings

#: Where the forms were counted: in text of every kind, and on the mainland's and Taiwan's pages.
CORPORA = ("everywhere", "cn", "tw")


class Frequencies:
    def __init__(self, stored: Parameters) -> None:
        self._forms = unpack_strings(stored["forms"])
        self._tenths = stored["tenths"]

    def of(self, form: str) -> list[float]:
        """For each of `CORPORA`, log₁₀ of a folded form's uses in 10⁹ words; 0 if it is unknown."""
        form = form.lower()
        row = bisect_left(self._forms, form)
        if self._forms[row : row + 1] != [form]:
            return [0.0] * len(CORPORA)
        return [tenths / 10 for tenths in self._tenths[row].tolist()]
