"""How much each region's pages use a name's rival forms."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from termmine.answers import Candidate, RegionalUse
from termmine.lang.chinese import form_key
from termmine.lang.regions import REGIONS, Region
from termmine.mining.choice.support import Support
from termmine.mining.rank.sites import region_of, sites_of
from termmine.mining.search.budget import QueryBudget
from termmine.mining.thresholds import FOUND
from termmine_adapters.protocol import Results

_MOST_RIVALS = 3


async def count_use(support: Sequence[Support], budget: QueryBudget) -> list[Support]:
    """Nothing, unless the name has rival forms and all of them could be counted."""
    rivals, counted = _rivals(support), []
    for rival in rivals if len(rivals) > 1 else ():
        found = [await budget.uses(source, form_key(rival.text)) for source in budget.with_text]
        if not any(found):
            return []
        counted.append(Support("use", replace(rival, usage=_usage(list(filter(None, found))))))
    return counted


def _rivals(support: Sequence[Support]) -> list[Candidate]:
    """Likely forms with evidence. One that lies inside another would be counted with it."""
    rivals: list[Candidate] = []
    likely = (s.candidate for s in support if s.candidate.probability >= FOUND)
    for each in sorted((c for c in likely if c.evidence), key=lambda c: -c.probability):
        key = form_key(each.text)
        is_apart = not any(key in form_key(r.text) or form_key(r.text) in key for r in rivals)
        if len(key) > 1 and is_apart and all(r.covers == each.covers for r in rivals):
            rivals.append(each)
    return rivals[:_MOST_RIVALS]


def _usage(found: Sequence[Results]) -> tuple[RegionalUse, ...]:
    urls: dict[Region | None, dict[str, float]] = defaultdict(dict)
    for results in found:
        # Beyond the results that were read, each region is taken to keep its share.
        scale = max((results.total or 0) / max(len(results.snippets), 1), 1) if results.more else 1
        for snippet in results.snippets:
            urls[region_of(snippet)][snippet.url] = scale
    return tuple(
        RegionalUse(
            region,
            round(sum(urls[region].values())),
            tuple(dict.fromkeys(sites_of([*urls[region]]))),
        )
        for region in (*REGIONS, None)
        if urls[region]
    )
