"""Holding a translation to the forms that people decided on."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, cached_property

from termmine.lang.chinese import form_key, has_han
from termmine.lang.class_nouns import without_division
from termmine.lang.folding import DOT, LATIN
from termmine.lang.names import name_key
from termmine.lexicon.rulings import Ruling
from termmine.parallel.checks.drift import MIN_PROBABILITY, spelling_key, uses_in
from termmine.parallel.checks.findings import Finding, How, Place, findings_from
from termmine.parallel.checks.mentions import Mentioned, RulingFinder
from termmine.parallel.checks.substitutes import Slot
from termmine.parallel.concordance import Concordance, without_code
from termmine.parallel.pairs.extraction import Pair
from termmine.parallel.pairs.sentence import glosses_in

#: The score at which a substitute shows a breach: of a term, and of a name, which is dropped more
#: often. From the last, the substitute is also worth naming.
_OF_A_TERM, _OF_A_NAME, _TELLING = 0.5, 1.5, 2.0
#: A text that goes without a form in this share of its mentions makes a habit of it.
_OFTEN = 0.2
#: The share of all sentences in which a form may well turn up uncalled for.
_NOW_AND_THEN = 0.005
_PRONOUN = re.compile("[他她它你您我其该那这]")
_NEARBY = 2


@dataclass(frozen=True, slots=True)
class Breach:
    """A place where a translation lacks the form that was decided on."""

    ruling: Ruling
    how: How
    place: Place


class BreachFinder:
    """Searches a translated text for breaches of a glossary's rulings."""

    def __init__(self, text: Concordance, rulings: Sequence[Ruling], pairs: Iterable[Pair]) -> None:
        self._text = text
        finder = RulingFinder(rulings)
        self._mentions = [finder.mentions_in(segment.english) for segment in text.segments]
        self._rows: dict[Ruling, set[int]] = defaultdict(set)
        for row, own in enumerate(self._mentions):
            for ruling in own:
                self._rows[ruling].add(row)
        self._rulings = rulings
        self._slots: dict[Ruling, Slot] = {}
        self._oddness_of = cache(self._oddness)
        self._paired: dict[tuple[int, str], str] = {}
        for pair in (each for each in pairs if each.probability >= MIN_PROBABILITY):
            for name, form in uses_in(pair):
                self._paired[id(pair.segment), name_key(name)] = form

    @property
    def mentions(self) -> int:
        return sum(map(len, self._mentions))

    def breaches(self) -> Iterator[Breach]:
        for row, own in enumerate(self._mentions):
            for ruling, mentions in own.items():
                if found := self._breach(row, ruling, mentions):
                    how, written = found
                    yield Breach(
                        ruling, how, Place(self._text.segments[row], mentions[0].text, written)
                    )

    def findings(self) -> list[Finding]:
        by_ruling = defaultdict(list)
        for breach in self.breaches():
            by_ruling[breach.ruling].append((breach.how, breach.place))
        return [findings_from(r.name, "lexicon", own, r.forms) for r, own in by_ruling.items()]

    def _breach(
        self, row: int, ruling: Ruling, mentions: Sequence[Mentioned]
    ) -> tuple[How, str] | None:
        """How it is broken, and what stands there."""
        chinese = self._text.chinese[row]
        rest = _without(ruling.keys, chinese)
        for form in (each for each in map(form_key, ruling.forbidden) if each in rest):
            return "rejected form", self._text.as_written(row, form)
        if not ruling.forms:
            return None
        paired = self._paired.get((id(self._text.segments[row]), name_key(ruling.name)), "")
        if self._is_kept(row, ruling):
            return None
        is_followed = rest != chinese
        differs = paired and not (self._agrees(ruling, paired) or self._is_anothers(row, paired))
        if differs and (not is_followed or form_key(paired) in rest or _holds(paired, ruling)):
            return "another form", paired
        if is_followed or (paired and self._agrees(ruling, paired)):
            return None
        if latin := self._left_in_latin(row, ruling, mentions):
            return "latin letters", latin
        if not has_han(chinese) or any(each in chinese for each in ruling.shortenings):
            return None
        return self._substituted(row, ruling, mentions[0])

    def _is_kept(self, row: int, ruling: Ruling) -> bool:
        return ruling.stays_latin and f" {name_key(ruling.name)}" in _latin_words(
            self._text.written[row]
        )

    def _agrees(self, ruling: Ruling, form: str) -> bool:
        return spelling_key(form) in map(spelling_key, (*ruling.keys, *ruling.shortenings))

    def _is_anothers(self, row: int, form: str) -> bool:
        """A neighbour in a list may sound like the name."""
        return any(self._agrees(other, form) for other in self._mentions[row])

    def _left_in_latin(self, row: int, ruling: Ruling, mentions: Sequence[Mentioned]) -> str:
        """Not as a gloss, as code, in quotation marks, or among other words that were copied."""
        english, written = self._text.segments[row].english, without_code(self._text.written[row])
        words = {each.text for each in mentions} | {ruling.name}
        glosses = glosses_in(written)
        for word in (
            each for each in sorted(words) if name_key(each) not in glosses or not each.islower()
        ):
            alone = rf"(?<![{LATIN}\"“-]){re.escape(word)}(?:e?s)?(?![{LATIN}\"”-])"
            for found in re.finditer(alone, written, re.IGNORECASE):
                before, after = (
                    written[: found.start()].split()[-1:],
                    written[found.end() :].split()[:1],
                )
                runs = [*(f"{b} {found[0]}" for b in before), *(f"{found[0]} {a}" for a in after)]
                # "git log" and "Command Line Tools" are copied, but "VPN client" is left undone.
                copied = [run for run in runs if run.isascii() and run in english]
                if not any(run.islower() or not found[0].islower() for run in copied):
                    return found[0]
        return ""

    def _substituted(self, row: int, ruling: Ruling, mention: Mentioned) -> tuple[How, str] | None:
        text, english = self._text, self._text.segments[row].english
        if ruling not in self._slots:
            self._slots[ruling] = Slot(ruling.name, ruling.keys, self._rows[ruling], text)
        intruders = self._intruders(row, ruling)
        best = self._slots[ruling].best_substitute(row, mention.place, intruders)
        others = self._rows[ruling] - {row}
        misses = len(others.difference(*map(text.rows_with, ruling.keys)))
        # In "the `log` command", the code says it all.
        labels_code = any(each in english for each in (f"` {mention.text}", f"{mention.text} `"))
        excuses = labels_code + self._has_slipped(row, ruling) / 2
        least = _OF_A_TERM if ruling.is_a_term else _OF_A_NAME
        if best and best.score >= least + excuses + min(1, misses / (len(others) + 1) / _OFTEN):
            written = text.written[row][best.start : best.end]
            if best.score < _TELLING:
                return "missing", ""
            return "another entry" if form_key(written) in intruders else "another form", written
        is_excused = misses or excuses if ruling.is_a_term else self._may_be_dropped(row, ruling)
        return None if is_excused else ("missing", "")

    def _intruders(self, row: int, ruling: Ruling) -> dict[str, float]:
        """The forms of entries of its sort that the Chinese has, and the English does not."""
        own = [key for each in self._mentions[row] for key in each.keys]
        return {
            key: self._oddness_of(key)
            for character in dict.fromkeys(self._text.chinese[row])
            for key, other in self._by_first_character.get(character, ())
            if key in self._text.chinese[row]
            and other.is_a_term == ruling.is_a_term
            and not any(key in each for each in own)
        }

    def _oddness(self, key: str) -> float:
        """From 0 to 1: how seldom the Chinese has the form without an entry that calls for it."""
        rows = self._text.rows_with(key)
        called = sum(any(key in k for each in self._mentions[r] for k in each.keys) for r in rows)
        return 1 / (1 + (len(rows) - called - 1) / max(_NOW_AND_THEN * len(self._mentions), 1))

    @cached_property
    def _by_first_character(self) -> dict[str, list[tuple[str, Ruling]]]:
        forms = defaultdict(list)
        for ruling in self._rulings:
            for key in ruling.keys:
                forms[key[0]].append((key, ruling))
        return forms

    def _has_slipped(self, row: int, ruling: Ruling) -> bool:
        """Whether the form is in a neighbouring sentence, whose English does not call for it."""
        near = {row - 1, row + 1} - self._rows[ruling]
        return any(not near.isdisjoint(self._text.rows_with(key)) for key in ruling.keys)

    def _may_be_dropped(self, row: int, ruling: Ruling) -> bool:
        """Chinese leaves out a name that it has just given, or has a pronoun for it."""
        near = range(row - _NEARBY, row + 2)
        is_fresh = any(not self._text.rows_with(key).isdisjoint(near) for key in ruling.keys)
        return is_fresh or _PRONOUN.search(self._text.chinese[row]) is not None


def _without(keys: Iterable[str], chinese: str) -> str:
    for key in sorted(keys, key=len, reverse=True):
        chinese = chinese.replace(key, " ")
    return chinese


def _holds(form: str, ruling: Ruling) -> bool:
    """安娜 has the 安 of Ann in it, and is another spelling all the same."""
    key = without_division(form_key(form))
    return DOT not in key and any(each in key for each in ruling.keys)


def _latin_words(chinese: str) -> str:
    return f" {name_key(re.sub(f'[^{LATIN}0-9+#]', ' ', chinese))}"
