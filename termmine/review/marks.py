"""Where a form and its name stand in a snippet, so that the page can highlight them."""

from collections.abc import Iterator
from typing import Literal, TypedDict

from termmine.lang.chinese import form_key
from termmine.lang.folding import DOT, fold_chinese, fold_latin
from termmine.lang.glosses import LATIN_WORD


class Mark(TypedDict):
    """`start` and `end` count code points."""

    start: int
    end: int
    kind: Literal["form", "name"]


def marks_in(snippet: str, form: str, name: str) -> list[Mark]:
    """In order and without overlaps, whatever the snippet's script, dots, case and accents."""
    found = [Mark(start=a, end=b, kind="form") for a, b in _form_spans(snippet, form)]
    found += [Mark(start=a, end=b, kind="name") for a, b in _name_spans(snippet, name)]
    marks: list[Mark] = []
    for mark in sorted(found, key=lambda mark: mark["start"]):
        if not marks or marks[-1]["end"] <= mark["start"]:
            marks.append(mark)
    return marks


def _form_spans(snippet: str, form: str) -> Iterator[tuple[int, int]]:
    # Not a pattern made from the form: compiling one for each would take most of a page's time.
    folded = fold_chinese(snippet)
    spellings = (form_key(form), fold_chinese(form), form_key(form).replace(DOT, f" {DOT} "))
    for spelling in filter(None, dict.fromkeys(spellings)):
        end = 0
        while (start := folded.find(spelling, end)) >= 0:
            end = start + len(spelling)
            yield start, end


def _name_spans(snippet: str, name: str) -> list[tuple[int, int]]:
    """The whole name, or else the longest end of it: pages often give only a surname."""
    words = list(LATIN_WORD.finditer(snippet))
    keys = [fold_latin(word[0]) for word in words]
    wanted = [fold_latin(word) for word in LATIN_WORD.findall(name)]
    for size in range(len(wanted), 0, -1):
        starts = [at for at in range(len(keys)) if keys[at : at + size] == wanted[-size:]]
        if starts:
            return [(words[at].start(), words[at + size - 1].end()) for at in starts]
    return []
