"""Finding a name in snippets."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from termmine.lang.chinese import has_han
from termmine.lang.folding import fold_latin
from termmine.lang.glosses import LATIN_RUN, LATIN_WORD, Layout, Window, windows_beside
from termmine.lang.names import name_key
from termmine.matching.words import essential_words, is_optional
from termmine_adapters.protocol import Snippet

_BETWEEN_WORDS_OF_A_NAME = re.compile(r"[^\n\t()（）/\u3400-\u9fff]{0,3}")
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
    tokens = list(LATIN_WORD.finditer(text))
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
            elif not is_optional(folded[last]):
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
    return tuple(word for word in name_key(text).split() if not is_optional(word))
