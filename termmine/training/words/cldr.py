"""CLDR's names of countries, cities, languages and currencies, from Babel, for each region."""

from collections.abc import Iterator, Mapping
from typing import Any

from termmine.lang.chinese import has_han
from termmine.lang.names import compact_key

_LOCALES = {"cn": "zh_Hans_CN", "tw": "zh_Hant_TW", "hk": "zh_Hant_HK"}


def cldr_rows() -> list[tuple[str, ...]]:
    """The key of the English, the English, the form, its region, and what it names."""
    from babel import Locale

    english = dict(_names(Locale.parse("en")))
    rows = (
        (english.get(code) or code[1].rpartition("/")[2].replace("_", " "), form, region, code[0])
        for region, locale in _LOCALES.items()
        for code, form in _names(Locale.parse(locale))
        if has_han(form) and (code in english or code[0] == "city")
    )
    return sorted({(compact_key(row[0]), *row) for row in rows})


def _names(locale: Any) -> Iterator[tuple[tuple[str, str], str]]:
    tables: dict[str, Mapping[str, str]] = {
        "territory": locale.territories,
        "language": locale.languages,
        "currency": locale.currencies,
        "city": {zone: own["city"] for zone, own in locale.time_zones.items() if "city" in own},
    }
    return (((kind, code), name) for kind, own in tables.items() for code, name in own.items())
