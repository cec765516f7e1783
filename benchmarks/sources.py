"""Recall through a real MediaWiki against the local index, and the engine's request rate.

python benchmarks/sources.py [DATA_FOLDER] [--split dev] [--only recall|rate]
"""

import argparse
import asyncio
import gzip
import json
import os
import random
import re
import resource
import subprocess
import sys
import tempfile
from pathlib import Path

from termmine.cli.tables import aligned
from termmine.evaluation.keys import read_questions
from termmine_adapters.corpus.page import Page
from termmine_adapters.index.writer import IndexWriter

sys.path.insert(0, str(Path(__file__).parent.parent / "tests"))
from servers import debian, faults, services
from servers.mock import serve

PAGES = 400
LATENCY = 0.1
CONNECTIONS = 16

_WORD = re.compile("[A-Z][a-z]+")
_NOT_IN_A_TITLE = re.compile(r"[\W_]+")
_NOT_IN_XML = re.compile("[\x00-\x08\x0b-\x1f\ufffe\uffff]")


def answered_by(text, questions):
    """The questions whose name the text holds, together with a right form."""
    named = (questions[word] for word in set(_WORD.findall(text)) if word in questions)
    return {q.name for q in named if any(form in text for form in q.forms)}


def sample_pages(data, questions):
    """{title: text} for a random few of the pages that answer some question."""
    pages = []
    for name in ("news", "tech", "wiki"):
        with gzip.open(data / "web" / "pages" / f"{name}.jsonl.gz") as lines:
            pages += (p for p in map(json.loads, lines) if answered_by(p["text"], questions))
    return {
        f"{n} {_NOT_IN_A_TITLE.sub(' ', page['title'])[:40]}".strip(): _NOT_IN_XML.sub(
            "", page["text"]
        )
        for n, page in enumerate(random.Random(0).sample(pages, PAGES))
    }


def find(names, *options):
    """The answers of the real command, with no cache and none of the user's settings."""
    environment = {k: v for k, v in os.environ.items() if not k.startswith("TERMMINE_")}
    done = subprocess.run(
        [sys.executable, "-m", "termmine", "find", "--input", "-", "--format", "jsonl", *options],
        input="\n".join(names),
        env=environment | {"TERMMINE_CONFIG": os.devnull, "TERMMINE_CACHE_DAYS": "0"},
        stdout=subprocess.PIPE,
        encoding="utf-8",
        check=True,
    )
    return [json.loads(line) for line in done.stdout.splitlines()]


def compare_recall(pages, questions, folder):
    names = sorted(set().union(*(answered_by(text, questions) for text in pages.values())))
    with IndexWriter(folder / "index") as writer:
        for title, text in pages.items():
            writer.add(Page(f"http://wiki.example/{title}", title, text))
    rows, recalls = [("source", "precision", "recall", "queries a name")], []
    with debian.mediawiki(folder, pages) as wiki:
        for label, options in {
            "local index": (f"index:{folder / 'index'}",),
            "MediaWiki, snippets only": (f"mediawiki:{wiki.api}",),
            "MediaWiki, reading pages": (f"mediawiki:{wiki.api}", "--read-pages"),
        }.items():
            answers = find(names, "--source", *options)
            found = [answer for answer in answers if answer["status"] == "found"]
            right = sum(questions[a["name"]].accepts(a["candidates"][0]["text"]) for a in found)
            queries = sum(answer["queries"] for answer in answers) / len(names)
            recalls.append(right / len(names))
            rows.append(
                (label, f"{right / len(found):.3f}", f"{recalls[-1]:.3f}", f"{queries:.2f}")
            )
    print(f"{len(names)} names in {len(pages)} pages", *aligned(rows), sep="\n")
    gap = 100 * (recalls[0] - recalls[-1])
    print(f"Behind the index by {gap:.1f} points; the target is at most 3.\n")
    return gap <= 3


def measure_rate(pages, questions):
    connections, wiki = asyncio.Semaphore(CONNECTIONS), services.mediawiki(pages)

    async def handle(call):
        async with connections:
            return await faults.slow(wiki, LATENCY)(call)

    cpu = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime
    with serve(handle) as server:
        find(questions, "--source", f"mediawiki:{server.url}")
    cpu = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime - cpu
    requests = len(server.calls)
    rate = requests / (server.calls[-1].time + LATENCY - server.calls[0].time)
    share = rate / (CONNECTIONS / LATENCY)
    print(
        f"{len(questions)} names, {requests} requests, at most {server.most_at_once} at once,"
        f" {1000 * cpu / requests:.1f} ms of CPU each with start-up",
        f"{rate:.0f} requests a second: {share:.0%} of the possible; the target is 80%.",
        sep="\n",
    )
    return share >= 0.8


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", nargs="?", type=Path, default=Path("../shared"))
    parser.add_argument("--split", default="test", choices=("dev", "test"))
    parser.add_argument("--only", choices=("recall", "rate"))
    options = parser.parse_args()
    questions = {q.name: q for q in read_questions(options.data, options.split) if q.key == "names"}
    pages, met = sample_pages(options.data, questions), []
    if options.only != "rate":
        with tempfile.TemporaryDirectory() as folder:
            met.append(compare_recall(pages, questions, Path(folder)))
    if options.only != "recall":
        met.append(measure_rate(pages, questions))
    sys.exit(0 if all(met) else 1)


if __name__ == "__main__":
    main()
