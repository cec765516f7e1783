"""The passages of a page that mention a phrase."""

import re
from dataclasses import replace

from termmine.lang.folding import HAN, fold
from termmine.lang.glosses import OPENER
from termmine_adapters.index.passages import split_passages
from termmine_adapters.protocol import Snippet

MOST_PASSAGES = 5

_WORD = re.compile(f"[{HAN}]|[^\\W_{HAN}]+")


def passages_around(phrase: str, text: str, origin: Snippet) -> tuple[Snippet, ...]:
    """Snippets like `origin`, from its page's `text`. Those with a bracket at hand come first."""
    words = r"[\W_]{0,3}".join(map(re.escape, _WORD.findall(fold(phrase))))
    if not words:
        return ()
    mention = re.compile(f"(?:(?<![a-z])|(?![a-z])){words}(?:(?![a-z])|(?<![a-z]))")
    glossed = re.compile(f"{OPENER}[^。)）]{{0,40}}{words}|{words}.?{OPENER}")
    found = [
        (not glossed.search(folded), replace(origin, text=passage, cut=False))
        for passage in dict(split_passages(text))
        if mention.search(folded := fold(passage))
    ]
    found.sort(key=lambda entry: entry[0])
    return tuple(snippet for _, snippet in found[:MOST_PASSAGES])
