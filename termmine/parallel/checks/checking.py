"""Checking a translation: against the lexicon, and against itself."""

from collections.abc import Sequence

from termmine.formats.bitexts.segments import Segment
from termmine.lang.names import name_key
from termmine.lexicon.rulings import Ruling
from termmine.models.folder import Models
from termmine.parallel.checks.breaches import BreachFinder
from termmine.parallel.checks.drift import find_drift
from termmine.parallel.checks.findings import Report
from termmine.parallel.checks.term_drift import find_term_drift
from termmine.parallel.concordance import Concordance
from termmine.parallel.pairs.extraction import extract_pairs, tag_segments
from termmine.parallel.pairs.ranking import OnBatch
from termmine.parallel.terms import TermMiner
from termmine.workers import Worker


def check_translation(
    segments: Sequence[Segment],
    rulings: Sequence[Ruling],
    models: Models,
    workers: Sequence[Worker] = (),
    on_batch: OnBatch | None = None,
) -> Report:
    """What a person has decided on is held to that decision, and so cannot drift."""
    pairs = extract_pairs(segments, tag_segments(segments, models), models, workers, on_batch)
    text = Concordance(segments, models)
    decided = {name_key(ruling.name) for ruling in rulings}
    breaches = BreachFinder(text, rulings, pairs)
    drifting_terms = find_term_drift(TermMiner(text).terms(), text)
    findings = [
        *find_drift(pairs, text, decided),
        *(each for each in drifting_terms if name_key(each.name) not in decided),
        *breaches.findings(),
    ]
    undecided = sum(name_key(pair.covers or pair.english) not in decided for pair in pairs)
    return Report(tuple(findings), undecided + breaches.mentions)
