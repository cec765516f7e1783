"""What the entry ranker weighs about each offer."""

import re
from collections.abc import Iterable, Sequence
from math import log, log1p

from termmine.lang.cedict import LIFE_DATES
from termmine.lang.chinese import form_key
from termmine.lang.class_nouns import without_division
from termmine.lang.folding import DOT
from termmine.lang.names import is_acronym
from termmine.lang.regions import Region
from termmine.lang.scripts import suits
from termmine.lang.usage_notes import registers_in
from termmine.matching.words import ordinary_share
from termmine.mining.entries.offers import Offer, sound_gain
from termmine.models.folder import Models
from termmine.question import Question
from termmine_adapters.protocol import SourceEntry

#: The kinds of entry that come from reference lists.
LISTED = ("reference", "alias")
_OF_A_PERSON = re.compile(r"\(name\)|surname|given name|first name")
_OF_A_PLACE = re.compile(
    r"\b(?:capital|city|town|county|district|province|state|river|island|country|territory)\b"
    r"|^[A-Z][\w ]*, [A-Z]\w+$"
)
_NAME = re.compile(r"[A-Z]\w+")
#: A bracket that narrows the sense, as in "Ministry of Health (Japan)" or "earth (wire)".
_NARROWED = re.compile(r" \((?!name\)|abbr|Tw|[A-Z]+\)|(?:c\. )?\d)|, esp\. in")


def offer_columns(
    question: Question, offers: Sequence[Offer], models: Models
) -> list[dict[str, float]]:
    name, region = question.bare_name, question.readers
    use = {offer.key: use_of(offer.key, region, models) for offer in offers}
    for offer in (offer for offer in offers if offer.fit == "surname" and len(offer.key) == 1):
        use[offer.key] = max(use[offer.key], use_of(form_key(offer.entry.chinese), region, models))
    plain = [offer for offer in offers if _is_plain(offer, region)]
    most = [max((use[offer.key][n] for offer in plain), default=0) for n in (0, 1)]
    by_form = {
        key: _form_columns(name, key, offers, region, models)
        | {
            "use": own[0] / 3,
            "unused": own[0] == 0,
            "one_character_beside_a_word": len(key) == 1 and most[0] > 0,
            "use_behind_the_most": max(min(own[0] - most[0], 0), -3),
            "regional_use_behind_the_most": max(min(own[1] - most[1], 0), -3),
        }
        for key, own in use.items()
    }
    return [
        by_form[offer.key]
        | _entry_columns(question, offer, models)
        | {"loose_beside_a_plain_one": bool(plain) and offer not in plain}
        for offer in offers
    ]


def _is_plain(offer: Offer, region: Region) -> bool:
    entry = offer.entry
    is_own = entry.region in (None, region) and entry.kind != "alias"
    return offer.fit == "exact" and is_own and not registers_in(entry.note)


def use_of(key: str, region: Region, models: Models) -> tuple[float, float]:
    """Everywhere, and where the reader is. Hong Kong's pages were not counted."""
    if len(key) == 1:
        # A character is counted wherever it stands, which says nothing about it as a name.
        return 0, 0
    everywhere, mainland, taiwan = map(
        max, *map(models.frequencies.of, (key, without_division(key)))
    )
    regional = {"cn": mainland, "tw": taiwan, "hk": everywhere}[region]
    return max(everywhere, min(mainland, taiwan), (mainland + taiwan) / 2 - 1), regional


def _lists_of(entries: Iterable[SourceEntry]) -> set[str]:
    return {entry.work for entry in entries if entry.kind == "reference"}


def _form_columns(
    name: str, key: str, offers: Sequence[Offer], region: Region, models: Models
) -> dict[str, float]:
    entries = [o.entry for o in offers if without_division(o.key) == without_division(key)]
    regions = {entry.region for entry in entries if entry.kind != "standard"}
    lists = _lists_of(entries)
    standard = {entry.region for entry in entries if entry.kind == "standard"}
    is_elsewhere = region not in regions and bool(regions - {None})
    is_taiwans_for_hong_kong = is_elsewhere and region == "hk" and "tw" in regions
    has_own = any(offer.entry.region == region for offer in offers)
    gain = sound_gain(name, without_division(key), models) if not name.islower() else 0
    return {
        "any": 1,
        "length": log(len(key)),
        "has_division": key != without_division(key),
        "entries": log(max(sum(entry.kind not in LISTED for entry in entries), 1)),
        "works_agree": max(len({entry.kind for entry in entries}.difference(LISTED)) - 1, 0),
        "lists": log1p(len(lists)),
        "share_of_lists": len(lists) / max(len(_lists_of(offer.entry for offer in offers)), 1),
        "listed_use": bool(lists) * use_of(key, region, models)[0] / 3,
        "listed_sound": bool(lists) * max(-5, min(gain, 10)) / 10,
        "also_an_alias": any(entry.kind == "alias" for entry in entries),
        "own_region": region in regions,
        "other_region": is_elsewhere and not is_taiwans_for_hong_kong,
        "taiwans_for_hong_kong": is_taiwans_for_hong_kong,
        "unmarked_beside_the_regions_own": has_own and region not in regions | standard,
        "unmarked_away_from_the_mainland": region != "cn" and region not in regions | standard,
        "own_standard": region in standard,
        "other_standard": bool(standard) and region not in standard,
        "sound": max(-5, min(gain, 10)) / 10,
    }


def _entry_columns(question: Question, offer: Offer, models: Models) -> dict[str, float]:
    name, region, kind = question.bare_name, question.readers, question.kind
    entry, note = offer.entry, offer.entry.note
    english = (entry.redirected_from or entry.english).removeprefix("the ")
    rest = note.partition(entry.english)[2]
    is_person = (
        offer.fit in ("surname", "given_name")
        or LIFE_DATES.search(note)
        or _OF_A_PERSON.search(note)
    )
    seems = "person" if is_person else "place" if _OF_A_PLACE.search(note) else None
    seems = entry.names_a or seems
    is_word = english.islower() and not name.islower()
    is_ordinary = ordinary_share(name, models.vocabulary) == 1
    return {
        f"fit_{offer.fit}": 1,
        f"kind_{entry.kind}": 1,
        **{f"marked_{mark}".replace("insult", "slang"): 1 for mark in registers_in(note)},
        "one_character_word": len(offer.key) == 1 and name.islower(),
        "one_character_for_a_name": len(offer.key) == 1 and not (is_person or name.islower()),
        "one_character_surname": len(offer.key) == 1 and bool(is_person),
        "link_of_several_words": entry.kind == "link" and " " in name and offer.fit == "exact",
        "same_case": english.replace(".", "") == name.replace(".", ""),
        "word_after_the": is_word and question.is_definite,
        "person_after_the": bool(is_person) and question.is_definite,
        "use_of_a_character": english.islower()
        and len(offer.key) == 1
        and models.frequencies.of(offer.key)[0] / 3,
        "word_for_a_name": is_word and not is_ordinary,
        "word_for_a_capitalised_word": is_word and is_ordinary,
        "person_for_a_word": offer.fit in ("surname", "given_name") and is_ordinary,
        "word_for_an_acronym": is_acronym(name) and not english.isupper() and offer.fit == "exact",
        "members": offer.fit == "number" and english.istitle() and name == f"{english}s",
        "name_for_a_word": name.islower() and not english.islower(),
        "unique_thing": is_word and entry.english.startswith("the ") and is_ordinary,
        "later_sense": log(1 + entry.sense),
        "senses": log(entry.senses),
        "abbreviation": "abbr. for" in note or "abbr. of" in note,
        "has_a_shorter_form": "abbr. to" in note,
        "reworded": bool(entry.redirected_from) and entry.kind == "dictionary",
        "narrowed": _NARROWED.match(rest) is not None,
        "described": rest.startswith(","),
        "note_in_the_sentences": _is_borne_out(rest, question),
        "of_a_person": seems == "person",
        "of_a_place": seems == "place",
        "kind_agrees": kind is not None and seems == kind,
        "kind_differs": kind is not None and seems not in (None, kind),
        "not_known_as_a_person": kind == "person" and seems != "person",
        "word_for_a_kind": is_word and kind not in (None, "term"),
    } | (_list_columns(name, offer, region, is_ordinary) if entry.kind in LISTED else {})


def _is_borne_out(note: str, question: Question) -> bool:
    """Whether the note has a name that the document has too: Hong Kong, for its ministry."""
    around = " ".join([question.sentences, *question.neighbours])
    return any(name in around and name not in question.name for name in _NAME.findall(note))


def _list_columns(name: str, offer: Offer, region: Region, is_ordinary: bool) -> dict[str, float]:
    """A list has a row for whatever bears the name, which is often not what a text means."""
    entry, words = offer.entry, len(name.split())
    parts = offer.key.count(DOT) + 1
    return {
        "senses": 0,
        "listed_rivals": log(entry.senses),
        "listed_one_word": words == 1,
        "listed_ordinary_words": is_ordinary and not name.islower(),
        "listed_acronym": is_acronym(name),
        "listed_with_a_qualifier": entry.note.startswith("("),
        "listed_with_more_parts": parts > words,
        "listed_part_for_part": parts == words > 1,
        "listed_in_the_other_script": not suits(entry.chinese, region),
        "listed_for_the_region": entry.region == region,
        "listed_work": entry.names_a == "work",
    }
