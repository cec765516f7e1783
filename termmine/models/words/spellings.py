"""Conventional spellings of the parts of names: John is 约翰, and an Airport 机场."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cache, lru_cache
from typing import Literal, NamedTuple, get_args

import numpy as np

from termmine.lang.regions import Region
from termmine.parameters.arrays import Parameters, SortedStrings, pack_strings
from termmine.parameters.form_lists import form_list

#: Where a part stands: as a whole name; in a person's; in any other, where a head comes last and
#: a lead first (the Bank of Wales); or nowhere, as a word of the dictionary.
Role = Literal["alone", "given", "surname", "modifier", "head", "lead", "word"]
#: The region that a source names, or else whether it writes in Traditional characters.
Style = Literal["cn", "tw", "hk", "traditional", "other"]
ROLES: tuple[Role, ...] = get_args(Role)
PERSONAL: tuple[Role, ...] = ("given", "surname")
STYLES: tuple[Style, ...] = get_args(Style)

#: For the role that is asked for, what a sighting in each of `ROLES` counts. Chosen on dev names.
_ROLE_WEIGHTS = {
    "alone": (2, 0.4, 0.6, 0.3, 0.1, 0.02, 0.1),
    "given": (0.1, 1, 0.2, 0.02, 0.01, 0, 0),
    "surname": (0.5, 0.2, 1, 0.05, 0.02, 0, 0),
    "modifier": (0.7, 0.1, 0.15, 1, 0.1, 0.1, 0.2),
    "head": (0.3, 0.05, 0.1, 0.1, 1, 0.5, 0.05),
    "lead": (0.1, 0.02, 0.05, 0.05, 0.1, 1, 0.05),
    "word": (0.2, 0, 0, 0.1, 0.1, 0.1, 1),
}
#: For a reader's region, what a sighting in each of `STYLES` counts.
_STYLE_WEIGHTS = {
    "cn": (1, 0.03, 0.03, 0.1, 1),
    "tw": (0.1, 2, 0.1, 1, 0.4),
    "hk": (0.3, 0.2, 2, 0.7, 0.5),
}
#: Beside the region's own sightings, how far the others count. Most follow the mainland.
_TRUST_IN_OTHERS = {"cn": 1, "tw": 0.3, "hk": 0.1}
#: What one character counts outside the role it was seen in: 病 ends a name, but 疾病 begins one.
CLIPPED = 0.2
#: A form that one name has in each of several styles is most likely one bearer's.
_SEVERAL_NAMES, _SAME_BEARER = 2, 0.1


class Conventions(NamedTuple):
    #: By folded form, with a sum of 1.
    chances: dict[str, float]
    sightings: float
    #: The forms that the region itself is known to use.
    regional: set[str]


class Spellings:
    """Parts are looked up by `part_key`."""

    def __init__(self, stored: Parameters) -> None:
        self._stored = stored
        self._parts = SortedStrings(stored["parts"])
        self._sightings = lru_cache(maxsize=8192)(self._read)

    def __len__(self) -> int:
        return len(self._parts)

    def __contains__(self, part: str) -> bool:
        return bool(self._sightings(part))

    def seen_as(self, part: str, *roles: Role) -> float:
        return sum(count for _, role, _, count in self._sightings(part) if ROLES[role] in roles)

    def of(self, part: str, role: Role, region: Region, *, strictly: bool = False) -> Conventions:
        """`strictly` keeps the roles in people's names apart from the rest: Green from 绿."""
        counts, regional, sightings = defaultdict[str, float](float), set[str](), 0.0
        seen = set[tuple[str, int]]()
        nearest_first = sorted(self._sightings(part), key=lambda s: -_STYLE_WEIGHTS[region][s[2]])
        for form, seen_role, style, count in nearest_first:
            if strictly and (ROLES[seen_role] in PERSONAL) != (role in PERSONAL):
                continue
            # What joins a part to the next word is no part of a name alone.
            form = form.rstrip("之的嘅") or form if role == "alone" else form
            weight = count * _ROLE_WEIGHTS[role][seen_role] * _STYLE_WEIGHTS[region][style]
            sightings += weight
            if len(form) == 1 and ROLES[seen_role] != role and role not in PERSONAL:
                weight *= CLIPPED
            if ROLES[seen_role] in PERSONAL and count < _SEVERAL_NAMES:
                weight *= _SAME_BEARER if (form, seen_role) in seen else 1
            if weight:
                is_own = STYLES[style] == region
                counts[form] += weight if is_own else weight * _TRUST_IN_OTHERS[region]
                regional.update([form] * is_own)
                seen.add((form, seen_role))
        total = sum(counts.values())
        return Conventions({form: n / total for form, n in counts.items()}, sightings, regional)

    def _read(self, part: str) -> list[tuple[str, int, int, float]]:
        forms, rows = form_list(self._stored, self._parts.row_of(part))
        columns = (self._stored[name][rows].tolist() for name in ("roles", "styles", "counts"))
        return list(zip(forms, *columns, strict=True))


def ending_of(word: str) -> str:
    """The key of a word's last letters, whose forms are last characters. They often show gender."""
    return f"-{word[-3:]}"


def roles_in(runs: Sequence[Sequence[str]], parts: int) -> list[Role]:
    """For the parts of a name in `chinese_order`."""
    last: Role = "alone" if parts == 1 else "lead" if len(runs) > 1 else "head"
    modifier: Role = "modifier"
    return [*[modifier] * (parts - 1), last]


@cache
def no_spellings() -> Spellings:
    """For measuring the name models alone."""
    none = np.zeros(0)
    return Spellings({"parts": pack_strings([]), "roles": none, "styles": none, "counts": none})
