"""An entry's candidates, as rows of the `forms` table."""

import json
import sqlite3
from collections.abc import Iterable, Sequence
from dataclasses import astuple, replace

from termmine.answers import Candidate, Evidence, GuessPart, RegionalUse
from termmine.lang.chinese import form_key
from termmine.lexicon.changes import leader_of
from termmine.lexicon.entries import Attestation, Origin

MAX_SENTENCES = 50


def read_forms(connection: sqlite3.Connection, entry: int, *origins: Origin) -> list[Candidate]:
    """The user's translations, searches, the corpus, the rest, and guesses last."""
    rows = connection.execute(
        """SELECT text, probability, basis, evidence, pinyin, region, sites, covers, matched,
        whole, parts, glossed, usage FROM forms
        WHERE entry = :entry AND iif(:origins = '', origin != 'forbidden', instr(:origins, origin))
        ORDER BY basis = 'generated', origin != 'carried', origin != 'translation',
        origin != 'search',
        origin != 'corpus', rank""",
        {"entry": entry, "origins": " ".join(origins)},
    )
    return [
        replace(
            Candidate(text, probability, basis, _read_evidence(evidence), *details),
            whole=whole,
            parts=tuple(GuessPart(*part) for part in json.loads(parts)),
            glossed=bool(glossed),
            usage=tuple(
                RegionalUse(r, pages, tuple(sites)) for r, pages, sites in json.loads(usage)
            ),
        )
        for text, probability, basis, evidence, *details, whole, parts, glossed, usage in rows
    ]


def found_forms(connection: sqlite3.Connection, entry: int) -> list[Candidate]:
    """Those that owe nothing to other entries, the leading one first."""
    leader = form_key(leader_of(connection, entry) or "")
    found = read_forms(connection, entry, "translation", "search", "corpus", "glossary")
    return sorted(found, key=lambda candidate: form_key(candidate.text) != leader)


def _read_evidence(stored: str) -> tuple[Evidence, ...]:
    return tuple(Evidence(**item) for item in json.loads(stored))


def without_address(source: str) -> str:
    """A lexicon is passed around, and a server's address may be private."""
    return source.partition(":")[0] if "://" in source else source


def write_forms(
    connection: sqlite3.Connection, entry: int, origin: Origin, candidates: Sequence[Candidate]
) -> None:
    connection.execute("DELETE FROM forms WHERE entry = ? AND origin = ?", (entry, origin))
    for rank, c in enumerate(candidates):
        evidence = [
            {"url": e.url, "snippet": e.snippet, "source": without_address(e.source)}
            for e in c.evidence
        ]
        # A lone surrogate from a broken page cannot be stored as UTF-8.
        stored = json.dumps(evidence, ensure_ascii=False).encode(errors="replace").decode()
        parts, usage = (
            json.dumps(list(map(astuple, each)), ensure_ascii=False) for each in (c.parts, c.usage)
        )
        details = (
            c.pinyin,
            c.region,
            c.sites,
            c.covers,
            c.matched,
            c.whole,
            parts,
            c.glossed,
            usage,
        )
        connection.execute(
            "INSERT INTO forms VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
            (entry, origin, rank, c.text, float(c.probability), c.basis, stored, *details),
        )


def pooled(candidates: Iterable[Candidate]) -> tuple[Candidate, ...]:
    """One candidate a form: the first, with the evidence of them all."""
    by_key: dict[str, Candidate] = {}
    for candidate in candidates:
        key = form_key(candidate.text)
        first = by_key.setdefault(key, candidate)
        if first is not candidate:
            evidence = tuple(dict.fromkeys(first.evidence + candidate.evidence))
            by_key[key] = replace(first, evidence=evidence[:MAX_SENTENCES])
    return tuple(by_key.values())


def with_attestations(known: Sequence[Candidate], pairs: Sequence[Attestation]) -> list[Candidate]:
    """The forms of a name in translated text, the most used first."""
    seen = [*known, *(Candidate(p.form, p.probability, "attested", (p.evidence,)) for p in pairs)]
    seen.sort(key=lambda candidate: -candidate.probability)
    return sorted(pooled(seen), key=lambda candidate: -len(candidate.evidence))
