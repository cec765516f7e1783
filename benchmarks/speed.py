"""How long `find` takes to start, and to look up the test names, as ratios within one run.

    python benchmarks/speed.py [DATA] [--work FOLDER] [--index DIR]

Needs the `bench` extra. Exits with status 1 if a target is missed.
"""

import argparse
import os
import sys
import tempfile
from pathlib import Path
from statistics import median

from peer import WORK, run_peer, write_list
from processes import TERMMINE, report_targets, run

from termmine.cli.datasets import pages_index
from termmine.evaluation.data import read_rows
from termmine.evaluation.report import markdown_table


def rounds(count, commands):
    """Each command's costs. They take turns, after a round that is not counted."""
    costs = [{name: command() for name, command in commands.items()} for _ in range(count + 1)]
    return {name: [each[name] for each in costs[1:]] for name in commands}


def ratio(costs, name, baseline):
    return median(a.wall / b.wall for a, b in zip(costs[name], costs[baseline], strict=True))


def with_a_cold_cache(*command):
    with tempfile.TemporaryDirectory() as cache:
        return run(*command, env=os.environ | {"TERMMINE_CACHE_DIR": cache})


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("data", nargs="?", type=Path, default=Path("../shared"))
    parser.add_argument("--work", type=Path, default=WORK)
    parser.add_argument("--index", type=Path)
    options = parser.parse_args()
    options.work.mkdir(parents=True, exist_ok=True)
    os.environ["TERMMINE_CACHE_DIR"] = str(options.work / "cache")
    names = [row["english"] for row in read_rows(options.data / "web/names.test.tsv", "english")]
    listed = write_list(options.work / "web-names.txt", names)

    starts = {
        "import": lambda: run(sys.executable, "-c", "import numpy, typer, aiohttp"),
        "--help": lambda: run(*TERMMINE, "--help"),
        "find Parthian": lambda: run(*TERMMINE, "find", "Parthian", "--offline"),
    }
    costs = rounds(15, starts)
    with pages_index(options.data, options.index) as index:
        find = (*TERMMINE, "find", "--input", listed, "--source", f"index:{index}")
        batches = {
            "Phonetisaurus": lambda: run_peer(options.data, options.work, names)[1],
            "find, all names": lambda: with_a_cold_cache(*find, "--format", "jsonl"),
        }
        costs |= rounds(5, batches)

    rows = [
        (name, median(c.wall for c in own), median(c.cpu for c in own), round(own[0].megabytes))
        for name, own in costs.items()
    ]
    print(markdown_table(("command", "wall s", "CPU s", "peak MB"), rows), end="\n\n")
    peak = max(cost.megabytes for cost in costs["find, all names"])
    report_targets(
        [
            ("`find Parthian` over the import", ratio(costs, "find Parthian", "import"), "<=", 2),
            ("`--help` over the import", ratio(costs, "--help", "import"), "<=", 1),
            ("`find` over the peer", ratio(costs, "find, all names", "Phonetisaurus"), "<=", 4),
            ("`find`'s peak MB", round(peak), "<=", 500),
        ]
    )


if __name__ == "__main__":
    main()
