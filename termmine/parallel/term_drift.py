"""Finding the terms that a translation renders in more than one way."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from termmine.lexicon.rulings import Ruling
from termmine.parallel.concordance import Concordance
from termmine.parallel.findings import Finding, Place, findings_from
from termmine.parallel.spotting import RulingFinder
from termmine.parallel.substitutes import Slot
from termmine.parallel.terms import MinedTerm

#: A term has a form of its own if it has that in so many segments, and in this share of them.
_SETTLED, _USUAL = 4, 0.5
#: The score of a substitute that stands for the term once, and of one that does so repeatedly.
_ONCE, _REPEATEDLY = 5.0, 3.0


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
            if len(form) > 1 and form not in term.form
            if 2 * len(text.rows_with(form) - term.rows) <= len(text.rows_with(form))
            for score, place in own
            if score >= (_REPEATEDLY if len(own) > 1 else _ONCE)
        ]
        if usual and strays:
            yield findings_from(term.english, "drift", ((None, p) for p in (*usual, *strays)))
