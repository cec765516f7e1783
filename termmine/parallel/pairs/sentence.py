"""A Chinese sentence, measured once for all the names that are looked for in it."""

import re
from itertools import islice

import numpy as np

from termmine.formats.bitexts.segments import Segment
from termmine.lang.folding import fold_chinese
from termmine.lang.glosses import LATIN_RUN, Layout, glossed_runs
from termmine.lang.names import name_key
from termmine.lang.segmentation import Edge
from termmine.matching.text import MeasuredText
from termmine.models.folder import Models
from termmine.parallel.overlap import ordinary_words

_TRANSLATIONS_A_WORD = 20
_A_BREAK = 0.01


def glosses_in(chinese: str) -> dict[str, int]:
    """By `name_key`, where the form ends that each bracketed gloss follows: 舒尔曼（Schulman）.

    In 编辑软件（比如 Emacs） the name is part of a remark, and no gloss.
    """
    return {
        name_key(run): window.end
        for run, window in glossed_runs(chinese)
        if not window.follows and window.layout <= Layout.ASIDE
        if window.layout == Layout.BRACKET or re.search(rf"[,，;；:：] ?{re.escape(run)}", chinese)
    }


class ChineseSentence(MeasuredText):
    """One segment's Chinese, measured for the search for its names' forms.

    Offsets are those of the segment's Chinese, and `text` is that Chinese folded.
    """

    def __init__(self, segment: Segment, models: Models) -> None:
        super().__init__(fold_chinese(segment.chinese), models)
        self.segment = segment
        self.glosses = glosses_in(self.text)
        keys = set(map(name_key, LATIN_RUN.findall(self.text))) - self.glosses.keys()
        self.latin_words = {word for key in keys for word in key.split()}
        #: How many Han characters follow in a row from each offset, up to one word's worth.
        self.run_left = np.append(self.all_han.sum(axis=0), 0)
        self.name_like, self.first_like, self.last_like = self.name_likeness.clip(-5, 5).tolist()
        #: How much likelier each character is in a Chinese person's name.
        self.personal = np.maximum(self.surname_likeness, self.given_name_likeness).clip(-4, 4)
        gaps, odds = models.segmenter.boundaries(self.text), models.segmenter.edge_odds
        self.break_cost = gaps.cost
        # A word that the counted pages never set beside a name may still be a title in a novel.
        self.precedes_name = np.maximum(odds[gaps.word_before, Edge.PRECEDES], -1.5)
        self.follows_name = np.maximum(odds[gaps.word_after, Edge.FOLLOWS], -1.5)
        #: Whether each character translates one of the English side's ordinary words.
        self.spoken_for = [False] * (len(self.text) + 1)
        for word in ordinary_words(segment.english):
            for form in islice(models.translations.of(word), _TRANSLATIONS_A_WORD):
                for start, end in self.places_of(form) if len(form) > 1 else ():
                    self.spoken_for[start:end] = [True] * len(form)

    def stands_apart(self, start: int, end: int) -> bool:
        """Whether it is whole words, and no name runs on from it as 罗杰斯 does from 罗杰."""
        runs_on = any(self.has_han_at(at) and self.name_like[at] > 0 for at in (start - 1, end))
        return not runs_on and max(self.break_cost[start], self.break_cost[end]) < _A_BREAK

    def has_han_at(self, offset: int) -> bool:
        return offset >= 0 and bool(self.run_left[offset])
