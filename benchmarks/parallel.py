"""How well `align` pairs names and `check` finds drift, with eflomal beside them.

Usage: python benchmarks/parallel.py [DATA] [--half dev]
"""

import argparse
import random
import sys
import tempfile
import time
from collections import Counter
from functools import partial
from itertools import pairwise
from pathlib import Path
from statistics import fmean

from aligner import eflomal_pairs
from processes import report_targets

sys.path.insert(0, str(Path(__file__).parent.parent / "tests"))
sys.path.insert(0, str(Path(__file__).parent.parent / "tests" / "parallel"))

from planting import planted_and_missed

from gate.pairs import bare, forms_given, kept_latin_paired
from termmine.evaluation.parallel import read_gold_sentences
from termmine.evaluation.report import markdown_table
from termmine.formats.bitexts.segments import Segment
from termmine.lang.chinese import form_key
from termmine.models.folder import chosen_models
from termmine.parallel.checks.checking import check_translation
from termmine.parallel.pairs.extraction import Pair, extract_pairs, tag_given_names, tag_segments
from termmine.parallel.pairs.paper import extract_by_paper
from termmine.parallel.reading import read_translation

MODELS = chosen_models()
DROPPED = 0.05


class Gold:
    """One half of the gold text. The systems always read the whole text."""

    def __init__(self, sentences, half):
        self.sentences = [sentence for sentence in sentences if sentence.half == half]

    def right(self, pairs, kind=None):
        answers = forms_given(self.sentences, pairs, kind)
        return sum(given == gold for given, gold in answers) / len(answers)

    def characters(self, pairs, kind):
        """Precision and recall."""
        answers = forms_given(self.sentences, pairs, kind)
        shared = sum((Counter(given) & Counter(gold)).total() for given, gold in answers)
        return [shared / sum(len(answer[side]) for answer in answers) for side in (0, 1)]

    def marked(self, pairs):
        """Of the pairs for marked people and places, the share whose Chinese is marked so too."""
        by_id = {sentence.id: sentence for sentence in self.sentences}

        def named(names, normal):
            return {normal(name) for name, tag in names.items() if tag != "ORG"}

        anywhere = set().union(*(named(s.chinese_names, form_key) for s in self.sentences))
        outcomes = [
            (form_key(pair.chinese), named(sentence.chinese_names, form_key))
            for pair in pairs
            if (sentence := by_id.get(pair.segment.id))
            and bare(pair.english) in named(sentence.english_names, bare)
        ]
        return [
            sum(form in there for form, there in outcomes) / len(outcomes),
            sum(form in anywhere for form, _ in outcomes) / len(outcomes),
            sum(any(form in name for name in there) for form, there in outcomes) / len(outcomes),
        ]


def from_documents(english, chinese):
    """Pairs from two files that have no sentence or paragraph breaks."""
    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder, "english.txt"), Path(folder, "chinese.txt")]
        paths[0].write_text(" ".join(english), "utf-8")
        paths[1].write_text("".join(chinese), "utf-8")
        segments = read_translation(paths, MODELS)
    return extract_pairs(segments, tag_segments(segments, MODELS), MODELS)


def traced_to(sentences, pairs):
    """The pairs under the ids of the sentences that their English came from."""
    return [
        Pair(Segment(sentence.id, "", ""), pair.english, pair.chinese, pair.probability)
        for sentence in sentences
        if sentence.gold
        for pair in pairs
        if pair.segment.english.strip('"“”') in sentence.english
        or sentence.english.strip('"“”') in pair.segment.english
    ]


class Bench:
    def __init__(self, data, half):
        self.half = half
        self.sentences = read_gold_sentences(data)
        self.gold = Gold(self.sentences, half)
        self.segments = read_translation([data / "parallel" / "pud.bitext.tsv"], MODELS)
        self.news = read_translation([data / "parallel" / "ntrex.cn.bitext.tsv"], MODELS)
        self.tagged = tag_segments(self.segments, MODELS)
        self.pairs = extract_pairs(self.segments, self.tagged, MODELS)
        self.targets = []

    def target(self, *measure):
        self.targets.append(measure)

    def given_names(self):
        tagged = [tag_given_names(each.english, each.gold) for each in self.sentences]
        systems = {
            "unit model alone": partial(extract_by_paper, known=False, trim=False),
            "with known translations (R1)": partial(extract_by_paper, trim=False),
            "with trimming (R2)": partial(extract_by_paper, known=False),
            "with both (`--method unit`)": extract_by_paper,
            "default": extract_pairs,
        }
        rows = []
        for name, extract in systems.items():
            pairs = extract(self.segments, tagged, MODELS)
            rows.append([name])
            for kind in ("person", "place"):
                rows[-1] += [self.gold.right(pairs, kind), *self.gold.characters(pairs, kind)]
        self.target("people, given the name", rows[-1][1], ">=", 0.88)
        measures = ("words", "character P", "character R")
        return ["", *(f"{kind}: {m}" for kind in ("people", "places") for m in measures)], rows

    def raw_sentences(self):
        dev = Gold(self.sentences, "dev")
        systems = {
            "default": self.pairs,
            "`--method unit`": extract_by_paper(self.segments, self.tagged, MODELS),
        }
        for name, split in (("characters", list), ("words", MODELS.segmenter.segment)):
            joins = eflomal_pairs(self.segments, self.tagged, split)
            systems[f"eflomal on {name}"] = [p for p in max(joins, key=dev.right) if p.chinese]
        rows = [
            [
                name,
                *(self.gold.right(pairs, kind) for kind in ("person", "place")),
                *self.gold.marked(pairs),
                kept_latin_paired(self.sentences, pairs),
            ]
            for name, pairs in systems.items()
        ]
        _, people, places, marked, *_, latin = rows[0]
        self.target("people, from raw sentences", people, ">=", 0.85)
        self.target("places, from raw sentences", places, ">=", 0.75)
        lead = min(rows[0][column] - row[column] for row in rows[2:] for column in (1, 2))
        self.target("least lead over eflomal", lead, ">=", 0.001)
        self.target("Chinese side marked in its sentence", marked, ">=", 0.9)
        self.target("names left in Latin letters but paired", latin, "<=", 2)
        return [
            "",
            "people",
            "places",
            "marked there",
            "marked anywhere",
            "within a mark",
            "Latin paired",
        ], rows

    def unaligned(self):
        rows = []
        for seed, side in enumerate(("Chinese", "English")):
            count = round(DROPPED * len(self.sentences))
            dropped = {each.id for each in random.Random(seed).sample(self.sentences, count)}
            kept = [each for each in self.sentences if each.id not in dropped]
            english, chinese = (
                (self.sentences, kept) if side == "Chinese" else (kept, self.sentences)
            )
            pairs = from_documents([s.english for s in english], [s.chinese for s in chinese])
            gold = Gold(kept, self.half)
            before, after = gold.right(self.pairs), gold.right(traced_to(gold.sentences, pairs))
            rows.append([side, before, after])
        loss = 100 * max(before - after for _, before, after in rows)
        self.target("points lost without alignment", loss, "<=", 3)
        return ["5% dropped from", "aligned", "unaligned"], rows

    def calibration(self):
        by_id = {sentence.id: sentence for sentence in self.gold.sentences}
        judged = [
            (pair.probability, right)
            for pair in self.pairs
            if pair.segment.id in by_id
            and (right := by_id[pair.segment.id].bears_out(pair)) is not None
        ]
        rows = []
        for floor, ceiling in pairwise((0, 0.9, 0.99, 2)):
            if own := [each for each in judged if floor <= each[0] < ceiling]:
                rows.append([str(floor), len(own), *map(fmean, zip(*own, strict=True))])
        return ["from", "pairs", "mean probability", "right"], rows

    def growth(self):
        def seconds(segments):
            started = time.process_time()
            from_documents([s.english for s in segments], [s.chinese for s in segments])
            return time.process_time() - started

        size = len(self.news) // 10
        tenth = sum(seconds(self.news[n * size : (n + 1) * size]) for n in range(10)) / 10
        whole = seconds(self.news[: 10 * size])
        self.target("time for ten times the text", whole / tenth, "<=", 12)
        return ["sentences", "CPU seconds"], [[size, tenth], [10 * size, whole]]

    def drift(self):
        untouched = check_translation(self.news, [], MODELS).findings
        planted, missed = planted_and_missed(self.news, seed=1)
        found = 1 - len(missed) / len(planted)
        self.target("planted variants found", found, ">=", 0.9)
        row = [len(planted), len(planted) - len(missed), ", ".join(name for name, *_ in missed)]
        return ["planted", "found", "missed", "findings in the untouched text"], [
            [*row, len(untouched)]
        ]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", nargs="?", type=Path, default=Path("../shared"))
    parser.add_argument("--half", choices=("dev", "test"), default="test")
    arguments = parser.parse_args()
    bench = Bench(arguments.data, arguments.half)
    for title, measure in {
        "Given the English name": bench.given_names,
        "From raw sentences": bench.raw_sentences,
        "Calibration": bench.calibration,
        "Without sentence breaks": bench.unaligned,
        "Growth": bench.growth,
        "Drift": bench.drift,
    }.items():
        print(f"## {title}\n\n{markdown_table(*measure())}\n", flush=True)
    print("## Targets\n")
    report_targets(bench.targets)


if __name__ == "__main__":
    main()
