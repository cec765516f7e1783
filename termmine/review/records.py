"""Answers and entries as the page shows them: the command line's JSON, with highlights."""

from collections.abc import Sequence
from typing import Any

from termmine.answers import Answer
from termmine.lang.pinyin import pinyin_of
from termmine.lexicon.describing import description_of
from termmine.lexicon.entries import Entry
from termmine.records import answer_record
from termmine.review.marks import marks_in


def marked_answer(answer: Answer) -> dict[str, Any]:
    record = answer_record(answer)
    for candidate in record["candidates"]:
        form, name = candidate["text"], candidate["matched"] or answer.name
        # Forms from translations and glossaries are stored without it.
        candidate["pinyin"] = candidate["pinyin"] or pinyin_of(form)
        for evidence in candidate["evidence"]:
            evidence["marks"] = marks_in(evidence["snippet"], form, name)
    return record


def entry_record(entry: Entry, linked: Sequence[Entry] = ()) -> dict[str, Any]:
    chosen = entry.chosen
    return {
        "name": entry.name,
        "region": entry.region,
        "form": entry.form,
        "pinyin": entry.form and pinyin_of(entry.form),
        "probability": round(entry.probability, 4),
        "basis": entry.basis,
        "decision": entry.decision,
        "failure": entry.failure,
        "script": entry.script,
        "note": entry.note,
        "previous": entry.previous,
        "kind": entry.kind,
        "gender": entry.gender,
        "entity": entry.entity,
        "count": entry.count,
        "description": description_of(entry),
        "contexts": [
            {"snippet": each, "marks": marks_in(each, "", entry.name)} for each in entry.contexts
        ],
        "linked": [{"name": each.name, "form": each.form, "count": each.count} for each in linked],
        "chosen": entry.candidates.index(chosen) if chosen else None,
        "candidates": marked_answer(Answer(entry.name, "found", entry.candidates))["candidates"],
    }
