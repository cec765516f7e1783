"""Finding which piece of a name's form each of its words gives, in whatever order."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from functools import cache
from math import inf, log

from termmine.lang.function_words import LINK_WORDS
from termmine.lang.names import PARTICLES
from termmine.lang.phrases import Span, part_key, spans_of, spoken
from termmine.models.folder import Models

#: Each part with its piece of the form, in the Chinese order.
Alignment = tuple[tuple[Span, str], ...]

_LONGEST_PIECE = 8
#: In nats: what a word pays for each character that it is not known to have, and a part for
#: standing before one that English puts first.
_UNKNOWN_CHARACTER, _SWAP = 4.0, 1.0
_UNKNOWN: Span = (-1, -1)


class Aligner:
    """Splits a form where the known parts explain it best. What is left goes to one other word."""

    def __init__(self, counts_of: Callable[[str], Mapping[str, float]], models: Models) -> None:
        self._counts_of, self._translations = counts_of, models.translations
        self._known = cache(self._log_probabilities)

    def align(self, words: Sequence[str], form: str, *, may_guess: bool = True) -> Alignment:
        """Two parts or more; none if too little is known."""
        pieces = self._pieces(words, form)
        everything = sum(1 << place for place in spoken(words))
        # By the characters read: for the words used and whether one is unknown, the best so far.
        best: list[dict[tuple[int, bool], tuple[float, Alignment]]]
        best = [{(0, False): (0.0, ())}, *({} for _ in form)]
        for start, states in enumerate(best[:-1]):
            ends = range(start + 1, min(start + _LONGEST_PIECE, len(form)) + 1)
            guesses = [
                (_UNKNOWN, 0, form[start:end], -_UNKNOWN_CHARACTER * (end - start + 1))
                for end in ends
                if may_guess and (end == len(form) or pieces[end])
            ]
            for (used, guessed), (score, so_far) in states.items():
                for span, bits, piece, fit in pieces[start] + ([] if guessed else guesses):
                    if not used & bits:
                        total = score + fit - _SWAP * (0 < bits < used)
                        state = used | bits & everything, guessed or not bits
                        if total > best[start + len(piece)].get(state, (-inf,))[0]:
                            best[start + len(piece)][state] = total, (*so_far, (span, piece))
        finished = (
            (score, whole)
            for (used, _), (score, so_far) in best[-1].items()
            if len(whole := _completed(so_far, everything & ~used, words)) > 1
        )
        return max(finished, default=(0, ()))[1]

    def _pieces(
        self, words: Sequence[str], form: str
    ) -> dict[int, list[tuple[Span, int, str, float]]]:
        """By where it starts, each known form of a part, with the part's words as bits."""
        keys = [part_key([word]) for word in words]
        spans = spans_of(words)
        stretches = [
            (start, form[start:end])
            for start in range(len(form))
            for end in range(start + 1, min(start + _LONGEST_PIECE, len(form)) + 1)
        ]
        pieces = defaultdict(list)
        for first, last in spans:
            if (first, last) != (spans[0][0], spans[-1][1]):
                known, bits = self._known(" ".join(keys[first:last])), (1 << last) - (1 << first)
                for start, piece in stretches if known else ():
                    if piece in known:
                        pieces[start].append(((first, last), bits, piece, known[piece]))
        return pieces

    def _log_probabilities(self, part: str) -> dict[str, float]:
        counts = self._counts_of(part)
        total = sum(counts.values()) + 1
        chances = {form: count / total for form, count in counts.items()}
        for form, chance in self._translations.of(part).items() if part.isalpha() else ():
            chances[form] = max(chances.get(form, 0), chance / 2)
        if not part.islower():
            chances[part.lower()] = 1
        return {form: log(chance) for form, chance in chances.items()}


def _completed(alignment: Alignment, unused: int, words: Sequence[str]) -> Alignment:
    """The unknown piece goes to the one word that is left. A word like "and" may have none."""
    left = [n for n in range(len(words)) if unused >> n & 1]
    mute = [n for n in left if words[n] in LINK_WORDS or words[n] in PARTICLES or words[n] == "&"]
    left = [n for n in left if n not in mute]
    if len(left) != sum(span == _UNKNOWN for span, _ in alignment):
        return ()
    whole = [((left[0], left[0] + 1) if s == _UNKNOWN else s, piece) for s, piece in alignment]
    for n in mute:
        after = next((place + 1 for place, (span, _) in enumerate(whole) if span[1] == n), 0)
        whole.insert(after, ((n, n + 1), ""))
    return tuple(whole)
