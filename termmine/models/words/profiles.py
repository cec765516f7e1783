"""How an English encyclopedia uses each word, and each run of capitalised words."""

from typing import NamedTuple

from termmine.parameters.arrays import Parameters, SortedStrings


class Profile(NamedTuple):
    """Counts of the ways in which an encyclopedia uses one English word or run of words."""

    lower: int = 0
    #: With a capital, where no sentence begins. The rest are counts among these.
    capital: int = 0
    #: As the first word of a longer run, and as the last.
    leading: int = 0
    closing: int = 0
    #: As a whole run: after "in" or the like; after "the"; after "of"; with a possessive;
    #: before a verb in the past; before a comma or a stop.
    located: int = 0
    definite: int = 0
    after_of: int = 0
    possessing: int = 0
    acting: int = 0
    pausing: int = 0
    #: The next pronoun after a run that it leads or is.
    female: int = 0
    male: int = 0


class Profiles:
    """Looked up by `name_key`."""

    def __init__(self, stored: Parameters) -> None:
        self._keys = SortedStrings(stored["keys"])
        self._counts = stored["counts"]

    def of(self, key: str) -> Profile:
        row = self._keys.row_of(key)
        return Profile() if row is None else Profile(*self._counts[row].tolist())
