"""What is asked about one name."""

import re
from dataclasses import dataclass
from functools import cached_property

from termmine.answers import Kind
from termmine.lang.genders import Gender
from termmine.lang.names import is_acronym
from termmine.lang.regions import Region
from termmine.lang.romanisation import looks_chinese
from termmine.lang.titles import without_titles


@dataclass(frozen=True)
class Question:
    """A clean name with all that the user or its document says of it. It is made once."""

    name: str
    #: As it was given. `readers` has the default.
    region: Region | None = None
    kind: Kind | None = None
    #: Of the bearer of a given name. A surname is spelt alike for all who bear it, and has none.
    gender: Gender | None = None
    #: Sentences that have the name, or else words that say which bearer is meant.
    context: str = ""
    #: Names that stand near it in its document.
    neighbours: tuple[str, ...] = ()

    @property
    def readers(self) -> Region:
        """With no region given, they are taken to be on the mainland."""
        return self.region or "cn"

    @cached_property
    def bare_name(self) -> str:
        return without_titles(self.name)

    @cached_property
    def sentences(self) -> str:
        """The context, if it is text that has the name."""
        has_name = re.search(rf"(?<!\w){re.escape(self.bare_name)}(?!\w)", self.context)
        return self.context if has_name else ""

    @property
    def hint(self) -> str:
        """The context, if it is the user's own words for what is meant."""
        return "" if self.sentences else self.context

    @property
    def is_one_word(self) -> bool:
        return " " not in self.name

    @property
    def is_term(self) -> bool:
        return self.name.islower()

    @cached_property
    def is_acronym(self) -> bool:
        return is_acronym(self.name)

    @cached_property
    def is_chinese(self) -> bool:
        """Then it has characters of its own, which no guess knows and no region changes."""
        return looks_chinese(self.name)
