"""`termmine align`: the names in a translated text, each with its Chinese form."""

from collections.abc import Iterable, Iterator
from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from termmine.cli import options
from termmine.cli.translations import TranslationArgument, workers_for
from termmine.lang.regions import Region

if TYPE_CHECKING:
    from termmine.parallel.pairs.extraction import Pair

app = options.command_app()

_COLUMNS = ("id", "english", "chinese", "probability")
_SENTENCES_A_TERM = 3


@app.command()
def align(
    invocation: typer.Context,
    files: TranslationArgument,
    lexicon: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Store the pairs there, with their sentences."),
    ] = None,
    region: Annotated[
        Region | None, typer.Option(help="Read this region's translation, and store its forms.")
    ] = None,
    method: Annotated[
        Literal["ranked", "unit"],
        typer.Option(help="Weigh all the evidence, or use the unit model and two rules alone."),
    ] = "ranked",
    terms: Annotated[
        bool, typer.Option("--terms", help="Also mine the text's recurring terms.")
    ] = False,
    column: options.ColumnOption = None,
    chinese_column: options.ChineseColumnOption = None,
    sheet: options.SheetOption = None,
    encoding: options.EncodingOption = None,
    workers: options.WorkersOption = None,
    output_format: options.FormatOption = "table",
) -> None:
    """Pair the names in an English text with their forms in its Chinese translation.

    \b
    Examples:
      termmine align memory.tmx
      termmine align book1.en.docx book1.zh.docx --lexicon names.db
      termmine align manual.xliff --terms --lexicon names.db
    """
    helpers = invocation.with_resource(workers_for(files * (method == "ranked"), workers))

    from termmine.cli.tables import print_records, warn
    from termmine.formats.tables.columns import ReadOptions
    from termmine.lexicon.store import Lexicon
    from termmine.models.folder import chosen_models
    from termmine.parallel.concordance import Concordance
    from termmine.parallel.pairs.extraction import extract_pairs, tag_segments
    from termmine.parallel.pairs.paper import extract_by_paper
    from termmine.parallel.pairs.storing import store_pairs
    from termmine.parallel.reading import read_translation
    from termmine.parallel.terms import TermMiner

    models = chosen_models()
    segments = read_translation(
        files, models, ReadOptions(column, chinese_column, sheet, encoding), region
    )
    names = tag_segments(segments, models)
    if method == "ranked":
        pairs = extract_pairs(segments, names, models, helpers)
    else:
        pairs = extract_by_paper(segments, names, models)
    mined = TermMiner(Concordance(segments, models)).pairs() if terms else []
    if lexicon:
        with Lexicon(lexicon, create=True) as opened:
            stored = store_pairs([*pairs, *mined], files[0], opened, region)
        warn(f"stored {stored} {'names and terms' if terms else 'names'} in {lexicon}")
    records = [*map(_record, pairs), *_term_records(mined)]
    if terms:
        records = [record | {"kind": "name", "count": 1} | record for record in records]
    print_records(records, (*_COLUMNS, "kind", "count") if terms else _COLUMNS, output_format)


def _term_records(pairs: Iterable["Pair"]) -> Iterator[dict[str, object]]:
    """One for each term, at its first place."""
    from dataclasses import asdict

    for _, group in groupby(pairs, lambda pair: pair.english):
        own = list(group)
        places = [asdict(pair.segment) for pair in own[:_SENTENCES_A_TERM]]
        yield _record(own[0]) | {"kind": "term", "count": len(own), "places": places}


def _record(pair: "Pair") -> dict[str, object]:
    values = (pair.segment.id, pair.english, pair.chinese, round(pair.probability, 3))
    record: dict[str, object] = dict(zip(_COLUMNS, values, strict=True))
    return record | {"covers": pair.covers} if pair.covers else record
