"""The entry ranker: a log-linear choice among the forms that entries offer, or none of them."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from math import exp

from termmine.answers import MOST_EVIDENCE, Candidate, Contributions, Evidence
from termmine.lang.cedict import LIFE_DATES
from termmine.lang.chinese import with_one_dot
from termmine.lang.folding import DOT
from termmine.lang.names import letters_of, parse_person
from termmine.lang.pinyin import pinyin_of
from termmine.lang.regions import REGIONS, Region
from termmine.lang.scripts import in_script_of, script_for, suits, with_chinese_shapes
from termmine.mining.entries.columns import offer_columns
from termmine.mining.entries.offers import Offer, offers_for, sound_gain
from termmine.mining.thresholds import WORTH_WEIGHING
from termmine.models.folder import Models
from termmine.question import Question
from termmine_adapters.protocol import SourceEntry


def rank_entries(
    question: Question, entries: Mapping[SourceEntry, str], models: Models
) -> list[Candidate]:
    """Likeliest first. `entries` has each one's source. A form scores as its best offer does."""
    name, region = question.bare_name, question.region
    offers = list(offers_for(name, entries, models))
    if not offers:
        return []
    columns = offer_columns(question, offers, models)
    terms = [weighed(own, models.entry_weights, "entry") for own in columns]
    by_form: dict[str, list[int]] = {}
    for row in sorted(range(len(offers)), key=lambda row: -sum(terms[row].values())):
        by_form.setdefault(offers[row].key, []).append(row)
    odds = {key: exp(sum(terms[rows[0]].values())) for key, rows in by_form.items()}
    total = 1 + sum(odds.values())
    return [
        replace(
            _candidate(name, [offers[row] for row in rows], entries, region, models),
            probability=odds[key] / total,
            contributions=Contributions.of(terms[rows[0]]),
        )
        for key, rows in by_form.items()
        if odds[key] / total >= WORTH_WEIGHING
    ]


def weighed(
    columns: Mapping[str, float], weights: Mapping[str, float], owner: str
) -> dict[str, float]:
    return {f"{owner}.{name}": weights.get(name, 0) * value for name, value in columns.items()}


def _candidate(
    name: str,
    offers: Sequence[Offer],
    sources: Mapping[SourceEntry, str],
    region: Region | None,
    models: Models,
) -> Candidate:
    regions = {offer.entry.region for offer in offers}
    marked = [each for each in (region or "cn", *REGIONS) if each in regions]
    is_general = None in regions and (region or "cn") not in regions
    shown = None if is_general or not marked else marked[0]
    readers = region or shown or "cn"
    offers = sorted(
        offers,
        key=lambda offer: (
            offer.entry.region not in (None, readers),
            not suits(_headword(offer.entry, readers), readers),
        ),
    )
    best = offers[0]
    text = _headword(best.entry, readers)[best.start : best.end]
    text = with_chinese_shapes(with_one_dot(text), script_for(readers))
    if not suits(text, readers):
        text = in_script_of(text, readers)
    by_url = {offer.entry.url: offer.entry for offer in reversed(offers)}
    evidence = tuple(
        Evidence(url, _quotation(by_url[url], readers), sources[by_url[url]])
        for url in dict.fromkeys(offer.entry.url for offer in offers)
    )
    is_respelt = best.fit in ("number", "initials") or best.entry.redirected_from
    surname = parse_person(name).surname
    is_surname = surname != name and DOT not in best.key
    is_surname = is_surname and any(_is_only(surname, name, offer, models) for offer in offers)
    return Candidate(
        text,
        0,
        "attested" if any(offer.entry.kind == "link" for offer in offers) else "dictionary",
        evidence[:MOST_EVIDENCE],
        pinyin=pinyin_of(text),
        region=shown if region or len(marked) < len(REGIONS) else None,
        sites=len({offer.entry.work or offer.entry.kind for offer in offers}),
        covers="surname" if is_surname else None,
        matched=best.entry.english if is_respelt else None,
    )


def _quotation(entry: SourceEntry, region: Region) -> str:
    work = f" — {entry.work}" if entry.work else ""
    return f"{_headword(entry, region)}（{entry.english}）{work}"


def _headword(entry: SourceEntry, region: Region) -> str:
    return entry.chinese if region == "cn" else entry.traditional or entry.chinese


def _is_only(surname: str, name: str, offer: Offer, models: Models) -> bool:
    """The dictionary glosses 特朗普 as Donald Trump."""
    if not LIFE_DATES.search(offer.entry.note.partition(offer.entry.english)[2]):
        return False
    usual = models.spellings.of(letters_of(surname), "surname", "cn", strictly=True).chances
    whole, part = (sound_gain(each, offer.key, models) for each in (name, surname))
    return offer.key in usual or part > max(whole, 0)
