"""The words of an English sentence, with what their capitals and neighbours tell."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from termmine.lang.folding import LATIN
from termmine.lang.function_words import FUNCTION_WORDS
from termmine.lang.names import PARTICLES
from termmine.lang.romanisation import could_be_romanised
from termmine.lang.sentences import LEADING_ABBREVIATIONS
from termmine.lang.word_lists import listed, paired

_LETTERS = f"[{LATIN}][{LATIN}\u0300-\u036f]*+"
CLITIC = rf"(?i:s|d|ll|ve|re|m|t)(?![{LATIN}])"
_WORD = re.compile(
    rf"(?<![\w@#])(?P<word>(?:[A-Z]\.){{2,}}|{_LETTERS}(?:(?:[-&]|['’](?!{CLITIC})){_LETTERS})*+)"
    rf"(?P<clitic>['’]{CLITIC})?(?![\d_@])"
)
_ADDRESS = re.compile(r"(?:https?://|www\.)\S+")
_OPENS_CLAUSE = re.compile(r"""[.!?:…—–•|\n]|--| - |["“‘'(\[]\Z""")
_JOINED_PARTICLE = re.compile(f"(?:{'|'.join(paired('particles', 'joined'))})['’-](?=[A-ZÀ-Þ])")
_AFFIX = re.compile(r"\A(?:[a-z]+-)+(?=[A-ZÀ-Þ])|(?:-[a-z]+)+\Z")
#: Three words in capitals, which are seldom all acronyms.
_SHOUT = re.compile(r"\b[A-Z]++(?: [A-Z]++\b){2,}")
_SMALL_WORDS = FUNCTION_WORDS | PARTICLES
_COMPOUND_ENDINGS = listed("compound_endings")


class Word(NamedTuple):
    """A word without its possessive."""

    text: str
    start: int
    end: int
    #: Whether a capital here is the writer's choice, as it is not at the start of a sentence.
    case_matters: bool
    #: Whether only a space, or an abbreviation's stop, parts it from the word before.
    joined: bool
    #: In capitals that are for emphasis, if it is not an acronym.
    shouted: bool
    #: Whether it follows "the".
    definite: bool
    #: In lower case.
    key: str


def without_addresses(sentence: str) -> str:
    """Of the same length, with its web addresses struck out."""
    return _ADDRESS.sub(lambda address: "/" * len(address[0]), sentence)


def split_words(sentence: str) -> list[Word]:
    sentence = without_addresses(sentence)
    matches = list(_WORD.finditer(sentence))
    texts = [match["word"] for match in matches]
    headline = _is_headline(texts) and not _is_prose(sentence, texts)
    capitals = sentence.isupper()
    shouts = [] if capitals else [m.span() for m in _SHOUT.finditer(sentence)]
    words: list[Word] = []
    for match, text in zip(matches, texts, strict=True):
        start, end = match.span()
        is_plain = text.islower() and end - start == len(text)
        if is_plain and words and sentence[words[-1].end : start] == " ":
            # Most words are in lower case after a space, and none of the rest applies to them.
            definite = words[-1].key == "the"
            words.append(Word(text, start, end, not headline, True, False, definite, text))
            continue
        start, end = _without_affixes(match) if "-" in text else match.span("word")
        text = sentence[start:end]
        gap = sentence[words[-1].end : start] if words else ""
        if words and (len(words[-1].text) == 1 or words[-1].key in LEADING_ABBREVIATIONS):
            gap = gap.removeprefix(".")
        shouted = text.isupper() and (
            capitals or len(text) > 4 or any(a <= start < b for a, b in shouts)
        )
        acronym = text.isupper() and len(text) > 1 and not shouted
        # Books often run a heading or their first words, in capitals, into the text.
        follows_heading = text.istitle() and sum(w.text.isupper() for w in words[-2:]) == 2
        follows_heading = follows_heading and words[-1].shouted
        opens = not words or follows_heading or (gap != " " and bool(_OPENS_CLAUSE.search(gap)))
        case_matters = acronym or not (opens or headline or shouted)
        if match["clitic"] and (text == "I" or match["clitic"][1:] in "tT"):
            text = text.lower()
        joined = gap.isspace() and "\n" not in gap and not follows_heading
        definite = joined and words[-1].key == "the"
        words.append(Word(text, start, end, case_matters, joined, shouted, definite, text.lower()))
    return words


def _without_affixes(match: re.Match[str]) -> tuple[int, int]:
    """The name in "anti-Trump" and "London-based". "al-Jadaan" and "Ban Ki-moon" stay whole."""
    start, end = match.span("word")
    word = match["word"]
    if word.islower() or _JOINED_PARTICLE.match(word):
        return start, end
    for affix in _AFFIX.finditer(word):
        ending = affix[0].rpartition("-")[2]
        if affix.start() == 0:
            start += affix.end()
        elif ending in _COMPOUND_ENDINGS or (len(affix[0]) > 6 and not could_be_romanised(ending)):
            end -= len(affix[0])
    return start, end


def _is_headline(words: Sequence[str]) -> bool:
    """Title Case, in which a capital says nothing."""
    if not all(word[0].isupper() or word.lower() in _SMALL_WORDS for word in words):
        return False
    return sum(word.lower() not in _SMALL_WORDS for word in words) > 2


def _is_prose(sentence: str, words: Sequence[str]) -> bool:
    """A headline has no stop, and "Clerk, from May, at Tooting Town Hall." has."""
    return sentence.endswith(".") and "," in sentence and any(map(str.islower, words))
