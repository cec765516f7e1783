"""The review page with 100,000 entries against 1,000, and while a harvest writes.

Usage: python benchmarks/review.py

It needs no data, but does need playwright, and chromium on PATH. The entries are made up.
"""

import json
import os
import random
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from pathlib import Path
from statistics import median
from urllib.request import Request, urlopen

from playwright.sync_api import sync_playwright
from processes import report_targets

sys.path.insert(0, str(Path(__file__).parent.parent / "tests"))

from lexicon import rig
from review.stage import launch_chromium
from termmine.answers import Answer, Candidate, Evidence
from termmine.evaluation.report import markdown_table
from termmine.lexicon.store import Lexicon

SMALL, LARGE = 1_000, 100_000
ROUNDS = 15
MOST_RATIO = 3
PAIRS = rig.invented_pairs(20_000)

#: Resolves when the key's work is done and the next entry is in the document.
PRESS_ACCEPT = """() => new Promise((resolve) => {
  const started = performance.now();
  const view = document.getElementById("review");
  new MutationObserver((_, observer) => {
    if (view.ariaBusy === "true") return;
    observer.disconnect();
    resolve([performance.now() - started, document.getElementById("problem").textContent]);
  }).observe(view, { attributes: true });
  view.dispatchEvent(new KeyboardEvent("keydown", { key: "a", bubbles: true }));
})"""


def fill(path, size):
    """Each entry has two forms with two snippets each. Returns the names."""
    chance, pairs, names = random.Random(0), list(PAIRS.items()), []
    with Lexicon(path, create=True) as lexicon, lexicon.writing():
        for _ in range(size):
            (given, first), (surname, last) = chance.sample(pairs, 2)
            name, sure = f"{given} {surname}", chance.random()
            forms = ((f"{first}·{last}", sure), (last, sure / 4))
            lexicon.store(Answer(name, "found", tuple(candidate(name, *form) for form in forms)))
            names.append(name)
    return names


def candidate(name, form, probability):
    snippet = f"昨天下午，{form}（{name}）在港口的仓库里发表了讲话，随后回答了记者的问题。"
    evidence = tuple(Evidence(f"https://pages.test/{n}", snippet) for n in range(2))
    return Candidate(form, probability, "attested", evidence, sites=2)


class Site:
    """A real server on a lexicon of its own, and a browser's page on it."""

    def __init__(self, stack, browser, path, size):
        self.path, self.names = path, fill(path, size)
        command = rig.command("serve", "--lexicon", path, "--port", 0)
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL, "text": True}
        self.link = stack.enter_context(rig.running(command, **pipes)).stdout.readline().strip()
        self.page = browser.new_page()
        self.open_page()

    def call(self, route, body=None):
        headers = {"Content-Type": "application/json"}
        request = Request(f"{self.link}api/{route}", body and json.dumps(body).encode(), headers)
        started = time.perf_counter()
        with urlopen(request) as reply:
            reply.read()
        return 1000 * (time.perf_counter() - started)

    def open_page(self):
        started = time.perf_counter()
        self.page.goto(self.link)
        self.page.wait_for_selector("#review[aria-busy=false] #entry h2")
        return 1000 * (time.perf_counter() - started)

    def accept_by_key(self):
        milliseconds, problem = self.page.evaluate(PRESS_ACCEPT)
        assert not problem, problem
        return milliseconds

    def entries(self, query=""):
        return self.call(f"entries?decision=undecided&{query}")

    def reject(self):
        return self.call("decisions", {"name": random.choice(self.names), "action": "reject"})


TASKS = {
    "Open the page": Site.open_page,
    "Press A, until the next entry": Site.accept_by_key,
    "Route: first 50 entries": Site.entries,
    "Route: 50 entries near the end": lambda site: site.entries(f"offset={len(site.names) - 300}"),
    "Route: filter by a common text": lambda site: site.entries("text=ba"),
    "Route: filter by one name": lambda site: site.entries(
        f"text={random.choice(site.names).replace(' ', '+')}"
    ),
    "Route: one decision": Site.reject,
}
#: Finding one name reads all the entries' text and little else, so it must grow the most.
#: A decision reads all their names, for those that it carries into.
MOST_GROWTH = dict.fromkeys(TASKS, MOST_RATIO) | {
    "Route: filter by one name": 20,
    "Route: one decision": 10,
}


def measure(*sites):
    """Each task's times on each site. Taking turns spreads the machine's noise evenly."""
    times = [defaultdict(list) for _ in sites]
    for _ in range(ROUNDS):
        for name, task in TASKS.items():
            for site, own in zip(sites, times, strict=True):
                own[name].append(task(site))
    return times


@contextmanager
def harvesting(folder, path):
    """A real harvest from a local index, which writes far faster than one from the web."""
    index = rig.build_index(rig.pages_glossing(PAIRS), folder / "index")
    (folder / "names.txt").write_text("\n".join(PAIRS))
    command = rig.command("harvest", folder / "names.txt", "--lexicon", path, "--source", index)
    with Lexicon(path) as lexicon, rig.running(command) as process:
        size = lexicon.count()
        rig.wait_until(lambda: lexicon.count() > size, process)
        started = time.perf_counter()
        yield
        assert process.poll() is None, "the harvest ended before the measuring did"
        rate = (lexicon.count() - size) / (time.perf_counter() - started)
        print(f"The harvest wrote {rate:.0f} entries a second.")


def report_export(site):
    with ThreadPoolExecutor(1) as thread:
        export, meanwhile = thread.submit(site.call, "export?format=csv"), []
        while not export.done():
            meanwhile.append(site.accept_by_key())
            time.sleep(0.5)
    print(f"A CSV export of {LARGE:,} entries took {export.result() / 1000:.1f} s.", end=" ")
    print(f"Pressing A meanwhile took {median(meanwhile):.0f} ms.\n")


def report(small, large, busy):
    rows, targets = [], []
    for name in TASKS:
        few, many, shared = (median(times[name]) for times in (small, large, busy))
        rows.append((name, *map(round, (few, many, shared, max(busy[name])))))
        targets.append((f"{name}: large / small", many / few, "<=", MOST_GROWTH[name]))
        targets.append((f"{name}: harvesting / idle", shared / many, "<=", MOST_RATIO))
    header = ("median ms", f"{SMALL:,}", f"{LARGE:,}", "harvesting", "slowest, harvesting")
    print(markdown_table(header, rows), end="\n\n")
    report_targets(targets)


def main():
    random.seed(0)
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        os.environ.update(TERMMINE_OFFLINE="1", TERMMINE_CACHE_DIR=str(folder / "cache"))
        browser = launch_chromium(stack.enter_context(sync_playwright()))
        small, large = (Site(stack, browser, folder / f"{n}.db", n) for n in (SMALL, LARGE))
        quiet = measure(small, large)
        with harvesting(folder, large.path):
            [busy] = measure(large)
        report_export(large)
    report(*quiet, busy)


if __name__ == "__main__":
    main()
