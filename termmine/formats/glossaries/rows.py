"""A glossary's rows, and what people write in a cell besides one form."""

import re
from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from termmine.formats.reading import report
from termmine.lang.chinese import has_han, is_chinese, with_one_dot
from termmine.lang.folding import LATIN_LETTER, fold
from termmine.lang.language_tags import LanguageTag
from termmine.lang.names import initials_of, letters_of
from termmine.lang.word_lists import paired

_MARKS = paired("glossary_marks", "means")
_NOTE = re.compile(
    r"\s*(?:[(（【\[〔]([^()（）]*)[)）】\]〕]|(?:\s#|//|\s[-–]\s|——)(.*)|\t(.*)|[?？*]+$)"
)
_SLASH = re.compile(r"\s*[/／|｜]\s*")
_STOP = re.compile(r"\s*(?:[;；、,，]|\s或\s|(?<=..)或(?=..)|\sor\s)\s*")
#: A name with these may well have brackets or stops in its one form.
_PUNCTUATED = re.compile(r"[^\w\s.'’-]|\b(?:and|or)\b")


class GlossaryRow(NamedTuple):
    """One name of a glossary, with its form and what else the row says of it."""

    name: str
    form: str
    language: LanguageTag = LanguageTag()
    is_rejected: bool = False
    #: Whether its status says not to use the form. The name itself may have another row.
    is_unwanted: bool = False
    alternatives: tuple[str, ...] = ()
    #: The forms that the glossary gives for the name and says not to use.
    forbidden: tuple[str, ...] = ()
    note: str = ""
    #: Whether its file has a field for the one form, so that nothing is to be read into it.
    is_exact: bool = False


def status_of(text: str) -> str:
    """What glossary_marks.tsv says of it. TBX writes “deprecatedTerm-admn-sts”."""
    key = "".join(filter(str.isalpha, fold(text[:40])))
    return _MARKS.get(key.removesuffix("admnsts").removesuffix("term"), "")


def usable_rows(rows: Iterable[GlossaryRow], name: object) -> list[GlossaryRow]:
    """With English first and one form each. The others are counted and reported."""
    usable, told = [], defaultdict[str, list[str]](list)
    unwanted = defaultdict[str, list[str]](list)
    for row in rows:
        if has_han(row.name) and not has_han(row.form):
            row = row._replace(name=row.form, form=row.name)
        tidy = row if row.is_exact else _with_one_form(row)
        if (tidy.is_unwanted or tidy.is_rejected) and has_han(tidy.form):
            unwanted[tidy.name].append(tidy.form)
        if problem := _problem_of(tidy):
            told[f"skipped rows {problem}"].append(f"{row.name} {row.form}")
            continue
        if tidy.alternatives != row.alternatives:
            told["took the first of several forms"].append(f"{row.name} {row.form}")
        if tidy.note != row.note:
            told["kept a note apart from its form"].append(f"{row.name} {row.form}")
        usable.append(tidy)
    for what, examples in told.items():
        report(name, what, examples)
    wanted = {(row.name, row.language) for row in usable if not row.is_rejected}
    return [
        row._replace(forbidden=(*row.forbidden, *unwanted.get(row.name, ())))
        for row in usable
        # Beside an accepted row, a rejected one is about its form and not about the name.
        if not (row.is_rejected and (row.name, row.language) in wanted)
    ]


def _problem_of(row: GlossaryRow) -> str:
    if not LATIN_LETTER.search(row.name) or has_han(row.name):
        return "with no English name"
    if row.language.language not in ("", "zh"):
        return "for other languages"
    if row.is_unwanted:
        return "marked as not to be used"
    if row.is_rejected or _stays_latin(row):
        return ""
    if not any(map(str.isalpha, row.form)) or status_of(row.form) == "placeholder":
        return "with no form yet"
    return "" if row.is_exact or is_chinese(row.form) else "whose form is not Chinese"


def _stays_latin(row: GlossaryRow) -> bool:
    """GitHub as GitHub, and the World Health Organization as WHO."""
    letters = "" if has_han(row.form) else letters_of(row.form)
    return bool(letters) and letters in (letters_of(row.name), initials_of(row.name))


def _with_one_form(row: GlossaryRow) -> GlossaryRow:
    form, notes = row.form, [row.note]
    is_punctuated = _PUNCTUATED.search(row.name)
    if not is_punctuated and (bare := _NOTE.sub("", form)):
        notes += ["".join(note) for note in _NOTE.findall(form)]
        form = bare
    forms = [form]
    if "/" not in row.name:
        forms = _split(forms, _SLASH)
    if not is_punctuated and _has_alternatives(row.name, form):
        forms = _split(forms, _STOP)
    first, *others = (with_one_dot(each) if has_han(each) else each for each in forms)
    note = "; ".join(filter(None, map(str.strip, notes)))
    return row._replace(form=first, alternatives=tuple(others), note=note)


def _split(forms: list[str], mark: re.Pattern[str]) -> list[str]:
    pieces = [piece for form in forms for piece in mark.split(form) if piece]
    return pieces if pieces and has_han(pieces[0]) else forms


def _has_alternatives(name: str, form: str) -> bool:
    """A comma may also be part of one title, as in 再见，列宁."""
    first, *others = re.split("[,，]", form)
    return " " not in name or not others or not set(first).isdisjoint(others[0])
