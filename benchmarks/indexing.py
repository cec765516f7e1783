"""Indexing speed against tantivy alone, growth at ten times the corpus, and query times.

python benchmarks/indexing.py [DATA_FOLDER] [--skip-large]
"""

import argparse
import asyncio
import gzip
import json
import shutil
import statistics
import sys
import tempfile
import time
from pathlib import Path

import tantivy
from processes import TERMMINE, report_targets, run

from termmine.evaluation.report import markdown_table
from termmine_adapters.index.source import IndexSource
from termmine_adapters.index.writer import HEAP_BYTES
from termmine_adapters.protocol import Query

SCALE = 10
#: tantivy's default tokenizer takes a whole Chinese clause as one word, so it is a lower bound
#: on the work rather than an index in which a name could be found.
TOKENIZERS = {
    "characters": lambda: tantivy.Tokenizer.regex(r"\p{Han}|[\w--\p{Han}]+"),
    "default": tantivy.Tokenizer.simple,
}


def records(files):
    for file in files:
        with gzip.open(file) as lines:
            yield from map(json.loads, lines)


def tantivy_alone(tokenizer, folder, *files):
    """Whole pages, stored and with positions, with the same heap and one indexing thread."""
    schema = tantivy.SchemaBuilder()
    schema.add_text_field("url", stored=True, tokenizer_name="raw")
    schema.add_text_field("title", stored=True, tokenizer_name="raw")
    schema.add_text_field("text", stored=True, tokenizer_name="text")
    Path(folder).mkdir()
    index = tantivy.Index(schema.build(), folder)
    analyzer = tantivy.TextAnalyzerBuilder(TOKENIZERS[tokenizer]())
    index.register_tokenizer("text", analyzer.filter(tantivy.Filter.lowercase()).build())
    with index.writer(HEAP_BYTES, num_threads=1) as writer:
        for record in records(files):
            writer.add_document(tantivy.Document(**record))


def measure(folder, *command):
    """What the command cost, and the megabytes that it left in the folder."""
    return run(*command), sum(file.stat().st_size for file in folder.iterdir()) / 1e6


def build(folder, files):
    return measure(folder, *TERMMINE, "index", "build", *files, "--to", folder)


def enlarge(files, folder):
    """Copies of the corpus under other addresses, so that none replaces another."""
    folder.mkdir()
    for file in files:
        for copy in range(SCALE):
            with gzip.open(folder / f"{copy}-{file.name}", "wb", compresslevel=1) as output:
                for record in records([file]):
                    record["url"] += f"#{copy}"
                    output.write(json.dumps(record, ensure_ascii=False).encode() + b"\n")
    return [folder]


async def query_times(folder, names):
    start = time.perf_counter()
    source = IndexSource(folder)
    opening, times, full = time.perf_counter() - start, [], []
    for name in names:
        start = time.perf_counter()
        results = await source.search(Query(name), limit=50)
        times.append(time.perf_counter() - start)
        if len(results.snippets) == 50:
            full.append(times[-1])
    print(f"\n{source.capabilities.documents:,} passages; opening takes {opening * 1e3:.1f} ms")
    for label, sample in (("queries", times), ("queries with 50 snippets", full)):
        median, slow = statistics.median(sample), statistics.quantiles(sample, n=20)[-1]
        print(f"{len(sample)} {label}: median {median * 1e3:.2f} ms, 95% {slow * 1e3:.2f} ms")


def report(builds):
    rows = [
        (name, *(f"{x:.1f}" for x in (cost.wall, cost.cpu, cost.megabytes, disk)))
        for name, (cost, disk) in builds.items()
    ]
    print(f"\n{markdown_table(('build', 'wall s', 'CPU s', 'peak MB', 'disk MB'), rows)}\n")
    costs = {name: cost for name, (cost, _) in builds.items()}
    ours, alone = costs["termmine"], costs["tantivy, characters"]
    targets = [
        ("speed against tantivy, wall", alone.wall / ours.wall, ">=", 0.5),
        ("speed against tantivy, CPU", alone.cpu / ours.cpu, ">=", 0.5),
    ]
    if large := costs.get(f"termmine, {SCALE}x"):
        targets += [
            (f"time at {SCALE}x, wall", large.wall / ours.wall, "<=", 12),
            (f"time at {SCALE}x, CPU", large.cpu / ours.cpu, "<=", 12),
            (f"peak MB at {SCALE}x", large.megabytes, "<=", 1000),
        ]
    report_targets(targets)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", nargs="?", type=Path, default=Path("../shared"))
    parser.add_argument("--skip-large", action="store_true", help=f"leave out the {SCALE}x run")
    parser.add_argument("--tantivy", nargs="+", help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.tantivy:
        return tantivy_alone(*options.tantivy)
    files = sorted((options.data / "web" / "pages").glob("*.jsonl.gz"))
    if not files:
        parser.error(f"{options.data} has no web/pages/*.jsonl.gz")
    names = [
        row.split("\t")[0]
        for key in ("names", "phrases", "terms")
        for row in (options.data / "web" / f"{key}.dev.tsv").read_text("utf-8").splitlines()[1:]
    ]
    with tempfile.TemporaryDirectory() as scratch:
        folder, costs = Path(scratch, "index"), {}
        for name in TOKENIZERS:
            command = (sys.executable, __file__, "--tantivy", name, folder, *files)
            costs[f"tantivy, {name}"] = measure(folder, *command)
            shutil.rmtree(folder)
        costs["termmine"] = build(folder, files)
        asyncio.run(query_times(folder, names))
        if not options.skip_large:
            large, pages = Path(scratch, "large"), enlarge(files, Path(scratch, "pages"))
            costs[f"termmine, {SCALE}x"] = build(large, pages)
            asyncio.run(query_times(large, names))
    return report(costs)


if __name__ == "__main__":
    main()
