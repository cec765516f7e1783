"""Telling a work's own text from its headings and its publisher's notices."""

import re
from collections.abc import Sequence
from itertools import groupby

from termmine.lang.function_words import FUNCTION_WORDS
from termmine.lang.word_lists import listed


def _any_of(opens: str) -> str:
    return "|".join(map(re.escape, sorted(listed("notices", opens=opens))))


_NOTICE = re.compile(rf"^(?:{_any_of('yes')})|\b(?:{_any_of('')})\b")
_EBOOK_EDGE = re.compile(r"(?i)\*{3} ?(start|end) of th(?:e|is) project gutenberg")
_SENTENCE_END = re.compile(r"""[.!?…:—-]["'”’)_]*\Z""")
_LONGEST_NOTICE, _LONGEST_HEADING, _LONGEST_ADDRESS = 900, 160, 100


def without_notices(paragraphs: Sequence[str]) -> list[str]:
    """The short lines beside a notice go with it: they are the publisher's name and address."""
    edges = {m[1].lower(): at for at, p in enumerate(paragraphs) if (m := _EBOOK_EDGE.search(p))}
    work = paragraphs[edges.get("start", -1) + 1 : edges.get("end")]
    kept: list[str] = []
    for is_prose, group in groupby(work, key=lambda p: not (_is_notice(p) or _is_a_line(p))):
        run = list(group)
        notices = [] if is_prose else [at for at, each in enumerate(run) if _is_notice(each)]
        kept += [p for at, p in enumerate(run) if all(abs(at - each) > 3 for each in notices)]
    return kept


def is_heading(paragraph: str) -> bool:
    """In capitals or in title case, and short."""
    if len(paragraph) > _LONGEST_HEADING or paragraph[0] in "\"“'‘":
        return False
    words = re.findall(r"(?<![\w'’-])[^\W\d_]+", paragraph)
    return all(word[0].isupper() or word in FUNCTION_WORDS for word in words) and (
        paragraph.isupper() or not _SENTENCE_END.search(paragraph) or _is_numbered(words)
    )


def _is_numbered(words: Sequence[str]) -> bool:
    return bool(words) and words[0].lower() in listed("numbering")


def _is_notice(paragraph: str) -> bool:
    return len(paragraph) < _LONGEST_NOTICE and _NOTICE.search(paragraph.lower()) is not None


def _is_a_line(paragraph: str) -> bool:
    return len(paragraph) < _LONGEST_ADDRESS and not _SENTENCE_END.search(paragraph)
