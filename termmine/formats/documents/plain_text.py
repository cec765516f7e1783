"""Plain text as paragraphs, however its lines were broken."""

import re

from termmine.lang.folding import WRAP_IN_CHINESE

_SENTENCE_END = re.compile(r"""[.!?…:。！？：]["'”’」』)）]*\Z""")
#: Text is taken to be wrapped if nearly all its lines fit this many columns.
_WRAP_COLUMNS = 110
_ODD_SPACE = re.compile(r"\s{2,}|[^\S ]")


def one_line(paragraph: str) -> str:
    return _ODD_SPACE.sub(" ", WRAP_IN_CHINESE.sub("", paragraph).replace("\u00ad", "")).strip()


def paragraphs_of(text: str) -> list[str]:
    """A paragraph a line, unless the lines were wrapped at a margin."""
    lines = [line.rstrip() for line in text.splitlines()]
    widths = sorted(_width(line) for line in lines if line)
    margin = widths[len(widths) * 9 // 10] if widths else 0
    full = [line for line in lines if _width(line) > 0.7 * margin]
    # A margin cuts sentences anywhere, and a writer seldom does.
    is_wrapped = margin <= _WRAP_COLUMNS and 2 * sum(map(_ends_sentence, full)) <= len(full)
    paragraphs: list[list[str]] = [[]]
    for line, following in zip(lines, [*lines[1:], ""], strict=False):
        paragraphs[-1].append(line.strip())
        reaches_margin = is_wrapped and _width(line) > 0.7 * margin
        runs_on = reaches_margin and not following.startswith(("\u3000", "\t"))
        if not (line and following and (runs_on or _continues(line, following))):
            paragraphs.append([])
    return [one_line("\n".join(lines)) for lines in paragraphs if any(lines)]


def _width(line: str) -> int:
    """In columns, nearly: a Chinese character takes two, and three bytes."""
    return (len(line) + len(line.encode(errors="replace"))) // 2


def _ends_sentence(line: str) -> bool:
    return _SENTENCE_END.search(line[-8:]) is not None


def _continues(line: str, following: str) -> bool:
    return following.lstrip()[0].islower() and not _ends_sentence(line)
