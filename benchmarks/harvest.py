"""Harvests that are killed, run out of space, grow tenfold and run on Dask.

Usage: python benchmarks/harvest.py [NAMES]

It needs no data: the index glosses made-up names. NAMES is the larger run's size (20,000).
"""

import json
import os
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parent.parent / "tests"))

from lexicon import rig

KILLS = 20


class Bench:
    def __init__(self, folder, size):
        self.folder = folder
        self.pairs = rig.invented_pairs(size)
        self.index = rig.build_index(rig.pages_glossing(self.pairs), folder / "index")
        self.small = size // 10
        self.missed = False

    def command(self, lexicon, count, *more):
        listed = self.folder / f"{count}.txt"
        listed.write_text("\n".join(list(self.pairs)[:count]))
        options = ("--lexicon", self.folder / lexicon, "--source", self.index, "--format", "jsonl")
        return rig.command("harvest", listed, *options, *more)

    def report(self, what, measured, target="", met=True):
        self.missed |= not met
        verdict = ("met" if met else "MISSED") if target else ""
        print(f"{what:<46}{measured!s:<32}{target:<12}{verdict}".rstrip(), flush=True)

    def report_same(self, what, lexicon):
        same = rig.contents(self.folder / lexicon) == rig.contents(self.folder / "small.db")
        self.report(what, "same" if same else "different", "same", same)


def measure(command):
    """The summary, wall seconds, CPU seconds and peak megabytes of a harvest."""
    started = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        summary = json.loads(process.stdout.read())
        usage = os.wait4(process.pid, 0)[2]
    wall = time.perf_counter() - started
    return summary, wall, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def scale(bench):
    measure(bench.command("warm.db", 5))
    runs = []
    for lexicon, count in (("small.db", bench.small), ("large.db", len(bench.pairs))):
        summary, wall, cpu, memory = measure(bench.command(lexicon, count))
        found = f"{count} names ({summary['new']} found)"
        bench.report(found, f"{wall:.1f} s, {cpu:.1f} s CPU, {memory:.0f} MB")
        runs.append((wall, cpu, memory))
    limits = (("time", 12), ("CPU time", 12), ("memory", 1.5))
    for (what, limit), small, large in zip(limits, *runs, strict=True):
        ratio = large / small
        bench.report(
            f"Ten times the names: {what}", f"{ratio:.2f}x", f"<= {limit}x", ratio <= limit
        )
    summary, wall, _, _ = measure(bench.command("large.db", len(bench.pairs)))
    sent = summary["queries"]
    bench.report("Unchanged second run: queries", f"{sent}, in {wall:.1f} s", "0", sent == 0)


def interruptions(bench):
    command, path = bench.command("broken.db", bench.small), bench.folder / "broken.db"
    chance = random.Random(0)
    snapshots = []
    # The first kill comes as the file is being created.
    for names in (0, *sorted(chance.sample(range(bench.small * 3 // 4), KILLS - 1))):
        further = max(names, len(snapshots[-1]) + 1) if snapshots else 0
        rig.kill_after(command, path, further, chance.uniform(0, 0.02))
        snapshots.append(rig.finished(path))
    resume(bench, f"{KILLS} SIGKILLs", "broken.db", snapshots)

    done = rig.run_out_of_space(bench.command("full.db", bench.small), 2_000_000)
    stored = rig.finished(bench.folder / "full.db")
    stopped = done.returncode == 1 and "free space" in done.stderr
    bench.report(
        "Full disk: exit status", f"{done.returncode}, after {len(stored)} names", "1", stopped
    )
    resume(bench, "Full disk", "full.db", [stored])


def resume(bench, what, lexicon, snapshots):
    measure(bench.command(lexicon, bench.small))
    bench.report_same(f"{what}: lexicon after resuming", lexicon)
    final = rig.finished(bench.folder / lexicon).items()
    again = len({name for snapshot in snapshots for name, _ in snapshot.items() - final})
    bench.report(f"{what}: finished names searched again", again, "0", again == 0)


def dask(bench):
    with rig.dask_cluster(bench.folder) as (address, _):
        measure(bench.command("dask.db", bench.small, "--scheduler", address))
    bench.report_same("Two Dask workers: lexicon", "dask.db")


def main():
    os.environ["TERMMINE_OFFLINE"] = "1"
    with tempfile.TemporaryDirectory() as folder:
        os.environ["TERMMINE_CACHE_DIR"] = f"{folder}/cache"
        bench = Bench(Path(folder), int(sys.argv[1]) if sys.argv[1:] else 20_000)
        for part in (scale, interruptions, dask):
            part(bench)
    sys.exit(bench.missed)


if __name__ == "__main__":
    main()
