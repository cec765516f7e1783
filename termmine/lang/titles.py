"""The titles before a person's name, from titles.tsv."""

from termmine.lang.class_nouns import ENGLISH_CLASS_NOUNS, INSTITUTION_NOUNS
from termmine.lang.names import PARTICLES
from termmine.lang.word_lists import listed, paired

TITLES = listed("titles")
SURE_TITLES = listed("titles", title="always")
SURNAME_TITLES = listed("titles", surname="yes")
GENDER_BY_TITLE = paired("titles", "gender")
GIVEN_NAME_TITLES = listed("titles", before="given")
FAMILY_NAME_TITLES = listed("titles", before="")
CHINESE_TITLES = tuple(sorted(listed("titles", "chinese")))

_DROPPABLE = TITLES - listed("titles", title="seldom")
_LONGEST = max(len(title.split()) for title in TITLES)


def without_titles(name: str, *, doubtful_too: bool = False) -> str:
    """“Vice President Harris” is Harris. “Vice President” and “President Hotel” stay whole.

    A doubtful title also opens other names, as General does in General Motors.
    """
    words = name.split()
    keys = [word.rstrip(".").lower() for word in words]
    titles = _leading_titles(keys)
    rest = words[len(" ".join(titles).split()) :]
    if not titles or not (rest[0][0].isupper() or rest[0] in PARTICLES):
        return name
    if keys[-1] in INSTITUTION_NOUNS or " ".join(keys[-len(rest) :]) in TITLES - SURNAME_TITLES:
        return name
    is_sure = not SURE_TITLES.isdisjoint(titles)
    names_a_place = len(rest) > 1 and keys[-1] in ENGLISH_CLASS_NOUNS
    return " ".join(rest) if is_sure or (doubtful_too and not names_a_place) else name


def _leading_titles(keys: list[str]) -> list[str]:
    """The longest that fits each time. They never take the last word."""
    for size in range(min(_LONGEST, len(keys) - 1), 0, -1):
        if (title := " ".join(keys[:size])) in _DROPPABLE:
            return [title, *_leading_titles(keys[size:])]
    return []
