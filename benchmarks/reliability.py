"""Draws the reliability plot from the calibration table that `termmine evaluate` prints.

    python benchmarks/reliability.py docs/results/find.md docs/images/reliability.png

Needs the `bench` extra.
"""

import re
import sys
from pathlib import Path

import matplotlib.pyplot as plt

from termmine.evaluation.outcomes import margin

ROW = re.compile(r"^\| 0\.\d \| (\d+) \| ([\d.]+) \| ([\d.]+) \|$", re.MULTILINE)


def main(report, image):
    section = Path(report).read_text("utf-8").partition("## Calibration")[2].partition("#")[0]
    rows = [tuple(map(float, row)) for row in ROW.findall(section)]
    figure, axes = plt.subplots(figsize=(5, 4), layout="constrained")
    axes.plot([0, 1], [0, 1], linestyle="--", color="grey", label="perfectly calibrated")
    _, claimed, right = zip(*rows, strict=True)
    margins = [margin(share, size) for size, _, share in rows]
    axes.errorbar(claimed, right, margins, fmt="o", capsize=3, label="answers, with 95% interval")
    for size, *point in rows:
        axes.annotate(f"{size:.0f}", point, xytext=(6, -10), textcoords="offset points")
    axes.set(xlabel="probability given", ylabel="share right", xlim=(0.3, 1.06), ylim=(-0.08, 1.05))
    axes.legend(loc="lower right", frameon=False)
    figure.savefig(image, dpi=110)


if __name__ == "__main__":
    main(*sys.argv[1:])
