"""Real harvests in child processes, for the tests and the benchmark."""

import json
import random
import resource
import signal
import sqlite3
import subprocess
import sys
import time
from contextlib import ExitStack, closing, contextmanager
from dataclasses import replace
from itertools import product

from termmine.lexicon.store import Lexicon

#: The model rounds a little differently with the names that share its batch.
ROUNDING = 1e-5

_SOUNDS = "ba bo da do fa ka ko la li lo ma mi mo na ni no pa po ra sa so ta to va vi wa ya zo"
_CHARACTERS = "巴博达多法卡科拉利洛马米莫纳尼诺帕波腊萨索塔托瓦维娃亚佐"
_SYLLABLES = dict(zip(_SOUNDS.split(), _CHARACTERS, strict=True))


def invented_pairs(count):
    """Up to 21,952 made-up names, with their forms."""
    spellings = list(product(_SYLLABLES, repeat=3))
    return {
        f"{''.join(parts).title()}sk": "".join(map(_SYLLABLES.get, parts)) + "斯克"
        for parts in random.Random(0).sample(spellings, count)
    }


def pages_glossing(pairs):
    return {
        f"p{n}": f"昨天，{form}（{name}）发表了讲话。"
        for n, (name, form) in enumerate(pairs.items())
    }


def command(*arguments):
    return [sys.executable, "-m", "termmine", *map(str, arguments)]


def build_index(pages, folder):
    source = folder.with_suffix(".jsonl")
    records = ({"url": f"https://pages.test/{key}", "text": text} for key, text in pages.items())
    source.write_text("\n".join(map(json.dumps, records)))
    subprocess.run(
        command("index", "build", source, "--to", folder), check=True, capture_output=True
    )
    return f"index:{folder}"


def contents(path):
    with Lexicon(path) as lexicon:
        return list(lexicon)


def differences(path, other):
    """The names whose entries differ, in anything down to the evidence."""
    ours, theirs = ({e.name: _compared(e) for e in contents(p)} for p in (path, other))
    return sorted(
        name
        for name in ours | theirs
        if name not in ours.keys() & theirs.keys() or not _alike(*ours[name], *theirs[name])
    )


def _compared(entry):
    probabilities = [entry.probability, *(c.probability for c in entry.candidates)]
    candidates = [replace(c, probability=0) for c in entry.candidates]
    return replace(entry, probability=0, candidates=candidates), probabilities


def _alike(entry, probabilities, other, others):
    gaps = (abs(a - b) for a, b in zip(probabilities, others, strict=True))
    return entry == other and max(gaps) <= ROUNDING


def finished(path):
    """When each finished name was searched for. Searching for it again would change that."""
    query = "SELECT name, searched_at FROM entries WHERE failure IS NULL"
    try:
        with closing(sqlite3.connect(f"{path.as_uri()}?mode=ro", uri=True)) as connection:
            return dict(connection.execute(query))
    except sqlite3.OperationalError:
        return {}


def wait_until(condition, process, seconds=100):
    deadline = time.monotonic() + seconds
    while not condition():
        assert process.poll() is None, "the process ended early"
        assert time.monotonic() < deadline, "the process took too long"
        time.sleep(0.02)


@contextmanager
def running(arguments, **options):
    """The process is sent SIGKILL when the block ends."""
    with subprocess.Popen(arguments, **{"stdout": subprocess.DEVNULL, **options}) as process:
        try:
            yield process
        finally:
            process.kill()


def heed_ctrl_c():
    """A shell starts its background jobs with the signal ignored."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)


def kill_after(arguments, lexicon, names, delay=0.0):
    """Kills a harvest `delay` seconds after its lexicon holds that many names."""
    with running(arguments) as process:
        wait_until(lambda: lexicon.exists() and len(finished(lexicon)) >= names, process)
        time.sleep(delay)
    assert process.returncode == -9, "the harvest finished before it was killed"


def run_out_of_space(arguments, size):
    """Runs a command whose writes fail once a file has `size` bytes."""
    return subprocess.run(
        arguments,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size)),
        capture_output=True,
        encoding="utf-8",
    )


@contextmanager
def dask_cluster(folder, workers=2):
    """The address of a scheduler with worker processes. All listen on loopback only."""
    loopback = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    file = folder / "scheduler.json"

    def start(log, *arguments):
        dask = [sys.executable, "-m", "dask", *arguments, *loopback, "--scheduler-file", str(file)]
        stderr = stack.enter_context((folder / log).open("w"))
        return stack.enter_context(running(dask, stderr=stderr, cwd=folder))

    def registered():
        return (folder / "scheduler.log").read_text().count("Starting worker compute stream")

    with ExitStack() as stack:
        scheduler = start("scheduler.log", "scheduler", "--port", "0")
        wait_until(file.exists, scheduler)
        options = ("worker", "--nthreads", "1", "--no-nanny", "--local-directory", str(folder))
        for number in range(workers):
            start(f"worker{number}.log", *options)
        wait_until(lambda: registered() == workers, scheduler)
        yield json.loads(file.read_text())["address"]
