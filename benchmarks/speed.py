"""The speed of `find`, `align` and `harvest` beside the first release's, as ratios in one run.

    python benchmarks/speed.py [DATA] [--work FOLDER]

Needs the `bench` extra and a git clone. Exits with status 1 if a target is missed.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from statistics import median

import psutil
from peer import WORK, run_peer, write_list
from processes import TERMMINE, report_targets, run
from sources import answering_pages, measure_rate, named_questions

from termmine.evaluation.report import markdown_table

FIRST_RELEASE = "2da0b9c"
ROOT = Path(__file__).parent.parent


def first_release(work):
    """Its command, installed in an environment of its own."""
    command = work / "first-release" / "bin" / "termmine"
    if not command.exists():
        run(sys.executable, "-m", "venv", command.parents[1])
        source = f"git+{ROOT.resolve().as_uri()}@{FIRST_RELEASE}"
        run(command.with_name("pip"), "install", "-q", source)
    return (command,)


def with_a_cold_cache(*command):
    with tempfile.TemporaryDirectory() as cache:
        command = [str(each).replace("CACHE", cache) for each in command]
        return run(*command, env=os.environ | {"TERMMINE_CACHE_DIR": cache})


def rounds(count, *measures):
    """Each one's costs. They take turns, after a round that is not counted."""
    return list(zip(*[[each() for each in measures] for _ in range(count + 1)][1:], strict=True))


def ratio(costs, baseline):
    return median(a.wall / b.wall for a, b in zip(costs, baseline, strict=True))


def megabytes_of_all(*command):
    """The peak of the summed resident memory of a command and its workers."""
    child, peak = psutil.Popen(list(map(str, command)), stdout=subprocess.DEVNULL), 0
    while child.poll() is None:
        with suppress(psutil.Error):
            peak = max(peak, sum(p.memory_info().rss for p in (child, *child.children())))
        time.sleep(0.02)
    return round(peak / 1e6)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("data", nargs="?", type=Path, default=Path("../shared"))
    parser.add_argument("--work", type=Path, default=WORK)
    options = parser.parse_args()
    data, work = options.data, options.work
    questions = named_questions(data, "test")
    listed = write_list(work / "web-names.txt", questions)
    releases = {work / "index": TERMMINE, work / "first-index": first_release(work)}
    for index, command in releases.items():
        if not index.exists():
            run(*command, "index", "build", data / "web" / "pages", "--to", index)

    def both(*arguments):
        return [
            lambda index=index, command=command: with_a_cold_cache(
                *command, *(str(each).replace("INDEX", str(index)) for each in arguments)
            )
            for index, command in releases.items()
        ]

    find = ("find", "--input", listed, "--format", "jsonl", "--source")
    novel = data / "books" / "novels" / "dev" / "PrideAndPrejudice.txt"
    *names, peer = rounds(
        5, *both(*find, "index:INDEX"), lambda: run_peer(data, work, questions)[1]
    )
    tasks = {
        "`find Parthian --offline`": (rounds(25, *both("find", "Parthian", "--offline")), 1),
        f"`find`, {len(questions)} names": (names, 0.55),
        "`align`, 1,000 sentences": (
            rounds(5, *both("align", data / "parallel/pud.bitext.tsv")),
            0.4,
        ),
        "`harvest`, a novel": (
            rounds(3, *both("harvest", novel, "--offline", "--lexicon", "CACHE/a.db")),
            1,
        ),
    }
    rows = [
        (
            task,
            *(median(c.wall for c in own) for own in costs),
            ratio(*costs),
            median(c.cpu for c in costs[0]),
        )
        for task, (costs, _) in tasks.items()
    ]
    print(markdown_table(("command", "wall s", "first release", "ratio", "CPU s"), rows))
    print(f"\nPhonetisaurus: {median(c.wall for c in peer):.2f} s;", end=" ")
    print(f"`find` takes {ratio(names[0], peer):.2f} times as long.\n", flush=True)
    with tempfile.TemporaryDirectory() as folder:
        rate = measure_rate(answering_pages(data, questions), questions, Path(folder))
    harvests = tasks["`harvest`, a novel"][0][0]
    report_targets(
        [
            *((task, ratio(*costs), "<=", target) for task, (costs, target) in tasks.items()),
            (
                "`find`: MB, all processes",
                megabytes_of_all(*TERMMINE, *find, f"index:{work / 'index'}"),
                "<=",
                700,
            ),
            ("`harvest`: MB", round(max(cost.megabytes for cost in harvests)), "<=", 500),
            rate,
        ]
    )


if __name__ == "__main__":
    main()
