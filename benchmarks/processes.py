"""Measuring whole commands, for all the benchmarks."""

import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

from termmine.evaluation.report import markdown_table

TERMMINE = (sys.executable, "-m", "termmine")
#: Keeps what is slow to make between runs: the peer's model takes about four minutes to train.
WORK = Path(tempfile.gettempdir()) / "termmine-peer"


@dataclass(frozen=True)
class Cost:
    output: str
    wall: float
    cpu: float
    megabytes: float


def write_list(path, lines):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text("".join(f"{line}\n" for line in lines), "utf-8")
    return path


def run(*command, env=None):
    """What the command printed, and what it cost. The benchmark stops if it fails."""
    start = time.perf_counter()
    child = subprocess.Popen(list(map(str, command)), env=env, stdout=subprocess.PIPE)
    with child.stdout:
        output = child.stdout.read().decode()
    _, child.returncode, usage = os.wait4(child.pid, 0)
    wall = time.perf_counter() - start
    if child.returncode:
        sys.exit(f"failed: {' '.join(child.args)}")
    megabytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6
    return Cost(output, wall, usage.ru_utime + usage.ru_stime, megabytes)


def report_targets(measures):
    """Prints each (name, value, "<=" or ">=", target), and exits with 1 if one is missed."""
    rows = [
        (name, value, f"{sign} {target}", value >= target if sign == ">=" else value <= target)
        for name, value, sign, target in measures
    ]
    print(markdown_table(("measure", "value", "target", "met"), rows), flush=True)
    sys.exit(0 if all(row[-1] for row in rows) else 1)
