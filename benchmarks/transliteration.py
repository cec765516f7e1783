"""Transliteration beside Phonetisaurus: accuracy, regions, the backward task, speed and size.

    python benchmarks/transliteration.py [DATA] [--work FOLDER] [--only PART]...

Needs the `bench` extra. The first run trains Phonetisaurus (about 4 minutes) into the work folder.
Exits with status 1 if a target is missed.
"""

import argparse
import json
import random
from pathlib import Path
from statistics import fmean

from peer import run_peer
from processes import TERMMINE, WORK, report_targets, run, write_list

from termmine.evaluation import transliteration as evaluation
from termmine.evaluation.data import read_rows
from termmine.evaluation.report import markdown_table
from termmine.lang.chinese import form_key
from termmine.lang.names import letters_of
from termmine.models.folder import MODEL_NAMES, chosen_models
from termmine.models.guesses.transliterator import transliterate
from termmine.parameters.folder import SHIPPED

LONG_LIST = 100_000


def termmine(*arguments):
    """Ten candidates for each input, and what the whole command cost."""
    cost = run(*TERMMINE, *arguments, "--top", 10, "--format", "jsonl")
    records = map(json.loads, cost.output.splitlines())
    return [[each["text"] for each in record["candidates"]] for record in records], cost


def forward(data, work):
    gold = evaluation.read_gold_forms(data, "test")
    peer, peer_cost = run_peer(data, work, gold)
    names = write_list(work / "names.txt", gold)
    texts, cost = termmine("transliterate", "--input", names)
    ours = [list(map(form_key, forms)) for forms in texts]
    systems = {"Phonetisaurus": peer, "neural": ours}
    for model in MODEL_NAMES[1:]:
        answers = transliterate(chosen_models(), gold, top=10, model=model)
        systems[evaluation.LABELS[model]] = evaluation.forms_of(answers)
    show(evaluation.forward_table(gold, systems))
    rows = [
        ("Phonetisaurus", peer_cost.wall, peer_cost.cpu),
        ("termmine transliterate", cost.wall, cost.cpu),
    ]
    show(markdown_table(("ten guesses a name", "wall s", "CPU s"), rows))
    accuracy = evaluation.measure(gold, ours)
    yield "top-1", accuracy.top_1, ">=", 0.40
    yield "MRR", accuracy.mrr, ">=", 0.50
    yield "CPU time over the peer's", cost.cpu / peer_cost.cpu, "<=", 1.0


def regions(data, work):
    rows = evaluation.region_rows(data, "test")
    show(markdown_table(evaluation.REGION_COLUMNS, rows))
    for region, *_, gain in rows:
        yield f"top-1 gain on {region} rows", gain, ">=", 0.05


def backward(data, work):
    path = data / "names" / "back.test.tsv"
    show(evaluation.backward_table(path))
    pairs = read_rows(path, "chinese", "english")
    names = [row["english"] for row in pairs]
    others = sorted(set(chosen_models().pronunciations) - set(map(letters_of, names)))
    longer = names + random.Random(0).sample(others, LONG_LIST - len(names))
    lists = [write_list(work / f"among-{len(each)}.txt", each) for each in (names, longer)]
    rows = []
    for count in (len(pairs), 1):
        texts = write_list(work / "texts.txt", (row["chinese"] for row in pairs[:count]))
        seconds = []
        for among, length in zip(lists, (len(names), LONG_LIST), strict=True):
            ranked, cost = termmine("back", "--input", texts, "--among", among)
            mrr = fmean(map(evaluation.reciprocal_rank, ranked, ({name} for name in names)))
            rows.append((count, length, cost.wall, cost.cpu, mrr if count > 1 else None))
            seconds.append(cost.cpu)
        yield (
            f"back CPU time, long list over short, {count} forms",
            seconds[1] / seconds[0],
            "<=",
            10,
        )
    show(markdown_table(("forms", "among", "wall s", "CPU s", "MRR of 10"), rows))
    yield "back MRR", rows[0][-1], ">=", 0.95


def size(data, work):
    yield "shipped parameters, MB", sum(f.stat().st_size for f in SHIPPED.iterdir()) / 1e6, "<=", 15


def show(table):
    print(table, end="\n\n", flush=True)


def main():
    parts = {part.__name__: part for part in (forward, regions, backward, size)}
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("data", nargs="?", type=Path, default=Path("../shared"))
    parser.add_argument("--work", type=Path, default=WORK)
    parser.add_argument("--only", action="append", choices=parts)
    options = parser.parse_args()
    chosen = [parts[name] for name in options.only or parts]
    report_targets(measure for part in chosen for measure in part(options.data, options.work))


if __name__ == "__main__":
    main()
