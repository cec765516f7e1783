"""Finding the terms that a translation renders in more than one way."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from math import inf

from termmine.lexicon.rulings import Ruling
from termmine.parallel.checks.findings import Finding, Place, findings_from
from termmine.parallel.checks.mentions import RulingFinder
from termmine.parallel.checks.substitutes import Slot
from termmine.parallel.concordance import Concordance
from termmine.parallel.terms import MinedTerm

#: A term has a form of its own if it has that in so many segments, and in this share of them.
_SETTLED, _USUAL = 4, 0.5
#: The score of a substitute that stands for the term once, and of one that does so repeatedly.
_ONCE, _REPEATEDLY = 4.0, 3.0
#: Likewise of a word that the text has nowhere else, for a term that nearly always has its form.
_UNIQUE, _NEARLY_ALWAYS = 2.2, 0.8


def find_term_drift(terms: Iterable[MinedTerm], text: Concordance) -> Iterator[Finding]:
    """Everyday words may vary freely, so only the text's own jargon is held to one form."""
    by_ruling = {Ruling(term.english): term for term in terms}
    finder = RulingFinder(list(by_ruling))
    mentions = [finder.mentions_in(segment.english) for segment in text.segments]
    for ruling, term in by_ruling.items():
        if not term.is_jargon or len(term.rows_with_form) < max(_SETTLED, _USUAL * len(term.rows)):
            continue
        slot = Slot(term.english, [term.form], term.rows, text)
        usual, others = [], defaultdict(list)
        for row in (row for row in sorted(term.rows) if ruling in mentions[row]):
            segment, mention = text.segments[row], mentions[row][ruling][0]
            if row in term.rows_with_form:
                usual.append(Place(segment, mention.text, text.as_written(row, term.form)))
            elif best := slot.best_substitute(row, mention.place, {}):
                place = Place(segment, mention.text, text.written[row][best.start : best.end])
                others[text.chinese[row][best.start : best.end]].append((best.score, place))
        strays = [
            place
            for form, own in others.items()
            for score, place in own
            if score >= _least_score(form, len(own), term, text)
        ]
        if usual and strays:
            yield findings_from(term.english, "drift", ((None, p) for p in (*usual, *strays)))


def _least_score(form: str, uses: int, term: MinedTerm, text: Concordance) -> float:
    rows = text.rows_with(form)
    if len(form) == 1 or form in term.form or 2 * len(rows - term.rows) > len(rows):
        return inf
    is_unique = rows <= term.rows and len(term.rows_with_form) >= _NEARLY_ALWAYS * len(term.rows)
    is_a_word = len(text.models.segmenter.segment(form)) == 1 or not set(form).isdisjoint(term.form)
    return _UNIQUE if is_unique and is_a_word else _REPEATEDLY if uses > 1 else _ONCE
