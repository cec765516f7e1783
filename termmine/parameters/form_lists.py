"""Lists of forms under sorted English words, packed so that one list is read without the rest."""

from collections.abc import Iterable, Sequence

import numpy as np

from termmine.parameters.arrays import Parameters, SortedStrings, pack_strings, unpack_strings


def pack_form_lists(lists: Iterable[Sequence[str]]) -> Parameters:
    packed = [(len(forms), pack_strings(forms)) for forms in lists]
    sizes = [(0, 0), *((count, len(text)) for count, text in packed)]
    return {
        "offsets": np.cumsum(sizes, axis=0, dtype=np.int32),
        "forms": np.concatenate([pack_strings([]), *(text for _, text in packed)]),
    }


def form_list(stored: Parameters, row: int | None) -> tuple[list[str], slice]:
    """A word's forms, and their rows in the arrays that have a value for every form."""
    if row is None:
        return [], slice(0)
    (first, text_start), (last, text_end) = stored["offsets"][row : row + 2]
    return unpack_strings(stored["forms"][text_start:text_end]), slice(first, last)


class FormLists:
    """Lists that have nothing beside their forms."""

    def __init__(self, stored: Parameters) -> None:
        self._stored, self._keys = stored, SortedStrings(stored["keys"])

    def of(self, key: str) -> list[str]:
        return form_list(self._stored, self._keys.row_of(key))[0]
