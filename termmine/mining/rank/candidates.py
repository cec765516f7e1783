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
from termmine_adapters.protocol import Snippet

#: A name is `found` if its best form is this likely. Chosen on the dev names.
FOUND = 0.3
_WORTH_LISTING = 0.05
_CLEAR_EDGES = 0.5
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
    """The forms worth showing, likeliest first, but for two preferences among the likely ones.

    The region's own form goes first, and a whole name goes before its surname alone.
    """
    spans = ranking.spans
    first = ranking.forms[0]
    part = first.key if _part_covered(spans, first.rows[0]) else None
    listed = []
    for ranked in ranking.forms:
        if ranked.probability >= _WORTH_LISTING:
            candidate = candidate_of(ranking, ranked, origins, region)
            fit = _regional_fit(list(_uses(spans, ranked)), region) if region else 0
            if fit == 2:
                candidate = replace(candidate, region=region)
            whole = (
                part is not None
                and part in ranked.key
                and len(_parts_spelt(spans, ranked.rows[0])) > 1
            )
            likely = ranked.probability >= FOUND or (whole and ranked.local_share > _CLEAR_EDGES)
            listed.append(((fit, whole) if likely else (-1, False), candidate))
    listed.sort(key=lambda pair: pair[0], reverse=True)
    return [candidate for _, candidate in listed]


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
        region=_region(originals),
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


def _region(uses: Sequence[_Use]) -> Region | None:
    votes = Counter(filter(None, (region_of(use.snippet) for use in uses)))
    for region, count in votes.most_common(1):
        if count > votes.total() / 2:
            return region
    return None


def _regional_fit(uses: Sequence[_Use], region: Region) -> int:
    """2 if the region is known to use the form, 1 if its script is all that fits, else 0."""
    regions = [region_of(use.snippet) for use in uses]
    # A region's press quotes the others' forms now and then.
    if 4 * regions.count(region) >= max(1, len(list(filter(None, regions)))):
        return 2
    return any(
        found is None and suits(use.snippet.text, region)
        for use, found in zip(uses, regions, strict=True)
    )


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
