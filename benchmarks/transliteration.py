"""Transliteration beside Phonetisaurus: accuracy, regions, the backward task, speed and size.

    python benchmarks/transliteration.py [DATA] [--work FOLDER] [--only PART]...

Needs the `bench` extra. The first run trains Phonetisaurus (about 4 minutes) into the work folder.
Exits with status 1 if a target is missed.
"""

import argparse
import json
import random
import resource
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from pathlib import Path
from statistics import fmean

import phonetisaurus

from termmine.evaluation import transliteration as evaluation
from termmine.evaluation.data import read_rows
from termmine.evaluation.report import markdown_table
from termmine.models.phonemes import pronunciations
from termmine.models.registry import MODEL_NAMES
from termmine.models.transliterator import transliterate
from termmine.text.chinese import form_key
from termmine.text.names import letters_of
from termmine.text.tables import SHIPPED
from termmine.training.pairs import training_pairs

LONG_LIST = 100_000


def timed(command, env=None):
    """A whole command's output, wall seconds and CPU seconds."""
    before, start = resource.getrusage(resource.RUSAGE_CHILDREN), time.perf_counter()
    done = subprocess.run(list(map(str, command)), env=env, capture_output=True, check=True)
    wall, after = time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN)
    cpu = after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
    return done.stdout.decode(), wall, cpu


def termmine(*arguments):
    """Each name's candidates, wall seconds and CPU seconds."""
    output, *seconds = timed([sys.executable, "-m", "termmine", *arguments, "--format", "jsonl"])
    records = map(json.loads, output.splitlines())
    return [[each["text"] for each in record["candidates"]] for record in records], *seconds


def write_list(path, lines):
    path.write_text("".join(f"{line}\n" for line in lines), "utf-8")
    return path


def run_peer(data, work, names):
    model = work / "phonetisaurus.fst"
    if not model.exists():
        lexicon = defaultdict(list)
        for word, form in sorted({(pair.word, pair.form) for pair in training_pairs(data)}):
            lexicon[word].append(list(form))
        phonetisaurus.train(lexicon, model)
    words = write_list(work / "words.txt", dict.fromkeys(map(letters_of, names)))
    command = ["phonetisaurus-apply", "--model", model, "--word_list", words, "--nbest", 10]
    output, *seconds = timed(command, phonetisaurus.guess_environment())
    guesses = defaultdict(list)
    for word, *characters in map(str.split, filter(str.strip, output.splitlines())):
        guesses[word].append("".join(characters))
    return [guesses[letters_of(name)] for name in names], *seconds


def forward(data, work):
    key = evaluation.read_key(data, "test")
    peer, *peer_seconds = run_peer(data, work, key)
    names = write_list(work / "names.txt", key)
    texts, *seconds = termmine("transliterate", "--input", names, "--top", 10)
    ours = [list(map(form_key, forms)) for forms in texts]
    systems = {"Phonetisaurus": peer, "neural": ours}
    for model in MODEL_NAMES[1:]:
        answers = transliterate(key, top=10, model=model)
        systems[evaluation.LABELS[model]] = evaluation.forms_of(answers)
    show(evaluation.forward_table(key, systems))
    rows = [("Phonetisaurus", *peer_seconds), ("termmine transliterate", *seconds)]
    show(markdown_table(("ten guesses a name", "wall s", "CPU s"), rows))
    accuracy = evaluation.measure(key, ours)
    yield "top-1", accuracy.top_1, ">=", 0.40
    yield "MRR", accuracy.mrr, ">=", 0.50
    yield "CPU time over the peer's", seconds[1] / peer_seconds[1], "<=", 1.0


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
    others = sorted(set(filter(str.isalpha, pronunciations())) - set(map(letters_of, names)))
    longer = names + random.Random(0).sample(others, LONG_LIST - len(names))
    lists = [write_list(work / f"among-{len(each)}.txt", each) for each in (names, longer)]
    rows = []
    for count in (len(pairs), 1):
        texts = write_list(work / "texts.txt", (row["chinese"] for row in pairs[:count]))
        runs = [termmine("back", "--input", texts, "--among", each, "--top", 10) for each in lists]
        quality = [
            fmean(map(evaluation.reciprocal_rank, ranked, ({name} for name in names)))
            for ranked, _, _ in runs
        ]
        rows += [
            (count, size, *run[1:], mrr if count > 1 else None)
            for size, run, mrr in zip((len(names), LONG_LIST), runs, quality, strict=True)
        ]
        if count > 1:
            yield "back MRR", quality[0], ">=", 0.95
        yield (
            f"back CPU time, long list over short, {count} forms",
            runs[1][2] / runs[0][2],
            "<=",
            10,
        )
    show(markdown_table(("forms", "among", "wall s", "CPU s", "MRR of 10"), rows))


def size(data, work):
    yield "shipped parameters, MB", sum(f.stat().st_size for f in SHIPPED.iterdir()) / 1e6, "<=", 15


def show(table):
    print(table, end="\n\n", flush=True)


def main():
    parts = {part.__name__: part for part in (forward, regions, backward, size)}
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("data", nargs="?", type=Path, default=Path("../shared"))
    parser.add_argument("--work", type=Path, default=Path(tempfile.gettempdir()) / "termmine-peer")
    parser.add_argument("--only", action="append", choices=parts)
    options = parser.parse_args()
    options.work.mkdir(parents=True, exist_ok=True)
    rows = [
        (name, value, f"{sign} {target}", value >= target if sign == ">=" else value <= target)
        for part in options.only or parts
        for name, value, sign, target in parts[part](options.data, options.work)
    ]
    show(markdown_table(("measure", "value", "target", "met"), rows))
    sys.exit(0 if all(row[-1] for row in rows) else 1)


if __name__ == "__main__":
    main()
