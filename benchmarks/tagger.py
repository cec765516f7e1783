"""The names of novels' openings, by TermMine's tagger and by the large one that taught it.

    python benchmarks/tagger.py [DATA] [--split dev]

Needs the `train` extra, and downloads the large model from Hugging Face.
"""

import argparse
import time
from collections import Counter, defaultdict
from pathlib import Path

from processes import report_targets

from termmine.evaluation.books import excerpt_scores, read_excerpts, tagged_kinds
from termmine.evaluation.report import markdown_table
from termmine.lang.sentences import split_english
from termmine.models.folder import chosen_models
from termmine.training.tagger.teacher import TEACHER, teach


def taught_kinds(excerpts):
    """Each name has the kind that the teacher gives it most often."""
    texts = [[s for p in each.paragraphs for s in split_english(p)] for each in excerpts]
    labels = teach(sentence for text in texts for sentence in text)
    for text in texts:
        votes = defaultdict(Counter)
        for sentence in text:
            for start, end, kind in labels[sentence]:
                votes[sentence[start:end]][kind] += 1
        yield {name: kinds.most_common(1)[0][0] for name, kinds in votes.items()}


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("data", nargs="?", type=Path, default=Path("../shared"))
    parser.add_argument("--split", choices=("dev", "test"), default="test")
    options = parser.parse_args()
    excerpts, rows = list(read_excerpts(options.data, options.split)), []
    for name, tagged in {
        "TermMine": (tagged_kinds(each, chosen_models()) for each in excerpts),
        TEACHER: taught_kinds(excerpts),
    }.items():
        started = time.process_time()
        rows.append((name, *excerpt_scores(excerpts, list(tagged)), time.process_time() - started))
    print(markdown_table(("tagger", "recall", "precision", "kinds", "CPU s"), rows), end="\n\n")
    targets = {"recall": 0.87, "precision": 0.75, "kinds": 0.88}
    report_targets((n, v, ">=", t) for (n, t), v in zip(targets.items(), rows[0][1:4], strict=True))


if __name__ == "__main__":
    main()
