"""What pronouns and Chinese spellings show of gender."""

from typing import Literal

from termmine.lang.word_lists import listed, paired

Gender = Literal["female", "male"]

PRONOUNS: dict[str, Gender] = {
    **dict.fromkeys(listed("cues", shows="female"), "female"),
    **dict.fromkeys(listed("cues", shows="male"), "male"),
}
_FEMININE = listed("feminine", "character")
_FOR_A_WOMAN = {plain: character for character, plain in paired("feminine", "plain").items()}


def looks_feminine(form: str) -> bool:
    return not _FEMININE.isdisjoint(form)


def made_feminine(form: str) -> str:
    """A folded form with a woman's last character, if nothing in it shows that yet: 罗丝."""
    return form if looks_feminine(form) else form[:-1] + _FOR_A_WOMAN.get(form[-1], form[-1])
