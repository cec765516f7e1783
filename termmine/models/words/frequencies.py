"""How much running text uses a form."""

from termmine.parameters.arrays import Parameters, SortedStrings

#: Where the forms were counted: in text of every kind, and on the mainland's and Taiwan's pages.
CORPORA = ("everywhere", "cn", "tw")


class Frequencies:
    """A table of how often each corpus uses each Chinese form."""

    def __init__(self, stored: Parameters) -> None:
        self._forms = SortedStrings(stored["forms"])
        self._tenths = stored["tenths"]

    def of(self, form: str) -> list[float]:
        """For each of `CORPORA`, log₁₀ of a folded form's uses in 10⁹ words; 0 if it is unknown."""
        if (row := self._forms.row_of(form.lower())) is None:
            return [0.0] * len(CORPORA)
        return [tenths / 10 for tenths in self._tenths[row].tolist()]
