"""Guessing the Chinese form of whole names, from the models' guesses for their words."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from termmine.answers import Answer, Candidate, Kind, Region
from termmine.errors import InputError
from termmine.models.base import Generator, Guess, combine, reweigh
from termmine.models.registry import DEFAULT_MODEL, load_model
from termmine.models.rescoring import rescore
from termmine.text.names import clean_name, is_initial, letters_of, parse_person
from termmine.text.pinyin import pinyin_of
from termmine.text.scripts import spell_traditional
from termmine_adapters.folding import DOT, LATIN

#: How many of the syllable generator's guesses a model that only scores gets to reorder.
REORDERED = 30
#: How many of the neural model's guesses are rescored.
RESCORED = 10
#: No search goes wider than this, however many guesses are asked for.
MOST_GUESSES = 1000
#: A name of several words that starts or ends with one of these is read as a place.
_PLACE_START = re.compile(
    "san|sant[ao]|sao|sankt|la|las|le|los|el|bad|new|north|south|east|west|lake|mount|monte|rio"
    "|port|puerto|punta|fort|cape|cerro|ciudad|vill?a|grand|kota|kuala"
)
_PLACE_END = re.compile(
    "city|park|lakes?|springs|beach|heights|islands?|hills|falls|valley|district|grove|bay|point"
    "|river|creek|rapids|vista|junction|prairie|gardens|shores|ridge|harbou?r|haven|cove|town"
)

_JUNIOR_OR_SENIOR = {"jr": "小", "sr": "老"}
_SAINT = re.compile(r"(?:St\.? |St\.|Saint[ -])(?=\w)", re.IGNORECASE)
#: The number of a monarch or an heir, up to XXXIX. A lone letter is more often an initial.
_REGNAL = re.compile(r"(?<=[a-z]),? (?=[IVX]{2})(X{0,3})(IX|IV|V?I{0,3})$")
_ONES = dict(
    zip(["I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX"], "一二三四五六七八九", strict=True)
)
_TENS = ("", "十", "二十", "三十")
_PINYIN = "(?:(?:[zcs]h|[bpmfdtnlgkhjqxrzcsyw])[aeiou]{1,3}(?:ng?)?)"
#: A short surname before a given name like Ching-te, or a common one before pinyin.
_CHINESE_NAME = re.compile(
    "[A-Z][a-z]{1,5} [A-Z][a-z]{0,5}-[a-z]{1,6}|(?i:(?:wang|li|zhang|liu|chen|yang|huang|zhao|wu"
    f"|zhou|xu|zhu|hu|guo|gao|luo|zheng|liang|xie|tang|deng|feng|jiang|mao|xi) {_PINYIN}{{1,2}})"
)
_HYPHEN = re.compile("[-\u2010-\u2015]")
_LETTER = f"[{LATIN}]"
#: Latin letters with any apostrophes, stops and spaces among them; or anything else readable.
_RUN = re.compile(rf"({_LETTER}(?:[{LATIN}'’ʻʼ. ]*{_LETTER})?)|((?:(?![{LATIN}ʻʼ])[^\W_]|&)+)")


@dataclass(frozen=True, slots=True)
class _Piece:
    """Part of a name: a word to spell, or text that stays as it is."""

    text: str
    spelt: bool = False


def transliterate(
    names: Iterable[str],
    *,
    region: Region | None = None,
    kind: Kind | None = None,
    top: int = 5,
    model: str = DEFAULT_MODEL,
) -> list[Answer]:
    """An answer for each name, whose candidates are all guesses. Many at once is much faster.

    A name that cannot be one gets the status "error", with the reason.
    """
    answers = list(map(_unanswered, names))
    plans = [[] if each.status == "error" else _pieces(each.name, kind) for each in answers]
    words = list(dict.fromkeys(piece.text for plan in plans for piece in plan if piece.spelt))
    top = min(top, MOST_GUESSES)
    guesses = dict(zip(words, _guess(model, words, top, region, kind), strict=True))
    return [
        replace(answer, candidates=tuple(_candidate(g, region) for g in _join(plan, guesses, top)))
        for answer, plan in zip(answers, plans, strict=True)
    ]


def _unanswered(name: str) -> Answer:
    try:
        return Answer(clean_name(name), "not_found")
    except InputError as error:
        return Answer(name, "error", reason=str(error))


def _pieces(name: str, kind: Kind | None) -> list[_Piece]:
    """A person's names are spelt one by one, with dots between; a place is spelt as one word."""
    if saint := _SAINT.match(name):
        return [_Piece("圣"), *_pieces(name[saint.end() :], kind)]
    if regnal := _REGNAL.search(name):
        number = _TENS[len(regnal[1])] + _ONES.get(regnal[2], "")
        return [*_pieces(name[: regnal.start()], kind), _Piece(f"{number}世")]
    if _CHINESE_NAME.fullmatch(name):
        return [_Piece(letters_of(word), spelt=True) for word in name.split()]
    words = [letters_of(word) for word in name.split()]
    marked = _PLACE_START.fullmatch(words[0]) or _PLACE_END.fullmatch(words[-1])
    if kind == "place" or (kind is None and len(words) > 1 and marked):
        return _runs(_HYPHEN.sub("", name))
    person = parse_person(name)
    parts = (_hyphenated(part) for part in (*person.given, person.surname))
    return [
        _Piece(_JUNIOR_OR_SENIOR.get(letters_of(person.generation), "")),
        *_separated(parts, DOT),
    ]


def _hyphenated(part: str) -> list[_Piece]:
    return _separated(map(_runs, _HYPHEN.split(part)), "-")


def _runs(text: str) -> list[_Piece]:
    """Chinese text keeps initials and numbers as they are: J·K·罗琳."""
    return [
        _Piece(letters_of(word), spelt=True)
        if letters_of(word) and not is_initial(word)
        else _Piece(other or word.upper())
        for word, other in _RUN.findall(text)
    ]


def _separated(groups: Iterable[list[_Piece]], separator: str) -> list[_Piece]:
    return [piece for group in groups if group for piece in (_Piece(separator), *group)][1:]


def _guess(
    name: str, words: Sequence[str], top: int, region: Region | None, kind: Kind | None
) -> list[list[Guess]]:
    model = load_model(name)
    if name == "neural" and region is None and words:
        return rescore(words, load_model("neural").guess(words, top=max(top, RESCORED), kind=kind))
    if isinstance(model, Generator):
        return model.guess(words, top=top, region=region, kind=kind)
    reordered = []
    proposed = load_model("syllable").guess(words, top=max(top, REORDERED))
    for word, guesses in zip(words, proposed, strict=True):
        scores = model.sharpness * model.score(word, [guess.text for guess in guesses])
        reordered.append(reweigh(guesses, scores + np.log([each.probability for each in guesses])))
    return reordered


def _join(pieces: Sequence[_Piece], guesses: dict[str, list[Guess]], top: int) -> list[Guess]:
    options = (guesses[each.text] if each.spelt else [Guess(each.text, 1.0)] for each in pieces)
    return [guess for guess in combine(options, top) if guess.text]


def _candidate(guess: Guess, region: Region | None) -> Candidate:
    text = spell_traditional(guess.text, region) if region in ("tw", "hk") else guess.text
    return Candidate(text, guess.probability, "generated", pinyin=pinyin_of(guess.text))
