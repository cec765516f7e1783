"""`termmine check`: names that a translation spells in two ways, or against the lexicon."""

from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from termmine.cli import options
from termmine.cli.align import TranslationArgument
from termmine.lang.regions import Region

if TYPE_CHECKING:
    from termmine.parallel.drift import Finding

app = options.command_app()

_COLUMNS = ("name", "problem", "form", "accepted", "count", "places")
_PLACES_IN_A_TABLE = 6


@app.command()
def check(
    files: TranslationArgument,
    lexicon: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Hold names to its accepted forms; skip those rejected."),
    ] = None,
    region: Annotated[
        Region | None, typer.Option(help="Use this region's translation and forms.")
    ] = None,
    column: options.ColumnOption = None,
    chinese_column: options.ChineseColumnOption = None,
    sheet: options.SheetOption = None,
    encoding: options.EncodingOption = None,
    output_format: options.FormatOption = "table",
) -> None:
    """Report names that a translation renders in more than one way. Exits with 1 if there are any.

    \b
    Examples:
      termmine check chapter9.xliff
      termmine check book2.en.epub book2.zh.epub --lexicon names.db
    """
    from termmine.cli.tables import print_records, warn
    from termmine.formats.columns import ReadOptions
    from termmine.models.folder import chosen_models
    from termmine.parallel.drift import find_drift
    from termmine.parallel.extraction import extract_pairs, tag_segments
    from termmine.parallel.reading import read_translation
    from termmine.parallel.storing import read_decisions

    accepted, rejected = read_decisions(lexicon, region) if lexicon else ({}, set())
    models = chosen_models()
    segments = read_translation(
        files, models, ReadOptions(column, chinese_column, sheet, encoding), region
    )
    pairs = extract_pairs(segments, tag_segments(segments, models), models)
    findings = find_drift(pairs, models.vocabulary, accepted, rejected)
    if output_format in ("json", "jsonl"):
        print_records(map(_record, findings), (), output_format)
    elif findings or output_format == "tsv":
        shown = _PLACES_IN_A_TABLE if output_format == "table" else None
        rows = (row for finding in findings for row in _rows(finding, shown))
        print_records(rows, _COLUMNS, output_format)
    warn(f"mentions checked: {len(pairs)}; names reported: {len(findings)}")
    raise typer.Exit(1 if findings else 0)


def _record(finding: "Finding") -> dict[str, object]:
    from dataclasses import asdict

    forms = [
        {"text": usage.form, "places": [asdict(place) for place in usage.places]}
        for usage in finding.usages
    ]
    return {
        "name": finding.name,
        "problem": finding.problem,
        "accepted": finding.accepted,
        "forms": forms,
    }


def _rows(finding: "Finding", shown: int | None) -> Iterator[dict[str, object]]:
    for usage in finding.usages:
        ids = [place.id for place in usage.places]
        places = ", ".join(ids[:shown]) + (", …" if shown and len(ids) > shown else "")
        accepted = ", ".join(finding.accepted)
        values = (finding.name, finding.problem, usage.form, accepted, len(ids), places)
        yield dict(zip(_COLUMNS, values, strict=True))
