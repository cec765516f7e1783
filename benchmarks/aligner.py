"""eflomal, the word aligner that stands beside `align`."""

import re
import tempfile
from itertools import groupby
from pathlib import Path

import eflomal

from termmine.lang.folding import fold_chinese
from termmine.parallel.pairs.extraction import Pair

ENGLISH_TOKEN = re.compile(r"\w+|\S")


def eflomal_pairs(segments, tagged, split):
    """For each way of joining its two directions, the pairs that eflomal's links give."""
    english = [list(ENGLISH_TOKEN.finditer(each.english)) for each in segments]
    chinese = [split(fold_chinese(each.chinese).replace(" ", "_")) for each in segments]
    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder, name) for name in ("forward", "reverse")]
        lines = [" ".join(token[0].lower() for token in tokens) for tokens in english]
        eflomal.Aligner().align(lines, list(map(" ".join, chinese)), *map(str, paths))
        forward, reverse = (
            [
                {tuple(map(int, link.split("-"))) for link in line.split()}
                for line in path.read_text().splitlines()
            ]
            for path in paths
        )
    for join in (set.union, set.intersection, lambda first, _: first, lambda _, second: second):
        yield [
            Pair(each, name.text, linked_form(name, tokens, words, join(*links)), 1.0)
            for each, own, tokens, words, *links in zip(
                segments, tagged, english, chinese, forward, reverse, strict=True
            )
            for name in own
        ]


def linked_form(name, tokens, words, links):
    """The longest run of Chinese tokens that are linked to the name, across its dots."""
    linked = {j for i, j in links if name.start <= tokens[i].start() < name.end}
    runs = groupby(range(len(words)), lambda j: j in linked or words[j] == "·")
    forms = ("".join(words[j] for j in run).strip("·") for inside, run in runs if inside)
    return max(forms, key=len, default="")
