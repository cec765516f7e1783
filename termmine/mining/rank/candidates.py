"""From ranked spans to candidates: one for each form, with its evidence pooled."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from termmine.answers import MOST_EVIDENCE, Candidate, Evidence
from termmine.lang.chinese import script_of, with_one_dot
from termmine.lang.names import PARTICLES
from termmine.lang.pinyin import pinyin_of
from termmine.lang.regions import Region
from termmine.lang.scripts import in_script_of, suits, with_chinese_shapes
from termmine.mining.extract.clauses import Sighting
from termmine.mining.extract.spans import Spans
from termmine.mining.rank.ranker import Ranked, Ranking
from termmine.mining.rank.sites import region_of, sites_of
from termmine.mining.thresholds import LIKELY, WORTH_LISTING
from termmine_adapters.protocol import Snippet

_EVIDENCE_MARGIN = 40


@dataclass(frozen=True, slots=True)
class _Use:
    """One place where a form is written."""

    sighting: Sighting
    spelling: str

    @property
    def snippet(self) -> Snippet:
        return self.sighting.mention.snippet


def candidates_of(
    ranking: Ranking, origins: Mapping[Snippet, str], region: Region | None
) -> list[Candidate]:
    """The forms worth showing, likeliest first."""
    listed = (ranked for ranked in ranking.forms if ranked.probability >= WORTH_LISTING)
    candidates = [(ranked, candidate_of(ranking, ranked, origins, region)) for ranked in listed]
    # A page's full name is seldom as likely as the surname that many more pages have.
    wholes = [
        (ranked.key, each.text)
        for ranked, each in candidates
        if ranked.local_share > LIKELY and len(_parts_spelt(ranking.spans, ranked.rows[0])) > 1
    ]
    return [
        replace(each, whole=next((text for key, text in wholes if ranked.key in key), None))
        if each.covers
        else each
        for ranked, each in candidates
    ]


def _uses(spans: Spans, ranked: Ranked) -> Iterator[_Use]:
    for row in ranked.rows:
        offset, length = int(spans.start[row] - spans.clause_start[row]), int(spans.length[row])
        for sighting in spans.clause_of(row).sightings:
            start = sighting.window.start + offset
            written = sighting.mention.snippet.text[start : start + length]
            yield _Use(sighting, with_one_dot(" ".join(written.split())))


def candidate_of(
    ranking: Ranking, ranked: Ranked, origins: Mapping[Snippet, str], region: Region | None
) -> Candidate:
    uses = list(_uses(ranking.spans, ranked))
    originals = list({use.sighting.fingerprint: use for use in reversed(uses)}.values())[::-1]
    sites = sites_of([use.snippet.url for use in originals])
    # Each site's first use goes before any site's second.
    turns = sorted(range(len(sites)), key=lambda number: sites.index(sites[number]) < number)
    shown = [originals[number] for number in turns]
    if region:
        shown.sort(key=lambda use: region_of(use.snippet) != region)
    text = _spelling(uses, region)
    return Candidate(
        text,
        ranked.probability,
        "dictionary" if all(use.snippet.kind == "dictionary" for use in uses) else "attested",
        tuple(
            _evidence(use.sighting, origins.get(use.snippet, "")) for use in shown[:MOST_EVIDENCE]
        ),
        pinyin=pinyin_of(text),
        region=_region(originals, region),
        sites=len(set(sites)),
        covers=_part_covered(ranking.spans, ranked.rows[0]),
        contributions=ranking.contributions(ranked.rows[0]),
    )


def _evidence(sighting: Sighting, source: str) -> Evidence:
    mention, window = sighting.mention, sighting.window
    text = mention.snippet.text
    start = max(0, min(mention.start, window.start) - _EVIDENCE_MARGIN // 2)
    end = min(len(text), max(mention.end, window.end) + _EVIDENCE_MARGIN)
    excerpt = f"{'…' * (start > 0)}{text[start:end]}{'…' * (end < len(text))}"
    return Evidence(mention.snippet.url, " ".join(excerpt.split()), source)


def _spelling(uses: Sequence[_Use], region: Region | None) -> str:
    """As the sources write it most often in the reader's script, or else converted to it."""
    script = script_of(uses[0].snippet.text)
    counts = Counter(use.spelling for use in uses)
    written = [with_chinese_shapes(spelling, script) for spelling, _ in counts.most_common()]
    native = (spelling for spelling in written if suits(spelling, region or "cn"))
    return next(native, None) or in_script_of(written[0], region)


def _region(uses: Sequence[_Use], asked: Region | None) -> Region | None:
    votes = Counter(filter(None, (region_of(use.snippet) for use in uses)))
    # A region's press quotes the others' forms now and then.
    if asked and 4 * votes[asked] >= max(1, votes.total()):
        return asked
    return next((each for each, count in votes.items() if 2 * count > votes.total()), None)


def _parts_spelt(spans: Spans, row: int) -> set[int]:
    """The words of the name that the span spells, if it holds nothing else."""
    if spans.spelling[row] <= 0 or spans.name.islower():
        return set()
    inside = slice(spans.start[row], spans.end[row])
    return {
        word
        for word in spans.alignment.claims.owner[inside].tolist()
        if word >= 0
        and spans.words[word] not in PARTICLES
        and spans.alignment.sounds[word][:, inside].max() > 0
    }


def _part_covered(spans: Spans, row: int) -> Literal["surname", "given name"] | None:
    parts = [number for number, word in enumerate(spans.words) if word not in PARTICLES]
    owners = set(spans.alignment.claims.owner[spans.start[row] : spans.end[row]].tolist())
    spelt = _parts_spelt(spans, row)
    if len(parts) < 2 or "·" in spans.forms[spans.form[row]] or spelt != owners.intersection(parts):
        return None
    return "surname" if spelt == {parts[-1]} else "given name" if spelt == {parts[0]} else None
