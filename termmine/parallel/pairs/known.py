"""Known translations of names."""

from functools import lru_cache

from termmine.lang.names import letters_of
from termmine.models.folder import Models

#: In sightings. It lets in the 美国 of America, which the dictionary lacks.
_USUAL = 1


@lru_cache(maxsize=8192)
def known_forms(name: str, models: Models) -> frozenset[str]:
    """The folded forms of a name or one word of it: the dictionary's, and the conventional."""
    letters = letters_of(name)
    keys = [letters.upper(), *[letters] * (not models.vocabulary.is_ordinary(letters))]
    usual = [models.spellings.of(key, "alone", "cn") for key in keys]
    common = (f for each in usual for f, p in each.chances.items() if p * each.sightings >= _USUAL)
    return frozenset(
        [*models.proper_nouns.of(letters), *(form for form in common if len(form) > 1)]
    )
