"""How much each region's pages use a name's rival forms, and the order that follows."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from termmine.answers import Candidate, RegionalUse
from termmine.lang.chinese import form_key
from termmine.lang.regions import REGIONS, Region
from termmine.mining.rank.candidates import FOUND
from termmine.mining.rank.sites import region_of, sites_of
from termmine.mining.search.budget import QueryBudget
from termmine_adapters.protocol import Results

_MOST_RIVALS = 3
#: A form takes the lead if the reader's region uses it this many times as much, on several pages.
_MUCH_MORE, _FEWEST_PAGES = 3, 3


async def by_use(
    candidates: Sequence[Candidate], budget: QueryBudget, region: Region | None
) -> list[Candidate]:
    rivals = _rivals(candidates)
    if len(rivals) < 2 or not budget.with_text:
        return list(candidates)
    counted = {}
    for rival in rivals:
        found = [await budget.uses(source, form_key(rival.text)) for source in budget.with_text]
        if not any(found):
            return list(candidates)
        counted[rival.text] = replace(rival, usage=_usage(list(filter(None, found))))
    ranked = [counted.get(each.text, each) for each in candidates]
    pages = {text: _pages_in(region or "cn", each) for text, each in counted.items()}
    most = max(pages, key=pages.__getitem__)
    if pages[most] >= max(_FEWEST_PAGES, _MUCH_MORE * pages[ranked[0].text]):
        ranked.sort(key=lambda each: each.text != most)
    return ranked


def _rivals(candidates: Sequence[Candidate]) -> list[Candidate]:
    """Likely forms of the whole name. One that lies inside another would be counted with it."""
    rivals: list[Candidate] = []
    for each in candidates:
        key = form_key(each.text)
        is_apart = not any(key in form_key(r.text) or form_key(r.text) in key for r in rivals)
        is_likely = each.evidence and each.probability >= FOUND and len(key) > 1
        if is_likely and is_apart and all(r.covers == each.covers for r in rivals):
            rivals.append(each)
        elif not rivals:
            break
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


def _pages_in(region: Region, candidate: Candidate) -> int:
    return sum(each.pages for each in candidate.usage if each.region == region)
