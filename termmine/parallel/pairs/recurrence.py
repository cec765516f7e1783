"""Strings that keep company with a name, for those that neither sound nor meaning finds."""

import math
from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cache

from termmine.lang.folding import fold_chinese
from termmine.matching.text import LONGEST_PART
from termmine.parallel.pairs.sentence import ChineseSentence

#: Only so many of a name's other sentences are read, which keeps the work linear.
_WITNESSES = 12
_MIN_WITNESSES = 2
_COUNTED = 200
#: The least share of the name's sentences that hold the string, and of the string's that hold it.
_MIN_SHARE = 0.6
#: The most that the other sentences may hold it, as a share of them. A name that is on every page
#: keeps company with any common word.
_MAX_SHARE_ELSEWHERE = 0.02


class Recurrence:
    """Counts of the Chinese strings that recur in the sentences that have each name."""

    def __init__(self, chinese: Sequence[str], names: Iterable[Iterable[str]]) -> None:
        """`names` has each sentence's names."""
        self._texts = [fold_chinese(sentence) for sentence in chinese]
        self._rows: dict[str, list[int]] = defaultdict(list)
        self._pairs: Counter[str] = Counter()
        # A sentence that is repeated is still one witness.
        for text, (row, own) in dict(zip(self._texts, enumerate(names), strict=True)).items():
            self._pairs.update(set(_character_pairs(text)))
            for name in set(own):
                self._rows[name].append(row)
        for rows in self._rows.values():
            rows.sort()
        self._belongs_to = cache(self._belongs)

    def spans(
        self, name: str, row: int, sentence: ChineseSentence
    ) -> Iterator[tuple[int, int, float]]:
        """Each longest string that the name's other sentences share, with how telling that is."""
        rows = self._rows.get(name, [])
        first = max(0, min(bisect_left(rows, row) - _WITNESSES // 2, len(rows) - _WITNESSES))
        nearest = (self._texts[other] for other in rows[first : first + _WITNESSES])
        others = [text for text in nearest if text != sentence.text]
        needed = max(_MIN_WITNESSES, _MIN_SHARE * len(others))
        reached = 0
        for start in range(len(sentence.text) if len(others) >= needed else 0):
            end, holding = start, others
            while end - start < min(sentence.run_left[start], LONGEST_PART):
                longer = [text for text in holding if sentence.text[start : end + 1] in text]
                if len(longer) < needed:
                    break
                end, holding = end + 1, longer
            if end > max(reached, start + 1):
                reached = end
                if self._belongs_to(name, sentence.text[start:end]):
                    yield start, end, math.log(len(holding))

    def _belongs(self, name: str, string: str) -> bool:
        rows = self._rows[name]
        sample = rows[:: 1 + len(rows) // _COUNTED]
        own = len(rows) * sum(string in self._texts[row] for row in sample) / len(sample)
        seen = min(self._pairs[pair] for pair in _character_pairs(string))
        elsewhere = _MAX_SHARE_ELSEWHERE * (len(self._texts) - len(rows))
        return own >= _MIN_SHARE * seen and seen - own <= max(elsewhere, own / _WITNESSES, 2)


def _character_pairs(text: str) -> Iterator[str]:
    return (text[at : at + 2] for at in range(len(text) - 1))
