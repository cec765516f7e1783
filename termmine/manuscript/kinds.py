"""The tagger of kinds: what a name is, from its words and from every place where it stands.

It is a log-linear choice among `KINDS`, or none of them for what is no name.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from math import exp, log, log1p, sqrt

from termmine.lang.class_nouns import INSTITUTION_NOUNS, PLACE_ENDINGS
from termmine.lang.names import is_acronym, letters_of
from termmine.lang.romanisation import could_be_romanised
from termmine.lang.word_lists import paired
from termmine.manuscript.occurrences import Occurrence, Occurrences
from termmine.models.folder import Models
from termmine.models.words.profiles import Profile
from termmine.models.words.spellings import ROLES

KINDS = ("person", "place", "organisation", "other")
_CUES = paired("cues", "shows")
_KIND_WORDS = paired("kind_words", "kind")
_MOST_READ = 60
_SUREST = 0.95
#: A large value frees a weight from the prior, so that a few texts settle a name that recurs.
_ITSELF = 4
_STRONG_CUES = ("titled", "speaks", "located", "the", "after='s", "before=to", "before=from")

Features = dict[str, float]


def share_of(cue: str, features: Features) -> float:
    """Of a name's occurrences. Its features are the roots of such shares."""
    return features.get(cue, 0) ** 2


def chances_of(features: Features, weights: Mapping[str, float]) -> dict[str, float]:
    """What the kinds leave is the chance that it is no name."""
    odds = {
        kind: exp(sum(weights.get(f"{kind} {name}", 0) * value for name, value in features.items()))
        for kind in KINDS
    }
    return {kind: each / (1 + sum(odds.values())) for kind, each in odds.items()}


def features_by_name(found: Occurrences, models: Models) -> dict[str, Features]:
    cues = {key: _cue_shares(own) for key, own in found.by_name.items()}
    relatives = defaultdict(list)
    for key in cues:
        if len(words := key.split()) > 1:
            for word, place in ((words[0], "first"), (words[-1], "last")):
                if word in cues:
                    relatives[key].append((f"its_{place}_word", word))
                    relatives[word].append((f"{place}_word_of", key))
    features = {}
    for key, own in found.by_name.items():
        features[key] = cues[key] | dict(_about_the_name(key, own, found, models))
        for relation, other in relatives[key]:
            seen = {cue: cues[other].get(cue, 0) for cue in ("titled", "speaks", "located", "the")}
            seen |= {"any": 1, "place_noun": other.rpartition(" ")[2] in PLACE_ENDINGS}
            if relation.endswith("_of"):
                seen["personal"] = _is_like_a_full_name(other, models) * (1 - seen["the"])
            for cue, share in seen.items():
                name = f"{relation}:{cue}"
                features[key][name] = max(features[key].get(name, 0), share)
    return features


def _is_like_a_full_name(key: str, models: Models) -> bool:
    first, *rest = key.split()
    given = models.spellings.seen_as(first, "given")
    return len(rest) < 3 and given > 2 + models.spellings.seen_as(first, "modifier")


def _cue_shares(occurrences: Sequence[Occurrence]) -> Features:
    """The root lets a cue count that only a few occurrences have."""
    read = occurrences[:: 1 + len(occurrences) // _MOST_READ]
    counts = Counter(cue for each in read for cue in _cues(each))
    shares = {cue: sqrt(count / len(read)) for cue, count in counts.items()}
    # The more often a name occurs, the more its surroundings outweigh its spelling.
    return shares | {f"{cue}*count": shares.get(cue, 0) * log(len(read)) for cue in _STRONG_CUES}


def _cues(occurrence: Occurrence) -> Iterator[str]:
    (before, earlier), (after, later) = occurrence.before, occurrence.after
    yield from (f"before={before}", f"after={after}")
    yield from (f"before={earlier}_{before}", f"after={after}_{later}")
    yield from (f"before~{before[-2:]}", f"after~{after[-2:]}")
    for side, word in (("before", before), ("after", after)):
        if word in _KIND_WORDS:
            yield f"{side}_names_a={_KIND_WORDS[word]}"
    is_first = not (before.isalnum() or before in (",", ";"))
    seen = {
        "titled": bool(occurrence.title),
        "speaks": "speech" in map(_CUES.get, (earlier if before == "the" else before, after)),
        "located": _CUES.get(before) == "place",
        "located_with_the": before == "the" and _CUES.get(earlier) == "place",
        "the": before == "the",
        "determined": _CUES.get(before) == "determiner" or before == "his",
        "after_a_place_noun": before == "of" and earlier in PLACE_ENDINGS,
        "before_a_place_noun": after in PLACE_ENDINGS,
        "before_a_pronoun": not {"female", "male"}.isdisjoint(map(_CUES.get, (after, later))),
        "first": is_first,
        "first_before_a_comma": is_first and after == ",",
        "quoted": occurrence.is_quoted,
        "quoted_as_a_work": occurrence.is_quoted and _KIND_WORDS.get(earlier) == "work",
        "in_heading": occurrence.in_heading,
        "shouted": occurrence.sentence[occurrence.start : occurrence.end].isupper(),
    }
    yield from (cue for cue, is_seen in seen.items() if is_seen)


def _about_the_name(
    key: str, own: Sequence[Occurrence], found: Occurrences, models: Models
) -> Iterator[tuple[str, float]]:
    words, vocabulary = key.split(), models.vocabulary
    length = "one" if len(words) == 1 else "several"
    yield from ((name, 1) for name in ("any", f"words={min(len(words), 4)}", f"last={words[-1]}"))
    yield from ((f"{length}~{key[-size:]}", 1) for size in (1, 2, 3, 4))
    yield from ((f"has={word}", 1) for word in words if len(words) > 1)
    yield "count", log(min(len(own), 20))
    yield f"name={key}", _ITSELF
    yield f"first={words[0]}", len(words) > 1
    likeliest = min(max(each.chance for each in own), _SUREST)
    yield "boundaries", log(likeliest / (1 - likeliest)) / 2
    yield f"{length}:always_quoted", all(each.is_quoted for each in own)
    yield f"{length}:boundaries={round(5 * likeliest)}", 1
    forms = models.proper_nouns.of(letters_of(key))
    yield f"{length}:in_dictionary", bool(forms)
    yield from ((f"chinese~{form[-1]}", 1) for form in forms)
    yield f"{length}:romanised", all(map(could_be_romanised, words))
    yield "digits", any(map(str.isdigit, key))
    yield "acronym", is_acronym(own[0].text)
    yield "ordinary_words", sum(map(vocabulary.is_ordinary, words)) / len(words)
    yield f"{length}:place_noun", words[-1] in PLACE_ENDINGS
    yield f"{length}:institution_noun", not INSTITUTION_NOUNS.isdisjoint(words)
    yield f"{length}:never_capitalised", not any(map(found.tagger.is_capitalised, words))
    for name, value in _about_its_use(models.profiles.of(key)):
        yield f"{length}:{name}", value
    ends = {"one": key} if len(words) == 1 else {"first": words[0], "last": words[-1]}
    for end, word in ends.items():
        yield f"{end}:adjective", word in vocabulary.adjectives or vocabulary.is_a_people(word)
        yield f"{end}:lower_here", found.tagger.is_also_lower_case(word)
        for role in ROLES:
            yield f"{end}:as_{role}", log1p(models.spellings.seen_as(word, role)) / 2
        if end != "one":
            yield from ((f"{end}:{n}", v) for n, v in _about_its_use(models.profiles.of(word)))


def _about_its_use(profile: Profile) -> Iterator[tuple[str, float]]:
    ratio = log((profile.lower + 1) / (profile.capital + 1))
    yield f"case={round(max(-4, min(ratio, 4)))}", 1
    yield "unknown", not any(profile)
    yield "capitals", log1p(profile.capital) / 4
    for name, count in list(profile._asdict().items())[2:]:
        yield name, 2 * sqrt(count / (profile.capital + 3))
