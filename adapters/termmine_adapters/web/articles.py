"""What the wikis and Wikidata said about one name, and the entries that come of it.

An article is a plain dict of the pieces of their replies, so that it is cached and recorded whole:
the `english` page, the `chinese` page that it links to, and its Wikidata `entity`.
"""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from typing import Any

from termmine.lang.chinese import form_key, has_han
from termmine.lang.descriptions import kind_described
from termmine.lang.glosses import QUALIFIER
from termmine.lang.names import compact_key
from termmine.lang.regions import REGIONS, Region
from termmine.lang.scripts import to_simplified
from termmine_adapters.corpus.variants import title_rules
from termmine_adapters.protocol import SourceEntry
from termmine_adapters.wikidata import Item

Page = Mapping[str, Any]
Article = dict[str, Any]


def pages_by_title(query: Mapping[str, Any], titles: list[str]) -> dict[str, Page]:
    """The page that each title leads to, unless that is only a section of one."""
    pages = {page["title"]: page for page in query.get("pages", ())}
    steps = {
        step["from"]: step
        for kind in ("normalized", "converted", "redirects")
        for step in query.get(kind, ())
    }
    found = {}
    for asked in titles:
        title, seen = asked, set()
        while title in steps and title not in seen:
            seen.add(title)
            title = steps[title]["to"]
        is_part = any(steps[each].get("tofragment") for each in seen)
        if title in pages and not (is_part or pages[title].get("invalid")):
            found[asked] = pages[title]
    return found


def is_about_one_thing(page: Page) -> bool:
    is_article = page.get("ns", 0) == 0 and not page.get("missing")
    return is_article and "disambiguation" not in page.get("pageprops", {})


def linked_title(page: Page) -> str | None:
    """A link to a section is about only a part of the other page."""
    titles = (link["title"] for link in page.get("langlinks", ()))
    return next((title for title in titles if "#" not in title), None)


def entries_of(name: str, article: Article, url_of: Callable[[str], str]) -> Iterator[SourceEntry]:
    if not (page := article.get("english")):
        return
    item = Item.of(article["entity"]) if article.get("entity") else None
    if item and not item.is_a_thing:
        return
    english = QUALIFIER.sub("", page["title"])
    description = (item and item.description) or page.get("pageprops", {}).get("wikibase-shortdesc")
    note = f"{page['title'].removeprefix(english).strip()} {description or ''}".strip()
    # A wiki gives every title a capital.
    english = name if name[:1].upper() + name[1:] == english else english
    base = SourceEntry(
        english,
        "",
        item.url if item else "",
        note,
        kind="link",
        names_a=kind_described(description or note),
        redirected_from=name if compact_key(name) != compact_key(english) else "",
    )
    entries = [*_from_the_title(article.get("chinese"), base, url_of), *_from_labels(item, base)]
    entries = [entry for entry in entries if has_han(entry.chinese)]
    regional = {form_key(e.chinese) for e in entries if e.region and e.kind == "link"}
    for entry in entries:
        # Where regions differ, a form that one of them has is that region's, not everybody's.
        if entry.region or len(regional) < 2 or form_key(entry.chinese) not in regional:
            yield entry


def _from_the_title(
    page: Page | None, base: SourceEntry, url_of: Callable[[str], str]
) -> Iterator[SourceEntry]:
    if not page:
        return
    base, title = replace(base, url=url_of(page["title"])), _bare(page["title"])
    converted = {code: _bare(text) for code, text in page.get("varianttitles", {}).items()}
    yield replace(
        base,
        chinese=converted.get("zh-hans") or to_simplified(title),
        traditional=converted.get("zh-hant", ""),
    )
    by_table: dict[Region, str] = {
        r: converted[f"zh-{r}"] for r in REGIONS if f"zh-{r}" in converted
    }
    # The wiki's general tables know some regions' words. Otherwise they only change the script.
    by_table = by_table if len(set(map(form_key, by_table.values()))) > 1 else {}
    revisions = page.get("revisions") or [{}]
    wikitext = revisions[0].get("slots", {}).get("main", {}).get("content", "")
    for region, form in (by_table | title_rules(title, wikitext)).items():
        yield replace(base, chinese=_bare(form), region=region)


def _from_labels(item: Item | None, base: SourceEntry) -> Iterator[SourceEntry]:
    for label in item.chinese if item else ():
        entry = replace(base, chinese=_bare(label.text), region=label.region)
        yield replace(entry, kind="alias") if label.is_alias else entry


def _bare(title: str) -> str:
    """A wiki sets its own qualifier off with a space, which a name's brackets lack."""
    return QUALIFIER.sub("", title) if " (" in title else title
