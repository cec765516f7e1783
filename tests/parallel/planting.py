"""Planting Taiwan's forms in the mainland translation of NTREX, for `check` to find."""

import random
import re
from dataclasses import replace
from pathlib import Path

from shipped import MODELS
from termmine.evaluation.data import read_rows
from termmine.lang.folding import fold_chinese
from termmine.parallel.drift import find_drift, spelling_key
from termmine.parallel.extraction import extract_pairs, tag_segments

FORMS = Path(__file__).parents[2] / "fixtures" / "parallel" / "taiwan-forms.tsv"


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
    findings = find_drift(
        extract_pairs(segments, tag_segments(segments, MODELS), MODELS), MODELS.vocabulary
    )
    missed = [
        (name, variant, place)
        for name, variant, place in planted
        if not any(
            spelling_key(variant) in spelling_key(usage.form)
            and place in (segment.id for segment in usage.places)
            for finding in findings
            if name in finding.name
            for usage in finding.usages
        )
    ]
    return planted, missed
