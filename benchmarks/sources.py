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
import sys
import tempfile
import time
from pathlib import Path

from processes import TERMMINE, report_targets, run

from termmine.evaluation.gold import read_gold_names
from termmine.evaluation.report import markdown_table
from termmine.mining.search.engine import Policy
from termmine_adapters.config import SourceConfig
from termmine_adapters.corpus.page import Page
from termmine_adapters.index.writer import IndexWriter
from termmine_adapters.protocol import Query
from termmine_adapters.registry import open_sources

sys.path.insert(0, str(Path(__file__).parent.parent / "tests"))
from servers import debian, faults, services
from servers.mock import serve

PAGES = 400
LATENCY = 0.1
CONNECTIONS = 16

_WORD = re.compile("[A-Z][a-z]+")
_NOT_IN_A_TITLE = re.compile(r"[\W_]+")
_NOT_IN_XML = re.compile("[\x00-\x08\x0b-\x1f\ufffe\uffff]")


def named_questions(data, split):
    return {q.name: q for q in read_gold_names(data, split) if q.gold_set == "names"}


def answered_by(text, questions):
    """The questions whose name the text holds, together with a right form."""
    named = (questions[word] for word in set(_WORD.findall(text)) if word in questions)
    return {q.name for q in named if any(form in text for form in q.forms)}


def answering_pages(data, questions):
    """{title: text} for the pages that answer some question."""
    pages = []
    for name in ("news", "tech", "wiki"):
        with gzip.open(data / "web" / "pages" / f"{name}.jsonl.gz") as lines:
            pages += (p for p in map(json.loads, lines) if answered_by(p["text"], questions))
    titles = (f"{n} {_NOT_IN_A_TITLE.sub(' ', p['title'])[:40]}" for n, p in enumerate(pages))
    return {t.strip(): _NOT_IN_XML.sub("", p["text"]) for t, p in zip(titles, pages, strict=True)}


def find(names, folder, *options):
    """The real command's answers and cost, with no cache and none of the user's settings."""
    (folder / "names.txt").write_text("\n".join(names), "utf-8")
    environment = {k: v for k, v in os.environ.items() if not k.startswith("TERMMINE_")}
    environment |= {"TERMMINE_CONFIG": os.devnull, "TERMMINE_CACHE_DAYS": "0"}
    # PHP's built-in server answers one request at a time, so the rest queue.
    environment["TERMMINE_TIMEOUT"] = "120"
    arguments = ("--input", folder / "names.txt", "--format", "jsonl", "--source", *options)
    cost = run(*TERMMINE, "find", *arguments, env=environment)
    return [json.loads(line) for line in cost.output.splitlines()], cost


def compare_recall(pages, questions, folder):
    pages = dict(random.Random(0).sample(list(pages.items()), PAGES))
    names = sorted(set().union(*(answered_by(text, questions) for text in pages.values())))
    with IndexWriter(folder / "index") as writer:
        for title, text in pages.items():
            writer.add(Page(f"http://wiki.example/{title}", title, text))
    rows = []
    with debian.mediawiki(folder, pages) as wiki:
        for label, options in {
            "local index": (f"index:{folder / 'index'}",),
            "MediaWiki, snippets only": (f"mediawiki:{wiki.api}",),
            "MediaWiki, reading pages": (f"mediawiki:{wiki.api}", "--read-pages"),
        }.items():
            answers, _ = find(names, folder, *options)
            found = [answer for answer in answers if answer["status"] == "found"]
            right = sum(questions[a["name"]].accepts(a["candidates"][0]["text"]) for a in found)
            queries = sum(answer["queries"] for answer in answers)
            rows.append((label, right / len(found), right / len(names), queries / len(names)))
    print(f"{len(names)} names in {len(pages)} pages")
    print(markdown_table(("source", "precision", "recall", "queries a name"), rows), flush=True)
    return "points of recall behind the index", 100 * (rows[0][2] - rows[-1][2]), "<=", 3


def measure_rate(pages, questions, folder):
    """A first run at full speed fills the mock's memory, so that its own work is not timed."""
    connections, wiki, known = asyncio.Semaphore(CONNECTIONS), services.mediawiki(pages), {}

    def remembering(call):
        request = tuple(call.query.items())
        return known.get(request) or known.setdefault(request, wiki(call))

    async def distant(call):
        async with connections:
            return await faults.slow(remembering, LATENCY)(call)

    def row(label, server, cpu):
        requests = len(server.calls)
        rate = requests / (server.calls[-1].time + LATENCY - server.calls[0].time)
        return label, requests, server.most_at_once, 1000 * cpu / requests, rate

    with serve(remembering) as server:
        find(questions, folder, f"mediawiki:{server.url}")
    with serve(distant) as server:
        cpu = time.thread_time()
        asyncio.run(search_only(questions, f"mediawiki:{server.url}"))
        rows = [row("the source alone", server, time.thread_time() - cpu)]
        server.calls.clear()
        _, cost = find(questions, folder, f"mediawiki:{server.url}")
        rows.append(row("termmine find", server, cost.cpu))
    columns = ("client", "requests", "most at once", "CPU ms a request", "requests a second")
    print(markdown_table(columns, rows))
    return "share of the possible request rate", rows[-1][-1] * LATENCY / CONNECTIONS, ">=", 0.8


async def search_only(names, spec):
    """The engine's first query for each name, with none of its mining."""
    async with open_sources([spec], SourceConfig()) as (source,):
        limit = Policy().results_a_query
        await asyncio.gather(*(source.search(Query(name), limit=limit) for name in names))


def main():
    measures = {"recall": compare_recall, "rate": measure_rate}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", nargs="?", type=Path, default=Path("../shared"))
    parser.add_argument("--split", default="test", choices=("dev", "test"))
    parser.add_argument("--only", choices=measures)
    options = parser.parse_args()
    questions = named_questions(options.data, options.split)
    pages = answering_pages(options.data, questions)
    chosen = [measures[options.only]] if options.only else measures.values()
    with tempfile.TemporaryDirectory() as folder:
        report_targets([measure(pages, questions, Path(folder)) for measure in chosen])


if __name__ == "__main__":
    main()
