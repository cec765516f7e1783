"""Conventional spellings of the parts of names: John is 约翰, and an Airport 机场."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import cache, lru_cache
from math import exp
from typing import Literal, NamedTuple, get_args

from termmine.lang.phrases import Span
from termmine.lang.regions import Region
from termmine.parameters.arrays import Parameters, SortedStrings, unpack_weights
from termmine.parameters.form_lists import form_list

#: Where a part stands: as a whole name; in a person's; in any other, where a head comes last and
#: a lead moves back (the Bank of Wales); or nowhere, as a word of the dictionary.
Role = Literal["alone", "given", "surname", "modifier", "head", "lead", "word"]
#: The region that a source names, or else whether it writes in Traditional characters; a list of
#: forms that were merely seen; or the mainland's translated news.
Style = Literal["cn", "tw", "hk", "traditional", "other", "seen", "press"]
ROLES: tuple[Role, ...] = get_args(Role)
PERSONAL: tuple[Role, ...] = ("given", "surname")
STYLES: tuple[Style, ...] = get_args(Style)
#: A form, where it was seen, and in how many names.
Sighting = tuple[str, Role, Style, float]


class Conventions(NamedTuple):
    """What the sightings of one part say, for one role and region."""

    #: By folded form, with a sum of 1.
    chances: dict[str, float]
    sightings: float
    #: The forms that the region itself is known to use.
    regional: set[str]


class Spellings:
    """Counts of each part's forms, by `part_key`. The lists' table is first, and documents' follow.

    `weights` say what a sighting counts, by `sighting_features`.
    """

    def __init__(self, tables: Sequence[Parameters], weights: Mapping[str, float]) -> None:
        self._tables = [(SortedStrings(table["parts"]), table) for table in tables]
        self._weights = weights
        self._read = lru_cache(maxsize=8192)(self._by_table)
        self.of = lru_cache(maxsize=4096)(self._of)
        self._worth = cache(lambda *at: exp(sum(weights.get(f, 0) for f in sighting_features(*at))))

    def __len__(self) -> int:
        return sum(len(parts) for parts, _ in self._tables)

    def __contains__(self, part: str) -> bool:
        return any(self._read(part))

    def seen_as(self, part: str, *roles: Role) -> float:
        """In the lists alone, so that a model which reads this may be fitted on the documents."""
        return sum(n for own in self._read(part)[:1] for _, role, _, n in own if role in roles)

    def sightings(self, part: str, role: Role, *, strictly: bool = False) -> Iterator[Sighting]:
        """`strictly` keeps the roles in people's names apart from the rest: Green from 绿."""
        for form, seen_role, style, count in (each for own in self._read(part) for each in own):
            if not strictly or (seen_role in PERSONAL) == (role in PERSONAL):
                # What joins a part to the next word is no part of a name alone.
                bare = form.rstrip("之的嘅") or form if role == "alone" else form
                if bare or role == seen_role:
                    yield bare, seen_role, style, count

    def _of(self, part: str, role: Role, region: Region, *, strictly: bool = False) -> Conventions:
        counts, regional = defaultdict[str, float](float), set[str]()
        power = self._weights.get("count", 1)
        for form, seen_role, style, count in self.sightings(part, role, strictly=strictly):
            counts[form] += count**power * self._worth(
                role, seen_role, region, style, len(form) < 2
            )
            if style == region:
                regional.add(form)
        total = sum(counts.values())
        return Conventions({form: n / total for form, n in counts.items()}, total, regional)

    def _by_table(self, part: str) -> list[list[Sighting]]:
        found = []
        for parts, table in self._tables:
            forms, rows = form_list(table, parts.row_of(part))
            columns = (table[name][rows].tolist() for name in ("roles", "styles", "counts"))
            seen = zip(forms, *columns, strict=True)
            found.append([(form, ROLES[r], STYLES[s], count) for form, r, s, count in seen])
        return found


def sighting_features(
    role: Role, seen_role: Role, region: Region, style: Style, is_short: bool
) -> list[str]:
    """One in the same role and in no known style has none, and counts as one name."""
    # One character seldom serves in another role: 病 ends a name, but 疾病 begins one.
    moved = [f"{seen_role}_as.{role}", *[f"short_as.{role}"] * is_short] * (role != seen_role)
    return moved + [f"{style}_for.{region}"] * (style != "other")


def roles_in(order: Sequence[Span], *, is_term: bool = False) -> list[Role]:
    """For the parts of a name that is no person's, in their Chinese order."""
    if is_term or len(order) == 1:
        return ["word" if is_term else "alone" for _ in order]
    return [
        "lead" if span < max(order[: n + 1]) else "modifier" if span != order[-1] else "head"
        for n, span in enumerate(order)
    ]


def unpack_press(stored: Parameters) -> tuple[dict[str, Parameters], dict[str, float]]:
    """A table for each set of translated documents, and the weights of sightings."""
    tables: dict[str, Parameters] = defaultdict(dict)
    for name in (name for name in stored if "." in name):
        tables[name.rpartition(".")[0]][name.rpartition(".")[2]] = stored[name]
    return tables, unpack_weights(stored)


def no_spellings() -> Spellings:
    """For measuring the name models alone."""
    return Spellings([], {})
