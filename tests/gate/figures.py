"""Each command's accuracy on a data folder, measured by running the command as a user would."""

import json
from statistics import fmean

from gate.pairs import forms_given, kept_latin_paired
from termmine.evaluation.data import read_rows
from termmine.evaluation.documents import read_document_names
from termmine.evaluation.gold import read_gold_names
from termmine.evaluation.outcomes import Outcome, calibration_error, of_set, precision, recall
from termmine.evaluation.parallel import read_gold_sentences
from termmine.evaluation.transliteration import (
    BACK_TOP,
    TOP,
    measure,
    read_gold_forms,
    reciprocal_rank,
)
from termmine.formats.bitexts.segments import Segment
from termmine.lang.chinese import form_key
from termmine.lang.regions import REGIONS
from termmine.parallel.pairs.extraction import Pair


def records(termmine, *arguments, lines=()):
    done = termmine(*arguments, "--format", "jsonl", stdin="\n".join(lines), timeout=900)
    assert done.returncode == 0, done.stderr
    return [json.loads(line) for line in done.stdout.splitlines()]


def texts(answer):
    return [candidate["text"] for candidate in answer["candidates"]]


def first_answers(termmine, names):
    """Each name, whether it is found for sure, and whether its first form is right."""
    for region in sorted({name.region for name in names}):
        own = [name for name in names if name.region == region]
        command = ("find", "--input", "-", "--offline", "--region", region)
        for name, answer in zip(
            own, records(termmine, *command, lines=[n.name for n in own]), strict=True
        ):
            first = answer["candidates"][:1]
            is_sure = answer["status"] == "found" and first[0]["probability"] >= 0.9
            yield name, is_sure, any(name.accepts(c.get("whole") or c["text"]) for c in first)


def find_by_default(termmine, data, split, _):
    """From the built-in sources alone."""
    read = list(first_answers(termmine, read_document_names(data, f"names.{split}")))
    famous = list(first_answers(termmine, read_document_names(data, "well-known")))
    return {
        "right first": fmean(right for *_, right in read),
        "right at 0.9 or more": fmean(right for _, is_sure, right in read if is_sure),
        **{
            f"well known, {region}": fmean(
                right for name, _, right in famous if name.region == region
            )
            for region in REGIONS
        },
    }


def find_in_pages(termmine, data, split, folder):
    if not (folder / "index").exists():
        termmine("index", "build", data / "web" / "pages", "--to", folder / "index", timeout=900)
    questions = read_gold_names(data, split)
    command = ("find", "--input", "-", "--source", f"index:{folder / 'index'}")
    answers = records(termmine, *command, lines=[question.name for question in questions])
    outcomes = [
        Outcome(question, texts(answer), answer["candidates"][0]["probability"])
        if answer["status"] == "found"
        else Outcome(question, ())
        for question, answer in zip(questions, answers, strict=True)
    ]
    names = of_set(outcomes, "names")
    return {
        "names, precision": precision(names),
        "names, recall": recall(names),
        "absent names not found wrongly": fmean(
            not o.forms or o.question.accepts(o.forms[0]) for o in names if not o.question.forms
        ),
        "phrases": recall(of_set(outcomes, "phrases")),
        "terms": recall(of_set(outcomes, "terms")),
        "1 - calibration error": 1 - calibration_error(outcomes),
    }


def transliterate(termmine, data, split, _):
    gold = read_gold_forms(data, split)
    answers = records(termmine, "transliterate", "--input", "-", "--top", TOP, lines=gold)
    accuracy = measure(gold, [list(map(form_key, texts(answer))) for answer in answers])
    return {"top-1": accuracy.top_1, "MRR": accuracy.mrr}


def back(termmine, data, split, folder):
    rows = read_rows(data / "names" / f"back.{split}.tsv", "chinese", "english")
    among = folder / "among.txt"
    among.write_text("\n".join(row["english"] for row in rows), "utf-8")
    command = ("back", "--input", "-", "--among", among, "--top", BACK_TOP)
    answers = records(termmine, *command, lines=[row["chinese"] for row in rows])
    ranks = [
        reciprocal_rank(texts(answer), {row["english"]})
        for row, answer in zip(rows, answers, strict=True)
    ]
    return {"top-1": fmean(rank == 1 for rank in ranks), "MRR": fmean(ranks)}


def align(termmine, data, split, _):
    pairs = [
        Pair(Segment(row["id"], "", ""), row["english"], row["chinese"], row["probability"])
        for row in records(termmine, "align", data / "parallel" / "pud.bitext.tsv")
    ]
    sentences = read_gold_sentences(data)
    half = [sentence for sentence in sentences if sentence.half == split]
    kept_latin = sum(len(sentence.kept_latin) for sentence in sentences)
    return {
        "people": fmean(given == gold for given, gold in forms_given(half, pairs, "person")),
        "places": fmean(given == gold for given, gold in forms_given(half, pairs, "place")),
        "names kept in Latin letters not paired": 1
        - kept_latin_paired(sentences, pairs) / kept_latin,
    }


MEASURES = {
    measure.__name__: measure
    for measure in (find_by_default, find_in_pages, transliterate, back, align)
}
