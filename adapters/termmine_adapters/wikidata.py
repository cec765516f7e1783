"""A Wikidata item, as its API and its dump both give one."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple, Self

from termmine.lang.language_tags import LanguageTag
from termmine.lang.regions import Region

#: Singapore's and Macau's labels are left out: they often differ from their neighbours'.
CHINESE = ("zh-cn", "zh-tw", "zh-hk", "zh-hans", "zh-hant", "zh")
_HUMAN = "Q5"


class Label(NamedTuple):
    """One Chinese name of a Wikidata item."""

    text: str
    region: Region | None
    is_alias: bool


@dataclass(frozen=True, slots=True)
class Item:
    """A thing in Wikidata, with its English and Chinese names."""

    id: str
    #: The label first, then the aliases.
    english: list[str]
    chinese: list[Label]
    description: str
    is_human: bool

    @classmethod
    def of(cls, entity: Mapping[str, Any]) -> Self:
        # An empty table comes as a list.
        labels, aliases, descriptions, claims = (
            entity.get(part) or {} for part in ("labels", "aliases", "descriptions", "claims")
        )

        def texts(code: str) -> Iterator[tuple[str, bool]]:
            label = labels.get(code)
            # One that was converted or borrowed says where from.
            if label and label.keys().isdisjoint(("source-language", "for-language")):
                yield label["value"], False
            yield from ((alias["value"], True) for alias in aliases.get(code, ()))

        english = sorted((*texts("en"), *texts("mul")), key=lambda each: each[1])
        classes = (claim["mainsnak"].get("datavalue", {}) for claim in claims.get("P31", ()))
        return cls(
            entity["id"],
            list(dict.fromkeys(text for text, _ in english)),
            [
                Label(text, LanguageTag.parse(code).region, is_alias)
                for code in CHINESE
                for text, is_alias in texts(code)
            ],
            descriptions.get("en", {}).get("value", ""),
            any(each.get("value", {}).get("id") == _HUMAN for each in classes),
        )

    @property
    def url(self) -> str:
        return f"https://www.wikidata.org/wiki/{self.id}"

    @property
    def is_a_thing(self) -> bool:
        """Not a property, nor a wiki's own category, template or disambiguation page."""
        return self.id.startswith("Q") and not self.description.startswith("Wikimedia ")
