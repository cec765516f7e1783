"""Which piece of a form stands for which word of the name, and how to put another in its place."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

from termmine.answers import Candidate, GuessPart
from termmine.lang.chinese import form_key, has_han
from termmine.lang.folding import DOT
from termmine.lang.names import name_key, parse_person
from termmine.lang.pinyin import pinyin_of

_BETWEEN_PIECES = re.compile(f"([{DOT}-])")


def words_of(name: str) -> list[str]:
    """A person's names, each of which has a piece of its own. Particles go with the surname."""
    person = parse_person(name)
    return [half for word in (*person.given, person.surname) for half in word.split("-") if half]


def lacks_given_name(name: str, form: str) -> bool:
    """Whether the form starts at the surname's particle, as 达·芬奇 does for Leonardo da Vinci."""
    is_short = len(_BETWEEN_PIECES.split(form)[::2]) <= len(words_of(name))
    return " " in parse_person(name).surname and form[1:2] == DOT and is_short


def forms_by_word(name: str, form: str) -> dict[str, str]:
    """By `name_key`. Empty unless the form has a piece for each word."""
    person, words = parse_person(name), words_of(name)
    pieces = _BETWEEN_PIECES.split(form)[::2]
    if len(pieces) > len(words) and " " in person.surname:
        # 德·包尔 is one name, though it has a dot.
        pieces[len(words) - 1 :] = [DOT.join(pieces[len(words) - 1 :])]
    elif lacks_given_name(name, form):
        return {}
    if len(pieces) != len(words) or len(words) < 2:
        return {}
    if person.generation:
        pieces[0] = pieces[0].lstrip("小老") or pieces[0]
    return dict(zip(map(name_key, words), pieces, strict=True))


def form_of_word(
    key: str, name: str, whole: Candidate, own: Sequence[Candidate]
) -> Candidate | None:
    """The piece of a name's form that stands for one word, with the evidence for the whole.

    `own` has the word's own forms, by which alone its piece of a form without dots is known.
    """
    parts = tuple(part for part in whole.parts if name_key(part.english) == key)[:1]
    piece = forms_by_word(name, whole.text).get(key) or "".join(part.chinese for part in parts)
    if whole.covers == "surname" and name_key(name).endswith(key):
        piece = whole.text
    piece = piece or next((each.text for each in own if each.text in whole.text), "")
    if not has_han(piece):
        return None
    taken = replace(
        whole, text=piece, pinyin=pinyin_of(piece), covers=None, whole=None, parts=parts
    )
    alike = (each for each in own if each.evidence and form_key(each.text) == form_key(piece))
    return next(alike, replace(taken, matched=name) if whole.evidence else taken)


def respelt(
    name: str, candidate: Candidate, parts: Sequence[GuessPart], others: Mapping[str, Sequence[str]]
) -> Candidate | None:
    """The candidate with these parts in their places, if that changes anything.

    `others` has the forms that each part may now have, for a name that is not written with dots.
    """
    text, made_of = candidate.text, {name_key(part.english): part for part in candidate.parts}
    pieces = forms_by_word(name, text)
    if not candidate.parts:
        made_of = {key: GuessPart(key, piece, "convention") for key, piece in pieces.items()}
    for part in parts:
        key = name_key(part.english)
        known = [pieces.get(key, ""), made_of[key].chinese if key in made_of else ""]
        known += sorted(others.get(key, ()), key=len, reverse=True)
        if old := next((each for each in known if each and each in text), ""):
            is_last = name_key(name).endswith(key) and text.endswith(old)
            at = len(text) - len(old) if is_last else _place_of(old, text)
            text = text[:at] + part.chinese + text[at + len(old) :]
            made_of[key] = part
    # A guess that a decision bears out is a guess no longer.
    is_borne_out = candidate.basis == "generated" and any(
        part.provenance == "decision" for part in made_of.values()
    )
    if form_key(text) == form_key(candidate.text) and not is_borne_out:
        return None
    return Candidate(
        text,
        candidate.probability,
        "generated",
        pinyin=pinyin_of(text),
        parts=tuple(_as_written(part, name) for part in made_of.values()),
    )


def _place_of(piece: str, text: str) -> int:
    """A whole piece before a part of one: the 安 of 安娜·安 is the second."""
    whole = re.search(f"(?<![^{DOT}-]){re.escape(piece)}(?![^{DOT}-])", text)
    return whole.start() if whole else text.index(piece)


def _as_written(part: GuessPart, name: str) -> GuessPart:
    written = re.search(re.escape(part.english), name, re.IGNORECASE)
    return replace(part, english=written[0]) if written else part
