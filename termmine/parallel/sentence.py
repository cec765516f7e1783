"""A Chinese sentence, measured once for all the names that are looked for in it."""

import re
from collections.abc import Iterator
from itertools import islice

import numpy as np

from termmine.formats.segments import Segment
from termmine.lang.chinese import HAN_RUN
from termmine.lang.folding import HAN, fold_chinese
from termmine.lang.names import name_key
from termmine.lang.pinyin import readings_of
from termmine.lang.segmentation import (
    CHARACTER_MODELS,
    CODE_POINTS,
    EDGE_ODDS,
    boundaries,
    load_segmenter,
)
from termmine.models.characters import name_characters
from termmine.models.translations import translations
from termmine.parallel.overlap import ordinary_words

#: Of the form of one English word.
MAX_LENGTH = 8

_GLOSS = re.compile(rf"(?<=[{HAN}])[”」』》]? ?[(（【\[]([^()（）【】\[\]{HAN}]+)[)）】\],，]")
_TRANSLATIONS_A_WORD = 20


class Sentence:
    """Offsets are those of the segment's Chinese, and `text` is that Chinese folded."""

    def __init__(self, segment: Segment) -> None:
        self.segment = segment
        self.text = text = fold_chinese(segment.chinese)
        #: Where the form ends that each bracketed gloss follows: 舒尔曼（Schulman）.
        self.glosses = {name_key(gloss[1]): gloss.start() for gloss in _GLOSS.finditer(text)}
        self.latin_words = set(name_key(HAN_RUN.sub(" ", _GLOSS.sub(" ", text))).split())
        #: How many Han characters follow in a row from each offset.
        self.run_left = np.zeros(len(text) + 1, np.intp)
        for run in HAN_RUN.finditer(text):
            self.run_left[run.start() : run.end()] = range(len(run[0]), 0, -1)

        #: As English writes them, with u for ü.
        self.readings = [tuple(r.replace("v", "u") for r in readings_of(c)) for c in text]

        segmenter = load_segmenter()
        codes = [min(ord(character), CODE_POINTS - 1) for character in text]
        in_text = segmenter.characters[codes, CHARACTER_MODELS.index("text")].astype(float)
        #: The log-probability of text[:n] as ordinary Chinese.
        self.background = np.concatenate([[0], np.cumsum(in_text)])
        characters = name_characters()
        self.as_name = characters.inside(text)
        self.name_like, self.first_like, self.last_like = (
            np.clip(table(text) - in_text, -5, 5).tolist()
            for table in (characters.inside, characters.first, characters.last)
        )
        as_people = [CHARACTER_MODELS.index(model) for model in ("surname", "given_name")]
        #: How much likelier each character is in a Chinese person's name.
        self.personal = np.clip(segmenter.characters[codes][:, as_people].max(1) - in_text, -4, 4)
        gaps = boundaries(text, segmenter)
        self.break_cost = gaps.cost
        # A word that the counted pages never set beside a name may still be a title in a novel.
        self.precedes_name, self.follows_name = (
            np.maximum(segmenter.habits[words, EDGE_ODDS.index(habit)], -1.5)
            for words, habit in (
                (gaps.word_before, "precedes_name"),
                (gaps.word_after, "follows_name"),
            )
        )
        #: Whether each character translates one of the English side's ordinary words.
        self.spoken_for = [False] * (len(text) + 1)
        for word in ordinary_words(segment.english):
            for form in islice(translations(word).words, _TRANSLATIONS_A_WORD):
                for start, end in self.places_of(form) if len(form) > 1 else ():
                    self.spoken_for[start:end] = [True] * len(form)

    def is_han(self, offset: int) -> bool:
        return offset >= 0 and bool(self.run_left[offset])

    def places_of(self, form: str) -> Iterator[tuple[int, int]]:
        start = self.text.find(form)
        while start >= 0:
            yield start, start + len(form)
            start = self.text.find(form, start + 1)
