"""Finding a name in snippets."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache

from termmine.mining.layouts import Layout, Window, windows_beside
from termmine.text.chinese import has_han
from termmine.text.names import GENERATIONS, HONORIFICS, name_key, without_honorifics
from termmine_adapters.folding import LATIN, fold_latin
from termmine_adapters.protocol import Snippet

_LETTER = f"[{LATIN}0-9\u0300-\u036f]"
_WORD = re.compile(f"{_LETTER}+[+#]*")
_JOINER = r"(?:[ \u00a0]{1,2}|[-‐–'’&·]|\. ?| & |, ?(?=[JS]r\b|Inc\b|Ltd\b))"
#: Latin words that belong together: a full name, a title, a term.
LATIN_RUN = re.compile(rf"{_LETTER}+[+#]*(?:{_JOINER}{_LETTER}+[+#]*)*\.?")
_BETWEEN_WORDS_OF_A_NAME = re.compile(r"[^\n\t()（）/\u3400-\u9fff]{0,3}")
#: Words that a page may add to a name, or leave out, and still mean the same name.
_OPTIONAL = HONORIFICS | GENERATIONS | {"the", "a", "an", "s", "inc", "ltd", "co", "corp", "llc"}
_ABBREVIATED = re.compile(r"\b(?:[A-Z]|[JS]r|Inc|Ltd|Co|Corp)\.$")
_MAX_MENTIONS_A_SNIPPET = 4


@dataclass(frozen=True, slots=True)
class Mention:
    """One occurrence of a name, with the Latin words and the Chinese clauses around it."""

    snippet: Snippet
    start: int
    end: int
    #: The Latin words that the name is among, or the name itself.
    run: str
    #: The other words of the Latin run, folded: ("john",) before Kirby in "John Kirby".
    before: tuple[str, ...]
    after: tuple[str, ...]
    windows: tuple[Window, ...]

    @property
    def text(self) -> str:
        return self.snippet.text[self.start : self.end]

    @property
    def is_whole_run(self) -> bool:
        return not (self.before or self.after)

    @property
    def layout(self) -> Layout:
        return min(window.layout for window in self.windows)


@lru_cache(maxsize=1024)
def essential_words(name: str) -> tuple[str, ...]:
    """The folded words that any spelling of the name has: no initials, titles or "Jr."."""
    words = name_key(without_honorifics(name)).split()
    essential = [word for word in words if not _is_optional(word)]
    # Without its letter, "vitamin C" or "Malcolm X" would be something else.
    return tuple(essential if len(essential) > 1 else words)


def find_mentions(name: str, snippets: Iterable[Snippet]) -> list[Mention]:
    """The occurrences of `name` that have Chinese beside them."""
    words = essential_words(name)
    mentions: list[Mention] = []
    for snippet in snippets:
        if words and has_han(snippet.text):
            found = [mention for mention in _mentions_in(snippet, words) if mention.windows]
            found.sort(key=lambda mention: mention.layout)
            mentions += found[:_MAX_MENTIONS_A_SNIPPET]
    return mentions


def glossed_runs(text: str) -> Iterator[tuple[str, Window]]:
    """Every Latin run of the text, with each Chinese clause beside it."""
    for run in LATIN_RUN.finditer(text):
        name = run[0] if _ABBREVIATED.search(run[0]) else run[0].rstrip(".")
        if not name.isdigit():
            yield from ((name, window) for window in windows_beside(text, *run.span()))


def _mentions_in(snippet: Snippet, words: tuple[str, ...]) -> Iterator[Mention]:
    text = snippet.text
    for start, end in _occurrences(text, words):
        run_start, run_end = _run_around(text, start, end)
        yield Mention(
            snippet,
            start,
            end,
            run=text[run_start:run_end],
            before=_other_words(text[run_start:start]),
            after=_other_words(text[end:run_end]),
            windows=tuple(windows_beside(text, run_start, run_end)),
        )


def _occurrences(text: str, words: tuple[str, ...]) -> Iterator[tuple[int, int]]:
    tokens = list(_WORD.finditer(text))
    folded = [fold_latin(token[0]) for token in tokens]
    for first in (index for index, word in enumerate(folded) if word == words[0]):
        matched, last = 1, first
        while matched < len(words) and last + 1 < len(tokens):
            last += 1
            between = text[tokens[last - 1].end() : tokens[last].start()]
            if not _BETWEEN_WORDS_OF_A_NAME.fullmatch(between):
                break
            if folded[last] == words[matched]:
                matched += 1
            elif not _is_optional(folded[last]):
                break
        if matched == len(words):
            yield tokens[first].start(), tokens[last].end()


def _run_around(text: str, start: int, end: int) -> tuple[int, int]:
    run_start, run_end = start, end
    for run in LATIN_RUN.finditer(text, max(0, start - 120), end + 120):
        if run.start() < end and run.end() > start:
            run_start, run_end = min(run_start, run.start()), max(run_end, run.end())
    return run_start, run_end


def _other_words(text: str) -> tuple[str, ...]:
    return tuple(word for word in name_key(text).split() if not _is_optional(word))


def _is_optional(word: str) -> bool:
    return word in _OPTIONAL or (len(word) == 1 and word.isalpha())
