"""Planting drift in NTREX, and breaches in Wesnoth and Pro Git, for `check` to find."""

import random
import re
from collections import defaultdict
from dataclasses import replace
from pathlib import Path

from shipped import MODELS
from termmine import transliterate
from termmine.evaluation.data import read_rows
from termmine.lang.folding import fold_chinese
from termmine.lexicon.rulings import Ruling
from termmine.parallel.checks.breaches import BreachFinder
from termmine.parallel.checks.checking import check_translation
from termmine.parallel.checks.drift import spelling_key
from termmine.parallel.checks.mentions import RulingFinder
from termmine.parallel.concordance import Concordance
from termmine.parallel.pairs.extraction import extract_pairs, tag_segments
from termmine.parallel.reading import read_translation

FORMS = Path(__file__).parents[2] / "fixtures" / "parallel" / "taiwan-forms.tsv"
OTHER_TERMS = FORMS.with_name("other-terms.tsv")
TRANSLATED = {"wesnoth": ["wesnoth.bitext.tsv"], "progit": ["progit.en.txt", "progit.zh.txt"]}
BREACHES = ("another form", "another entry", "Latin letters")


def plant(segments, seed):
    """Each name changes in one sentence. Its script does not, or that would give it away."""
    segments, planted = list(segments), []
    generator = random.Random(seed)
    for row in read_rows(FORMS, "english", "cn", "tw"):
        name = re.compile(rf"\b{row['english']}\b")
        rows = [
            n
            for n, each in enumerate(segments)
            if name.search(each.english) and row["cn"] in each.chinese
        ]
        n, variant = generator.choice(rows), fold_chinese(row["tw"])
        segments[n] = replace(segments[n], chinese=segments[n].chinese.replace(row["cn"], variant))
        planted.append((row["english"], variant, segments[n].id))
    return segments, planted


def planted_and_missed(segments, seed):
    """A variant is found if a finding has the name, the form and the place."""
    segments, planted = plant(segments, seed)
    findings = check_translation(segments, [], MODELS).findings
    missed = [
        (name, variant, place)
        for name, variant, place in planted
        if not any(
            spelling_key(variant) in spelling_key(usage.form)
            and place in (each.segment.id for each in usage.places)
            for finding in findings
            if name in finding.name
            for usage in finding.usages
        )
    ]
    return planted, missed


def read_translated(data, text):
    """Its segments, and its translators' own glossary."""
    folder = data / "books" / "translated"
    segments = read_translation([folder / name for name in TRANSLATED[text]], MODELS)
    name, column = {"progit": ("terms", "accepted"), "wesnoth": ("glossary", "chinese")}[text]
    rows = read_rows(folder / f"{text}.{name}.tsv", "english", column)
    return segments, [Ruling(row["english"], tuple(row[column].split("|"))) for row in rows]


def followed(rulings, segments):
    """The entries whose form the Chinese has in nine of ten of the segments that mention them."""
    finder, kept = RulingFinder(rulings), defaultdict(list)
    for each in segments:
        for ruling in finder.mentions_in(each.english):
            kept[ruling].append(any(form in each.chinese for form in ruling.forms))
    return {ruling.name for ruling, own in kept.items() if sum(own) >= 0.9 * len(own)}


def plant_breaches(segments, rulings, kind, seed):
    """Each entry is broken in one segment of its own. Returns the text and (entry, id) pairs."""
    segments, planted, generator = list(segments), [], random.Random(seed)
    finder = RulingFinder(rulings)
    mentions = [finder.mentions_in(segment.english) for segment in segments]
    for ruling in rulings:
        rows = [
            n
            for n, each in enumerate(segments)
            if ruling in mentions[n] and any(form in each.chinese for form in ruling.forms)
            if each.id not in (place for _, place in planted)
        ]
        if rows:
            n = generator.choice(rows)
            absent = [each for each in rulings if each not in mentions[n]]
            written = _breach(ruling, kind, absent, generator)
            forms = "|".join(sorted(ruling.forms, key=len, reverse=True))
            segments[n] = replace(segments[n], chinese=re.sub(forms, written, segments[n].chinese))
            planted.append((ruling.name, segments[n].id))
    return segments, planted


def _breach(ruling, kind, absent, generator):
    def is_another(form):
        return not any(own in form or form in own for own in ruling.forms)

    if kind == "Latin letters":
        return f" {ruling.name} "
    if kind == "another entry":
        return generator.choice([each.forms[0] for each in absent if is_another(each.forms[0])])
    if ruling.is_a_term:
        others = [
            form.replace(row["word"], other)
            for row in read_rows(OTHER_TERMS, "word", "others")
            for form in ruling.forms
            for other in row["others"].split()
        ]
    else:
        others = [guess.text for guess in transliterate(ruling.name, top=10).candidates]
    return generator.choice(list(filter(is_another, others)))


def reported(segments, rulings):
    """The breaches of the glossary, by entry and id."""
    pairs = extract_pairs(segments, tag_segments(segments, MODELS), MODELS)
    finder = BreachFinder(Concordance(segments, MODELS), rulings, pairs)
    return {(b.ruling.name, b.place.segment.id): b for b in finder.breaches()}


def mentions_of(rulings, segments, names):
    finder = RulingFinder(rulings)
    return sum(r.name in names for each in segments for r in finder.mentions_in(each.english))
