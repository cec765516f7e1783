"""Telling a story from news and other prose of fact, in which more of the capitals mark names."""

import re

from termmine.lang.genders import PRONOUNS

_PERSONAL = re.compile(rf"\b(?:{'|'.join(sorted(PRONOUNS))}|him|I|me|my|you)\b")
_NUMBER = re.compile(r"\d[\d,.]*+")
#: Novels have a personal pronoun in twelve words, and next to no figures. News has a few of each.
_PRONOUNS_A_WORD, _PRONOUNS_A_NUMBER = 0.02, 5


def is_a_story(text: str) -> bool:
    usual = _PRONOUNS_A_WORD * text.count(" ") + _PRONOUNS_A_NUMBER * len(_NUMBER.findall(text))
    return len(_PERSONAL.findall(text)) > usual + 1
