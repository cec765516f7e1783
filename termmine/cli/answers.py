"""Reading names and printing answers, for `find`, `transliterate` and `back`."""

import json
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from urllib.parse import unquote

from termmine.answers import KINDS, Answer, Candidate, Contributions, RegionalUse, as_kind
from termmine.cli.options import PARTLY_DONE, Format
from termmine.cli.status import counted
from termmine.cli.tables import aligned, one_line, tsv_line, warn
from termmine.errors import InputError
from termmine.formats.reading import report
from termmine.lang.descriptions import kind_called
from termmine.question import Question
from termmine.records import answer_record

_TSV_COLUMNS = (
    *("name", "status", "text", "probability", "basis", "pinyin"),
    *("region", "sites", "covers", "matched", "url", "snippet", "whole", "glossed"),
)
_EVIDENCE_SHOWN, _SITES_SHOWN = 2, 3
_WORTH_EVIDENCE = 0.3
_WORTH_SHOWING = 0.5


def gather_names(
    arguments: Sequence[str] | None,
    input_file: Path | None,
    layout: tuple[str | None, str | None, str | None],
    *,
    chinese: bool = False,
) -> list[str]:
    return [name for name, _, _ in _gather(arguments, input_file, layout, chinese)]


def gather_questions(
    arguments: Sequence[str] | None,
    input_file: Path | None,
    layout: tuple[str | None, str | None, str | None],
) -> list[Question]:
    """With what a table's `kind` and `context` columns say."""
    rows = _gather(arguments, input_file, layout, chinese=False)
    kinds = {cell: as_kind(kind_called(cell)) for _, cell, _ in rows}
    unknown = [cell for cell, kind in kinds.items() if not kind and cell not in ("", "other")]
    report(input_file, f"ignored kinds other than {', '.join(KINDS)}", unknown)
    return [Question(name, kind=kinds[kind], context=context) for name, kind, context in rows]


def _gather(
    arguments: Sequence[str] | None,
    input_file: Path | None,
    layout: tuple[str | None, str | None, str | None],
    chinese: bool,
) -> list[tuple[str, str, str]]:
    """`layout` is the file's column, sheet and encoding, as far as the user gave them."""
    rows = [(name, "", "") for name in arguments or ()]
    if input_file is not None:
        from termmine.formats.tables.columns import ReadOptions
        from termmine.manuscript.names import listed_names

        column, sheet, encoding = layout
        options = ReadOptions(column, sheet=sheet, encoding=encoding)
        return [*rows, *listed_names(input_file, options, chinese=chinese)]
    if not rows:
        raise InputError("give at least one name, or a file of them with --input")
    return rows


class AnswerPrinter:
    """Prints each answer as it comes, and each source's failure once."""

    def __init__(self, output_format: Format, *, explain: bool = False) -> None:
        self._format = output_format
        self._explain = explain
        self._printed = 0
        self._warned: set[str] = set()
        self._refused = self._unanswered = self._degraded = self._out_of_reach = False

    def add(self, answer: Answer) -> None:
        self._note_problems(answer)
        first, self._printed = not self._printed, self._printed + 1
        if self._format == "table":
            print("\n".join([*[""] * (not first), *_block(answer, self._explain)]), flush=True)
        elif self._format == "tsv":
            rows = [*[_TSV_COLUMNS] * first, *_tsv_rows(answer)]
            print("\n".join(map(tsv_line, rows)), flush=True)
        elif self._format == "jsonl":
            print(self._json(answer, None), flush=True)
        else:
            indented = self._json(answer, 2).replace("\n", "\n  ")
            print("[\n  " if first else ",\n  ", indented, sep="", end="")

    def close(self) -> None:
        if self._format == "json":
            print("\n]" if self._printed else "[]")

    def exit_status(self, *, sources_were_chosen: bool) -> int:
        """Having no network is no failure if the default sources found everything without it."""
        if self._refused:
            return 2
        missed = self._unanswered or self._degraded or (self._out_of_reach and sources_were_chosen)
        return PARTLY_DONE if missed else 0

    def _json(self, answer: Answer, indent: int | None) -> str:
        record = answer_record(answer, explain=self._explain)
        return json.dumps(record, ensure_ascii=False, indent=indent)

    def _note_problems(self, answer: Answer) -> None:
        if answer.status == "error" and not answer.failures:
            self._refused = True
            warn(answer.reason)
        for failure in answer.failures:
            self._unanswered |= answer.status == "error"
            self._degraded |= not failure.unreachable
            self._out_of_reach |= failure.unreachable
            if failure.source not in self._warned:
                self._warned.add(failure.source)
                warn(f"{failure.source}: {failure.reason}")
        for advice in (each for each in answer.advice if each not in self._warned):
            self._warned.add(advice)
            warn(advice)


def print_answers(answers: Iterable[Answer], output_format: Format) -> int:
    """Print them all, and give the exit status."""
    printer = AnswerPrinter(output_format)
    for answer in answers:
        printer.add(answer)
    printer.close()
    return printer.exit_status(sources_were_chosen=True)


def _tsv_rows(answer: Answer) -> Iterator[Sequence[object]]:
    record = answer_record(answer)
    for candidate in record["candidates"] or [{}]:
        fields = record | candidate | next(iter(candidate.get("evidence", ())), {})
        yield [fields.get(column) for column in _TSV_COLUMNS]


def _block(answer: Answer, explain: bool) -> Iterator[str]:
    yield one_line(answer.name) + _verdict(answer)
    lines = aligned(map(_cells, answer.candidates))
    for number, (candidate, line) in enumerate(zip(answer.candidates, lines, strict=True)):
        yield f"  {line}"
        if candidate.usage:
            yield f"      used on {'; '.join(map(_use, candidate.usage))}"
        if number == 0 or candidate.probability >= _WORTH_EVIDENCE:
            for evidence in candidate.evidence[:_EVIDENCE_SHOWN]:
                yield f"      {one_line(evidence.snippet)}"
                yield f"      {one_line(_readable(evidence.url))}"
    if explain:
        yield from (f"  {line}" for line in _explanation(answer))


def _use(use: RegionalUse) -> str:
    sites = ", ".join(use.sites[:_SITES_SHOWN]) + ", …" * (len(use.sites) > _SITES_SHOWN)
    return one_line(f"{counted(use.pages, 'page')} of {use.region or 'no known region'} ({sites})")


def _verdict(answer: Answer) -> str:
    all_guesses = answer.candidates and not any(c.evidence for c in answer.candidates)
    guesses = "; these are guesses" if all_guesses else ""
    if answer.status == "error":
        return f": not searched in full{guesses}" if answer.failures else ": not searched"
    return f": not found{guesses}" if answer.status == "not_found" and answer.steps else ""


def _cells(candidate: Candidate) -> tuple[str, ...]:
    basis = {
        "attested": f"attested on {counted(candidate.sites, 'site')}",
        "dictionary": "in the dictionary",
        "generated": f"guess{_provenances(candidate)}",
    }
    notes = (
        basis[candidate.basis],
        None if candidate.glossed else "by its sound, without the English",
        candidate.region,
        candidate.covers and f"covers the {candidate.covers}",
        candidate.whole and f"in full {candidate.whole}",
        candidate.matched and f"as “{candidate.matched}”",
    )
    # Rounding must not turn "very likely" into "certain".
    probability = f"{min(candidate.probability, 0.99):.2f}"
    return candidate.text, probability, candidate.pinyin or "", ", ".join(filter(None, notes))


def _provenances(guess: Candidate) -> str:
    """“ by sound”, or where the parts differ, “: 悉尼 by convention, 机场 by translation”."""
    ways = [
        "kept" if part.provenance == "kept" else f"by {part.provenance}" for part in guess.parts
    ]
    if len(set(ways)) < 2:
        return "".join(f" {way}" for way in ways[:1] if way != "kept")
    return ": " + ", ".join(
        f"{part.chinese} {way}" for part, way in zip(guess.parts, ways, strict=True)
    )


def _readable(url: str) -> str:
    """With its Chinese spelt out, if that leaves one word that can still be copied."""
    decoded = unquote(url)
    same_escapes = url.count("%") == len(decoded.encode()) - sum(map(str.isascii, decoded))
    return decoded if same_escapes and "\ufffd" not in decoded else url


def _explanation(answer: Answer) -> Iterator[str]:
    yield "Queries:"
    yield from aligned(
        (
            f"  {step.source}",
            f"“{step.query}”",
            step.purpose,
            counted(step.snippets, "snippet"),
            "" if step.hits is None else counted(step.hits, "hit"),
        )
        for step in answer.steps
    )
    yield f"Stopped: {answer.reason}."
    yield f"Rules that struck a form out: {', '.join(answer.rules).replace('_', ' ') or 'none'}."
    scored = {c.text: c.contributions for c in answer.candidates[:3] if c.contributions}
    if scored:
        yield "Each feature's share of the score against the average candidate, and its main parts:"
        yield from aligned([["", *scored], *_share_rows(list(scored.values()))])


def _share_rows(each: Sequence[Sequence[tuple[str, float]]]) -> Iterator[list[str]]:
    columns = [own.columns for own in each if isinstance(own, Contributions)]
    for feature in dict.fromkeys(feature for own in each for feature, _ in own):
        yield [f"  {feature}", *(f"{dict(own).get(feature, 0):+.2f}" for own in each)]
        for name in dict.fromkeys(n for own in columns for n in own if n.startswith(f"{feature}.")):
            shares = [own.get(name, 0) for own in columns]
            if max(map(abs, shares)) >= _WORTH_SHOWING:
                yield [f"    {name.partition('.')[2]}", *(f"{share:+.2f}" for share in shares)]
