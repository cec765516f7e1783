"""Each command's accuracy on a data folder, measured by running the command as a user would."""

import json
from random import Random
from statistics import fmean

from gate.pairs import forms_given, kept_latin_paired
from termmine.evaluation.data import read_rows
from termmine.evaluation.documents import read_document_names
from termmine.evaluation.gold import WEB_PAGES, GoldName, read_gold_names
from termmine.evaluation.outcomes import Outcome, calibration_error, of_set, precision, recall
from termmine.evaluation.parallel import read_gold_sentences
from termmine.evaluation.translations import read_translated_names, translated_sets
from termmine.evaluation.transliteration import (
    BACK_TOP,
    TOP,
    measure,
    read_gold_forms,
    reciprocal_rank,
)
from termmine.evaluation.whole_documents import (
    FirstForm,
    evidence_share,
    in_the_lexicon,
    mark_shares,
    name_groups,
    sure_ones,
    write_document,
)
from termmine.formats.bitexts.segments import Segment
from termmine.lang.chinese import form_key, has_han
from termmine.lang.regions import REGIONS
from termmine.parallel.pairs.extraction import Pair


def records(termmine, *arguments, lines=()):
    done = termmine(*arguments, "--format", "jsonl", stdin="\n".join(lines), timeout=900)
    assert done.returncode == 0, done.stderr
    return [json.loads(line) for line in done.stdout.splitlines()]


def texts(answer):
    return [candidate["text"] for candidate in answer["candidates"]]


def tables(termmine, data, split, section):
    """What `evaluate` prints: by heading, each row's cells by their column."""
    done = termmine("evaluate", data, "--split", split, "--only", section, timeout=900)
    assert done.returncode == 0, done.stderr
    read = {}
    for title, *lines in (each.splitlines() for each in done.stdout.split("## ")[1:]):
        header, _, *rows = (line[2:-2].split(" | ") for line in lines if line.startswith("| "))
        read[title] = [dict(zip(header, row, strict=True)) for row in rows]
    return read


def built(termmine, kind, files, store):
    """The source for some files. It is made once for each `store`."""
    if not store.exists():
        done = termmine(kind, "build", *sorted(files), "--to", store, timeout=900)
        assert done.returncode == 0, done.stderr
    return f"{kind}:{store}"


def index_of(termmine, data, pattern, folder):
    return built(termmine, "index", data.glob(pattern), folder / pattern.partition("/")[0])


def found(termmine, names, *more_sources):
    sources = (f"--source={each}" for each in ("dictionary", *more_sources))
    command = ("find", "--input", "-", "--offline", "--region", "cn", *sources)
    # A list's repeated lines are answered once.
    asked = list(dict.fromkeys(name.english for name in names))
    firsts = {
        name: FirstForm(c["whole"] or c["text"], answer["status"] == "found", c["probability"])
        for name, answer in zip(asked, records(termmine, *command, lines=asked), strict=True)
        for c in answer["candidates"][:1]
    }
    return [(name, firsts.get(name.english, FirstForm())) for name in names]


def by_group(answered, data):
    shares = {
        label: mark_shares([each for each in answered if has(each[0])])
        for label, has in name_groups(data).items()
    }
    return {
        **{f"right, {label}": own["right"] for label, own in shares.items()},
        "1 - other": 1 - shares["all"]["other"],
    }


def last_set(data, split):
    """For the slower set-ups, one set of documents is enough."""
    names = read_translated_names(data, split)
    return [name for name in names if name.test_set == names[-1].test_set]


def find_translations(termmine, data, split, _):
    """Every name of whole documents, from the built-in sources."""
    answered = found(termmine, read_translated_names(data, split))
    return by_group(answered, data) | {
        "with evidence": evidence_share(answered),
        "right at 0.9 or more": mark_shares(sure_ones(answered))["right"],
    }


def harvest_translations(termmine, data, split, folder):
    names, answered = read_translated_names(data, split), []
    for test_set in translated_sets(data, split):
        text, lexicon = write_document(data, split, test_set, folder), folder / f"{test_set}.db"
        options = ("--lexicon", lexicon, "--region", "cn")
        done = termmine(
            "harvest", text, "--read-as", "document", "--offline", *options, timeout=900
        )
        assert done.returncode == 0, done.stderr
        exported = json.loads(termmine("export", *options, "--guesses", "--format", "json").stdout)
        entries = {each["english"]: FirstForm(each["chinese"] or "") for each in exported}
        answered += in_the_lexicon((n for n in names if n.test_set == test_set), entries)
    return by_group(answered, data)


def find_with_more_sources(termmine, data, split, folder):
    names = last_set(data, split)
    paged = found(termmine, names, index_of(termmine, data, WEB_PAGES, folder))
    lists = built(termmine, "reference", data.glob("reference/*.tsv*"), folder / "reference")
    listed = found(termmine, names, lists)
    return {
        "right, with pages": mark_shares(paged)["right"],
        "right, with reference lists": mark_shares(listed)["right"],
        "with evidence from reference lists": evidence_share(listed),
    }


def verify(termmine, data, split, folder):
    """The translators' own forms, and each with the next name's form in its place."""
    names = last_set(data, split)
    forms = [next(filter(has_han, name.accepted)) for name in names]

    def borne_out(proposed):
        rows = (f"{name.english}\t{form}" for name, form in zip(names, proposed, strict=True))
        (glossary := folder / "glossary.tsv").write_text(
            "\n".join(["english\tchinese", *rows]), "utf-8"
        )
        options = ("--offline", "--region", "cn", "--format", "jsonl")
        lines = termmine("verify", glossary, *options, timeout=900).stdout.splitlines()
        return fmean(json.loads(line)["verdict"] in ("usual", "attested") for line in lines)

    return {
        "translators' forms borne out": borne_out(forms),
        "other names' forms not borne out": 1 - borne_out(forms[1:] + forms[:1]),
    }


def find_by_sound(termmine, data, split, _):
    read = tables(termmine, data, split, "unglossed")
    [people], (real, guessed) = read["Pages without the English"], read["Verifying"]
    return {
        "recall": float(people["recall"]),
        "precision": float(people["precision"]),
        "invented people not found": 1 - float(people["invented people found whole"]),
        "real forms verified": 1 - float(real["unattested"]),
        "unused forms not verified": float(guessed["unattested"]),
    }


def find_at_another_publisher(termmine, data, _, folder):
    """No ranker is fitted or tuned on these of the people in Taiwan's pages."""
    rows = read_rows(data / "taiwan" / "people.tsv", "english", "accepted")
    Random(0).shuffle(rows)
    people = [GoldName("", r["english"], tuple(r["accepted"].split("|"))) for r in rows[-400:]]
    command = (
        "find",
        "--input",
        "-",
        "--source",
        index_of(termmine, data, "taiwan/*.jsonl*", folder),
    )
    answers = records(termmine, *command, lines=[person.name for person in people])
    return {
        "right first": fmean(
            answer["status"] == "found" and person.accepts(texts(answer)[0])
            for person, answer in zip(people, answers, strict=True)
        )
    }


def read_books(termmine, data, split, _):
    read = tables(termmine, data, split, "books")
    [tagger], [cast] = read["Excerpts"], read["Novels"]
    agreeing, full_names = map(int, cast["full names agree"].split(" of "))
    shares = ("names entered", "genders", "links' precision", "links' recall")
    return {
        **{f"tagger's {each}": float(tagger[each]) for each in ("recall", "precision", "kinds")},
        **{each: float(cast[each]) for each in shares},
        "full names agree": agreeing / full_names,
    }


def align_terms(termmine, data, *_):
    folder = data / "books" / "translated"
    pairs = records(
        termmine, "align", folder / "progit.en.txt", folder / "progit.zh.txt", "--terms"
    )
    mined = {pair["english"]: pair["chinese"] for pair in pairs if pair["kind"] == "term"}
    key = read_rows(folder / "progit.terms.tsv", "english", "accepted")
    right = {r["english"]: mined.get(r["english"]) in r["accepted"].split("|") for r in key}
    return {
        "translators' terms": fmean(right.values()),
        "right, of those mined": fmean(right[term] for term in right if term in mined),
    }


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
    questions = read_gold_names(data, split)
    command = ("find", "--input", "-", "--source", index_of(termmine, data, WEB_PAGES, folder))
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
    for measure in (
        *(find_translations, harvest_translations, find_with_more_sources, find_by_default),
        *(find_in_pages, find_at_another_publisher, find_by_sound, verify, read_books),
        *(transliterate, back, align, align_terms),
    )
}
