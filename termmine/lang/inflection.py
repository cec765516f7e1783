"""From an English word to its other forms and back, by its ending alone."""

from collections.abc import Iterator

from termmine.lang.word_lists import read_list

_DOUBLING = ("ed", "ing")


def possible_stems(word: str, *, derived_too: bool = True) -> Iterator[str]:
    """Most of them are no words, so the caller must know which to look for."""
    for row in read_list("inflections"):
        stem = word.removesuffix(row["ending"])
        if stem != word and len(stem) > 2 and (derived_too or not row["derives"]):
            yield stem + row["stem"]
            if stem[-1] == stem[-2] and row["ending"] in _DOUBLING:
                yield stem[:-1]


def possible_inflections(word: str) -> Iterator[str]:
    """Likewise: "commits", "committed" and "committing" are among those of "commit"."""
    for row in read_list("inflections"):
        if word.endswith(row["stem"]) and not row["derives"]:
            yield word.removesuffix(row["stem"]) + row["ending"]
            if row["ending"] in _DOUBLING and not row["stem"]:
                yield word + word[-1] + row["ending"]
