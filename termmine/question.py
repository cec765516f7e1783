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

#: A sentence's end, or more words than a hint has.
_PROSE = re.compile(r"[.!?]\W*$|(?:\S+\s+){5}")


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
    def hint(self) -> str:
        """The context, if it is the user's own words for what is meant, and no running text."""
        if not self.context:
            return ""
        name = re.compile(rf"(?<!\w){re.escape(self.bare_name)}(?!\w)", re.IGNORECASE)
        is_quoted = self.neighbours or name.search(self.context)
        return "" if is_quoted and _PROSE.search(self.context) else name.sub("", self.context)

    @property
    def sentences(self) -> str:
        return "" if self.hint else self.context

    @cached_property
    def is_definite(self) -> bool:
        """Whether its sentences mostly put "the" before it, as they do not before a person."""
        use = rf"(\b[Tt]he )?\b{re.escape(self.bare_name)}\b"
        articles = re.findall(use, self.sentences) if self.sentences else []
        return 2 * sum(map(bool, articles)) > len(articles)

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
