"""The speed of `find`, `align` and `harvest` beside the last release's, as ratios in one run.

    python benchmarks/speed.py [DATA] [--work FOLDER] [--index DIR] [--rounds N] [--only commands]

Needs a git clone and, without --only, the `bench` extra. Exits with 1 if a target is missed.
"""

import argparse
import os
import subprocess
import tempfile
import time
from contextlib import suppress
from functools import partial
from pathlib import Path
from statistics import median

from processes import TERMMINE, WORK, report_targets, run, write_list
from sources import answering_pages, measure_rate, named_questions

from termmine.evaluation.report import markdown_table

LAST_RELEASE = "502fce2"
ROOT = Path(__file__).parent.parent.resolve()
PACKAGES = ("termmine", "adapters", "cache")


def last_release(work):
    """A folder with its code, which runs on the same interpreter and libraries as today's."""
    if not (folder := work / LAST_RELEASE).exists():
        archive = work / f"{LAST_RELEASE}.tar"
        run("git", "-C", ROOT, "archive", "--output", archive, LAST_RELEASE, *PACKAGES)
        folder.mkdir()
        run("tar", "-xf", archive, "-C", folder)
    return folder


def with_a_cold_cache(code, work, *arguments):
    """Runs the command of a folder of code. Its bytecode is kept, as an installation's is."""
    environment = {k: v for k, v in os.environ.items() if k != "PYTHONDONTWRITEBYTECODE"} | {
        "PYTHONPATH": os.pathsep.join(map(str, (code, code / "adapters", code / "cache"))),
        "PYTHONPYCACHEPREFIX": str(work / "bytecode"),
        # Or else the code in the current folder would run.
        "PYTHONSAFEPATH": "1",
    }
    with tempfile.TemporaryDirectory() as cache:
        arguments = [str(each).replace("CACHE", cache) for each in arguments]
        return run(*TERMMINE, *arguments, env=environment | {"TERMMINE_CACHE_DIR": cache})


def rounds(count, *measures):
    """Each one's costs. They take turns, after a round that is not counted."""
    return list(zip(*[[each() for each in measures] for _ in range(count + 1)][1:], strict=True))


def ratio(costs, baseline):
    return median(a.wall / b.wall for a, b in zip(costs, baseline, strict=True))


def megabytes_of_all(*command):
    """The peak of the summed resident memory of a command and its workers."""
    import psutil

    child, peak = psutil.Popen(list(map(str, command)), stdout=subprocess.DEVNULL), 0
    while child.poll() is None:
        with suppress(psutil.Error):
            peak = max(peak, sum(p.memory_info().rss for p in (child, *child.children())))
        time.sleep(0.02)
    return round(peak / 1e6)


def beside_others(data, work, questions, find):
    """The targets that do not come from the last release."""
    from peer import run_peer

    ours = partial(with_a_cold_cache, ROOT, work, *find)
    own, peer = rounds(3, ours, lambda: run_peer(data, work, questions)[1])
    print(f"Phonetisaurus: {median(c.wall for c in peer):.2f} s;", end=" ")
    print(f"`find` takes {ratio(own, peer):.2f} times as long.\n", flush=True)
    with tempfile.TemporaryDirectory() as folder:
        rate = measure_rate(answering_pages(data, questions), questions, Path(folder))
    return [("`find`: MB, all processes", megabytes_of_all(*TERMMINE, *find), "<=", 700), rate]


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("data", nargs="?", type=Path, default=Path("../shared"))
    parser.add_argument("--work", type=Path, default=WORK)
    parser.add_argument("--index", type=Path, help="an index of DATA/web/pages that both can read")
    parser.add_argument("--rounds", type=int, default=5)
    parser.add_argument("--only", choices=["commands"], help="leave out the peer and the mock wiki")
    options = parser.parse_args()
    data, work = options.data, options.work.resolve()
    questions = named_questions(data, "test")
    listed = write_list(work / "web-names.txt", questions)
    releases = [partial(with_a_cold_cache, code, work) for code in (ROOT, last_release(work))]
    if not (index := options.index or work / "index").exists():
        releases[1]("index", "build", data / "web" / "pages", "--to", index)

    def both(*arguments, count=options.rounds):
        return rounds(count, *(partial(release, *arguments) for release in releases))

    find = ("find", "--input", listed, "--format", "jsonl", "--source", f"index:{index}")
    novel = data / "books" / "novels" / "dev" / "PrideAndPrejudice.txt"
    harvests = both("harvest", novel, "--offline", "--lexicon", "CACHE/a.db")
    one_name = both("find", "Parthian", "--offline", count=5 * options.rounds)
    tasks = {
        "`find Parthian --offline`": (one_name, 1.07),
        f"`find`, {len(questions)} names": (both(*find), 0.8),
        "`align`, 1,000 sentences": (both("align", data / "parallel/pud.bitext.tsv"), 1.1),
        "`harvest`, a novel": (harvests, 1.1),
    }
    rows = [
        (
            task,
            *(median(getattr(c, clock) for c in own) for own in costs for clock in ("wall", "cpu")),
            ratio(*costs),
        )
        for task, (costs, _) in tasks.items()
    ]
    header = ("command", "wall s", "CPU s", "last release, wall s", "its CPU s", "ratio")
    print(markdown_table(header, rows), end="\n\n", flush=True)
    report_targets(
        [
            *((task, ratio(*costs), "<=", target) for task, (costs, target) in tasks.items()),
            ("`harvest`: MB", round(max(cost.megabytes for cost in harvests[0])), "<=", 500),
            *(() if options.only else beside_others(data, work, questions, find)),
        ]
    )


if __name__ == "__main__":
    main()
