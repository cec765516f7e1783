"""How well `check` holds a text to its glossary, and `align --terms` beside eflomal.

Usage: python benchmarks/glossaries.py [DATA]
"""

import argparse
import re
import sys
from collections import Counter, defaultdict
from pathlib import Path

from aligner import eflomal_pairs
from processes import report_targets

sys.path.insert(0, str(Path(__file__).parent.parent / "tests"))
sys.path.insert(0, str(Path(__file__).parent.parent / "tests" / "parallel"))

import planting

from termmine.evaluation.report import markdown_table
from termmine.manuscript.tagging import TaggedName
from termmine.models.folder import chosen_models
from termmine.parallel.checks.mentions import RulingFinder
from termmine.parallel.concordance import Concordance
from termmine.parallel.terms import TermMiner

MODELS = chosen_models()
#: The thresholds were chosen on seeds 0 to 4.
SEEDS = range(10, 15)


def breaches(data, targets):
    rows = []
    for text in planting.TRANSLATED:
        segments, whole = planting.read_translated(data, text)
        kept = planting.followed(whole, segments)
        untouched = planting.reported(segments, whole)
        outcomes = [
            (kind, name, (name, place) in found)
            for kind in planting.BREACHES
            for seed in SEEDS
            for broken, planted in [planting.plant_breaches(segments, whole, kind, seed)]
            for found in [planting.reported(broken, whole)]
            for name, place in planted
        ]
        for label, names in (("followed", kept), ("all", {ruling.name for ruling in whole})):
            own = [(kind, is_found) for kind, name, is_found in outcomes if name in names]
            shares = [
                sum(found for each, found in own if kind in (None, each))
                / sum(kind in (None, each) for each, _ in own)
                for kind in (None, *planting.BREACHES)
            ]
            count = planting.mentions_of(whole, segments, names)
            raised = sum(name in names for name, _ in untouched) / count
            rows.append([f"{text}, {label}", len(names), len(own), *shares, count, raised])
            if label == "followed":
                targets.append((f"{text}: planted breaches reported", shares[0], ">=", 0.95))
                targets.append((f"{text}: untouched mentions reported", raised, "<=", 0.02))
    columns = ["entries", "planted", "reported", *planting.BREACHES]
    return ["", *columns, "untouched mentions", "reported"], rows


def eflomal_forms(segments, rulings, split):
    """It is told the terms. Each gets the string that it is most often linked to."""
    finder = RulingFinder(rulings)
    tagged = [
        [
            TaggedName(ruling.name, *re.search(re.escape(own[0].text), each.english).span())
            for ruling, own in finder.mentions_in(each.english).items()
        ]
        for each in segments
    ]
    for pairs in eflomal_pairs(segments, tagged, split):
        forms = defaultdict(Counter)
        for pair in (each for each in pairs if each.chinese):
            forms[pair.english][pair.chinese] += 1
        yield {term: own.most_common(1)[0][0] for term, own in forms.items()}


def terms(data, targets):
    segments, key = planting.read_translated(data, "progit")

    def right(forms):
        return sum(forms.get(ruling.name) in ruling.forms for ruling in key) / len(key)

    mined = {term.english: term.form for term in TermMiner(Concordance(segments, MODELS)).terms()}
    rows = [["`align --terms`", len(mined), right(mined)]]
    for name, split in (("characters", list), ("words", MODELS.segmenter.segment)):
        best = max(map(right, eflomal_forms(segments, key, split)))
        rows.append([f"eflomal on {name}, told the terms", len(key), best])
    targets.append(("terms mined", len(mined), "<=", 300))
    targets.append(("of the translators' terms", right(mined), ">=", 0.7))
    return ["", "terms", "of the key, with an accepted form"], rows


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", nargs="?", type=Path, default=Path("../shared"))
    data, targets = parser.parse_args().data, []
    for title, measure in {"Breaches": breaches, "Terms": terms}.items():
        print(f"## {title}\n\n{markdown_table(*measure(data, targets))}\n", flush=True)
    print("## Targets\n")
    report_targets(targets)


if __name__ == "__main__":
    main()
