"""The stretches of a sentence in which a name may lie, cut into tokens."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from termmine.lang.class_nouns import ENGLISH_CLASS_NOUNS, PLACE_ENDINGS
from termmine.lang.folding import LATIN, LATIN_LETTER
from termmine.lang.function_words import ARTICLES, LINK_WORDS
from termmine.lang.names import PARTICLES, SHORT_SUFFIXES
from termmine.lang.sentences import LEADING_ABBREVIATIONS
from termmine.manuscript.words import CLITIC, without_addresses

_LETTER = f"[{LATIN}\\d\u0300-\u036f]"
_ABBREVIATED = "|".join(sorted(w.title() for w in LEADING_ABBREVIATIONS | SHORT_SUFFIXES))
_DOMAIN = r"\.(?:com|org|net|cn)\b"
_TOKEN = re.compile(
    rf"(?:[A-Z]\.){{2,}}|(?:{_ABBREVIATED}|(?<!-)[A-HJ-Z]|v)\.(?=[\s,])"
    rf"|{_LETTER}++(?:(?:&|['’](?!{CLITIC})){_LETTER}++|(?<=\d)[.,]\d++|{_DOMAIN})*+"
    rf"|['’]{CLITIC}|--|\S"
)
_CAPITALS = "".join(filter(str.isupper, LATIN_LETTER.findall("".join(map(chr, range(0x1F00))))))
_CAPITAL_OR_DOMAIN = re.compile(rf"[{_CAPITALS}]|{_DOMAIN}")
_JOINING = LINK_WORDS | ARTICLES | PARTICLES | {"for", "against", "v.", "'s", "’s", *"&-'’():"}
#: A name may end in one of these in lower case: Henan province.
_NOUNS = ENGLISH_CLASS_NOUNS | PLACE_ENDINGS | {"village", "zone"}
_MOST_JOINING = 3


class Token(NamedTuple):
    """A word, a number, a possessive or a mark. An abbreviation keeps its stop."""

    text: str
    start: int
    end: int


class Stretch(NamedTuple):
    """Words with capitals, and the numbers, small words and marks that may join them in a name."""

    tokens: list[Token]
    #: The two tokens on either side, the nearer first. They are empty at the sentence's edge.
    before: tuple[str, str]
    after: tuple[str, str]


def stretches_in(sentence: str) -> Iterator[Stretch]:
    matches = list(_TOKEN.finditer(without_addresses(sentence)))
    texts = [*(match[0] for match in matches), "", ""]
    end = 0
    for at, text in enumerate(texts):
        if at < end or not is_capitalised(text):
            continue
        first = at - 1 if at > end and texts[at - 1][0].isdigit() else at
        end = _end_of_stretch(texts, at)
        tokens = [Token(match[0], *match.span()) for match in matches[first:end]]
        yield Stretch(tokens, (texts[first - 1], texts[first - 2]), (texts[end], texts[end + 1]))


def is_capitalised(token: str) -> bool:
    """A site's name counts, whatever its case: people.cn."""
    return _CAPITAL_OR_DOMAIN.search(token) is not None


def _end_of_stretch(texts: list[str], start: int) -> int:
    end = start + 1
    for at in range(end, len(texts)):
        text, before = texts[at], texts[at - 1]
        ends_a_name = at == end and (text in _NOUNS or text in ("'s", "’s", ")"))
        if (
            is_capitalised(text)
            or text[:1].isdigit()
            or ends_a_name
            or (before == "-" and text.isalpha())
        ):
            end = at + 1
        elif at - end >= _MOST_JOINING or not (text in _JOINING or _is_inner_comma(texts, at)):
            break
    return end


def _is_inner_comma(texts: list[str], at: int) -> bool:
    return texts[at] == "," and texts[at + 1].lower().rstrip(".") in SHORT_SUFFIXES
