"""What kind of thing a short description is of: "American singer", "1994 film"."""

import re

from termmine.lang.class_nouns import INSTITUTION_NOUNS, PLACE_CLASS_NOUNS
from termmine.lang.folding import fold
from termmine.lang.word_lists import paired

_KINDS = {
    **dict.fromkeys(PLACE_CLASS_NOUNS, "place"),
    **dict.fromkeys(INSTITUTION_NOUNS, "organisation"),
    **paired("kind_words", "kind"),
}
#: The noun that says what it is comes before these: "film about a city".
_REST = re.compile(r" (?:in|of|by|from|on|about|for|at|and|that|which|who) |[,;]")
_LIFE = re.compile(r"\(born |\d{4}[-–]\d{4}\)")


def kind_called(word: str) -> str:
    """The kind that a list's cell names, in either language; empty if it names none."""
    return _KINDS.get(fold(word.strip()), "")


def kind_described(description: str) -> str:
    """Empty if it cannot be told."""
    words = re.findall("[a-z]+", _REST.split(description.lower())[0])
    kind = next(filter(None, map(_KINDS.get, reversed(words))), "")
    return kind or ("person" if _LIFE.search(description) else "")
