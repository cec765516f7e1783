"""Answers as JSON, the same on the command line and from the review page's routes."""

from dataclasses import asdict
from typing import Any

from termmine.answers import Answer, Candidate, Verification


def answer_record(answer: Answer, *, explain: bool = False) -> dict[str, Any]:
    record = {
        "name": answer.name,
        "status": answer.status,
        "queries": answer.queries,
        "candidates": [_candidate_record(candidate, explain) for candidate in answer.candidates],
        "failures": [asdict(failure) for failure in answer.failures],
        "reason": answer.reason,
        "advice": list(answer.advice),
    }
    if explain:
        record["steps"] = [asdict(step) for step in answer.steps]
        record["rules"] = list(answer.rules)
    return record


def verification_record(row: Verification) -> dict[str, Any]:
    return {
        "english": row.english,
        "chinese": row.chinese,
        "verdict": row.verdict,
        "best": row.best,
        "evidence": [asdict(evidence) for evidence in row.evidence],
        "reason": row.reason,
    }


def _candidate_record(candidate: Candidate, explain: bool) -> dict[str, Any]:
    record = {
        "text": candidate.text,
        "probability": round(candidate.probability, 4),
        "basis": candidate.basis,
        "pinyin": candidate.pinyin,
        "region": candidate.region,
        "sites": candidate.sites,
        "covers": candidate.covers,
        "matched": candidate.matched,
        "whole": candidate.whole,
        "parts": [asdict(part) for part in candidate.parts],
        "glossed": candidate.glossed,
        "usage": [asdict(usage) for usage in candidate.usage],
        "evidence": [
            {"url": evidence.url, "snippet": evidence.snippet, "source": evidence.source}
            for evidence in candidate.evidence
        ],
    }
    if explain:
        record["contributions"] = {name: round(share, 3) for name, share in candidate.contributions}
    return record
