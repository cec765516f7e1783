"""Telling the words that have a capital but are no names."""

import re
from collections.abc import Sequence

from termmine.lang.class_nouns import PLACE_ENDINGS
from termmine.lang.word_lists import listed
from termmine.manuscript.kinds import Features, share_of
from termmine.manuscript.occurrences import Occurrence, Occurrences
from termmine.models.folder import Models
from termmine.models.words.spellings import PERSONAL

#: People in the reference lists, and occurrences in the manuscript.
_BORNE, _NOW_AND_THEN = 5, 8
_OF_A_NAME = ("titled", "speaks", "first_word_of:any", "last_word_of:any")
_OF_A_KNOWN_WORD = ("one:as_given", "one:as_surname", "one:in_dictionary")
_NUMBER = re.compile(r"(?=[IVXLC])C{0,3}(?:XC|XL|L?X{0,3})(?:IX|IV|V?I{0,3})")
#: The endings of adverbs, adjectives and abstract nouns.
_DERIVED = re.compile("...(?:ly|ive|ous|ural|ical|ing|[st]ion|ness|ity|tude|ology|ography)$")


def derives_from_a_name(key: str, features: Features, found: Occurrences, models: Models) -> bool:
    """The Miss Bennets, the Nantucketer, and a play's "Talb." before each of Talbot's lines."""
    last = key.rpartition(" ")[2]
    if last in found.by_name and found.family_of(last):
        return True
    return _is_an_inhabitant(key, features, found, models) or _is_a_speakers_label(key, found)


def _is_an_inhabitant(key: str, features: Features, found: Occurrences, models: Models) -> bool:
    is_derived = not found.by_name.keys().isdisjoint(
        {re.sub(ending, "", key) for ending in ("ers?$", "(?<=e)rs?$")} - {key}
    )
    is_counted = key.endswith("s") or share_of("determined", features) > 0.5
    return is_derived and is_counted and "titled" not in features and not _is_borne(key, models)


def _is_a_speakers_label(key: str, found: Occurrences) -> bool:
    own = found.by_name[key]
    alone = sum(o.after[0] == "." and bool(o.title or not o.before[0].isalpha()) for o in own)
    longer = (other for other in found.by_name if other.startswith(key))
    return alone > max(2, 0.9 * len(own)) and any(other[len(key) :].isalpha() for other in longer)


def has_capitals_by_position(key: str, own: Sequence[Occurrence], features: Features) -> bool:
    """A number or ordinary words that stand in headings alone, or an adverb before its comma."""
    if all(each.in_heading for each in own):
        return bool(_NUMBER.fullmatch(key.upper())) or features["ordinary_words"] > 0.5
    is_unknown = not any(map(features.get, _OF_A_KNOWN_WORD))
    is_an_opening = share_of("first_before_a_comma", features) == 1
    return key.endswith("ly") and is_an_opening and is_unknown and " " not in key


def is_no_name(key: str, own: Sequence[Occurrence], features: Features, models: Models) -> bool:
    """In a story: a people, a sentence's first word, or a common noun, as the Park is."""
    if all(each.in_heading for each in own):
        return False
    if _is_a_people(key, features, models) or _is_an_oath(key, own, models):
        return True
    if features.get("one:never_capitalised") and "speaks" not in features:
        bearers = models.spellings.seen_as(key, *PERSONAL)
        is_a_cry = not models.profiles.of(key).capital and all(map(_opens_a_speech, own))
        if is_a_cry:
            # One bearer in the lists does not make a name of a repeated cry.
            return bearers <= (1 if len(own) > 1 else 0)
        is_a_word = _DERIVED.search(key) or own[0].text.partition("-")[2].islower()
        return not bearers and bool(is_a_word or is_ordinary_word(key, models))
    is_no_brand = features.get("one:lower_here") or share_of("determined", features) >= 0.5
    is_no_brand = " " not in key and bool(is_no_brand or _DERIVED.search(key))
    if is_no_brand and is_a_plain_noun(key, len(own), features, models):
        return True
    is_common = bool(features.get("one:lower_here")) and is_ordinary_word(key, models)
    is_common = key in PLACE_ENDINGS or (is_common and "speaks" not in features)
    is_common = is_common and not features["acronym"]
    return is_common and share_of("determined", features) > 0.5


def _is_an_oath(key: str, own: Sequence[Occurrence], models: Models) -> bool:
    """An ordinary word before a unique thing, and only where a speech opens: Thank God."""
    first, _, rest = key.partition(" ")
    is_sworn_by = rest in listed("unique_things") and is_ordinary_word(first, models)
    return is_sworn_by and all(map(_opens_a_speech, own))


def _is_a_people(key: str, features: Features, models: Models) -> bool:
    """Christians, Englishmen and the Spaniard are no names."""
    stem = re.sub("(?:wo)?m[ae]n$|s$", "", key)
    if stem not in models.vocabulary.adjectives or "titled" in features:
        return False
    is_derived = stem != key and "speaks" not in features
    return not _is_borne(key, models) and (is_derived or share_of("determined", features) > 0.5)


def _opens_a_speech(occurrence: Occurrence) -> bool:
    """As dialect and cries do: Lemme, Whar."""
    return occurrence.before[0] in '"“‘' and occurrence.after[0] != "'s"


def is_a_plain_noun(key: str, count: int, features: Features, models: Models) -> bool:
    """Truth and the Press have a capital now and then, and nothing else of a name."""
    profile = models.profiles.of(key)
    acts = any(cue in features for cue in _OF_A_NAME)
    return (
        profile.lower > 3 * profile.capital + 2
        and count <= _NOW_AND_THEN
        and not (_is_borne(key, models) or acts or features["acronym"])
    )


def is_ordinary_word(word: str, models: Models) -> bool:
    profile = models.profiles.of(word)
    return models.vocabulary.is_ordinary(word) or profile.lower > 2 * profile.capital + 2


def _is_borne(key: str, models: Models) -> bool:
    return models.spellings.seen_as(key, *PERSONAL) > _BORNE
