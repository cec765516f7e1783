"""Harvests that grow tenfold, are killed, run out of space and run on Dask.

Usage: python benchmarks/harvest.py [NAMES]

It needs no data: the index glosses made-up names. NAMES is the larger run's size (20,000).
"""

import json
import os
import random
import sys
import tempfile
from pathlib import Path

sys.path.append(str(Path(__file__).parent.parent / "tests"))

from processes import report_targets, run

from lexicon import rig

KILLS = 20
#: How many names the interrupted harvests have.
NAMES = 500


class Bench:
    def __init__(self, folder, size):
        self.folder = folder
        self.size = size
        self.pairs = rig.invented_pairs(max(size, NAMES))
        self.index = rig.build_index(rig.pages_glossing(self.pairs), folder / "index")
        run(*self.command("unbroken.db"))

    def command(self, lexicon, count=NAMES):
        listed = self.folder / f"{count}.txt"
        listed.write_text("\n".join(list(self.pairs)[:count]))
        options = ("--lexicon", self.folder / lexicon, "--source", self.index, "--format", "jsonl")
        return rig.command("harvest", listed, *options)

    def differences(self, lexicon):
        return len(rig.differences(self.folder / lexicon, self.folder / "unbroken.db"))


def scale(bench):
    costs = []
    for lexicon, count in (("small.db", bench.size // 10), ("large.db", bench.size)):
        costs.append(cost := run(*bench.command(lexicon, count)))
        print(
            f"{count} names, {json.loads(cost.output)['new']} found: {cost.wall:.1f} s,"
            f" {cost.cpu:.1f} s of CPU, {cost.megabytes:.0f} MB",
            flush=True,
        )
    small, large = costs
    yield "ten times the names: time", large.wall / small.wall, "<=", 12
    yield "ten times the names: CPU time", large.cpu / small.cpu, "<=", 12
    yield "ten times the names: memory", large.megabytes / small.megabytes, "<=", 1.5
    again = run(*bench.command("large.db", bench.size))
    print(f"{bench.size} names again: {again.wall:.1f} s, {again.cpu:.1f} s of CPU\n", flush=True)
    yield "unchanged second run: queries", json.loads(again.output)["queries"], "<=", 0


def kills(bench):
    command, path = bench.command("killed.db"), bench.folder / "killed.db"
    chance = random.Random(0)
    snapshots = []
    # The first kill comes as the file is being created.
    for names in (0, *sorted(chance.sample(range(NAMES * 3 // 4), KILLS - 1))):
        further = max(names, len(snapshots[-1]) + 1) if snapshots else 0
        rig.kill_after(command, path, further, chance.uniform(0, 0.02))
        snapshots.append(rig.finished(path))
    yield from resume(bench, f"{KILLS} kills", "killed.db", snapshots)


def full_disk(bench):
    done = rig.run_out_of_space(bench.command("full.db"), 2_000_000)
    if done.returncode != 1 or "free space" not in done.stderr:
        sys.exit(f"the harvest did not report a full disk: {done.stderr}")
    yield from resume(bench, "full disk", "full.db", [rig.finished(bench.folder / "full.db")])


def resume(bench, what, lexicon, snapshots):
    run(*bench.command(lexicon))
    final = rig.finished(bench.folder / lexicon).items()
    again = {name for snapshot in snapshots for name, _ in snapshot.items() - final}
    yield f"{what}: entries that differ", bench.differences(lexicon), "<=", 0
    yield f"{what}: finished names searched again", len(again), "<=", 0


def dask(bench):
    with rig.dask_cluster(bench.folder) as address:
        run(*bench.command("dask.db"), "--scheduler", address)
    yield "two Dask workers: entries that differ", bench.differences("dask.db"), "<=", 0


def main():
    os.environ["TERMMINE_OFFLINE"] = "1"
    with tempfile.TemporaryDirectory() as folder:
        os.environ["TERMMINE_CACHE_DIR"] = f"{folder}/cache"
        bench = Bench(Path(folder), int(sys.argv[1]) if sys.argv[1:] else 20_000)
        report_targets(row for part in (scale, kills, full_disk, dask) for row in part(bench))


if __name__ == "__main__":
    main()
