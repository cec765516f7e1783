"""From spans' scores to the leading forms, and the signs that each of those is right."""

from collections.abc import Sequence

import numpy as np

from termmine.lang.folding import DOT
from termmine.mining.rank.weights import CALIBRATION
from termmine.parameters.arrays import Floats, Numbers

_MOST_FORMS = 12


class Leaders:
    """The best-scoring forms, best first.

    Two forms from different pages can both be right, so besides its share among all the forms, a
    form is judged by its share among the spans of its own clause.
    """

    def __init__(
        self, scores: Floats, forms: Sequence[str], form: Numbers, clause: Numbers
    ) -> None:
        order = np.argsort(-scores, kind="stable")
        best_of_each_form = order[np.sort(np.unique(form[order], return_index=True)[1])]
        #: Each leading form's best span.
        self.rows: Numbers = best_of_each_form[:_MOST_FORMS]
        self.forms = [forms[number] for number in form[self.rows].tolist()]
        # "None of these" has odds of 1.
        odds = np.exp(np.clip(scores, -40, 40), dtype=np.float64)
        self.overall_share: Floats = odds[self.rows] / (odds[best_of_each_form].sum() + 1)
        #: Of every span.
        self.local_share: Floats = odds / (np.bincount(clause, odds)[clause] + 1)

    def signals(self) -> dict[str, Floats]:
        """Columns whose weighted sum is the log-odds that a form is right."""
        shares = np.clip([self.overall_share, self.local_share[self.rows]], 1e-5, 1 - 1e-4)
        overall, local = np.log(shares / (1 - shares))
        signals = {"any": 1, "overall": overall, "local": local, "doubt": np.minimum(local, 0)}
        first = np.arange(len(self.rows)) == 0
        return {
            f"{CALIBRATION}.{place}_{name}": signal * applies
            for place, applies in (("first", first), ("later", ~first))
            for name, signal in signals.items()
        } | {f"{CALIBRATION}.piece": np.array(list(map(self._is_piece, range(len(first)))))}

    def _is_piece(self, place: int) -> bool:
        """Of a better form, unless a dot sets it off as a surname."""
        form = self.forms[place]
        return any(form in better and DOT + form not in better for better in self.forms[:place])
