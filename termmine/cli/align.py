"""`termmine align`: the names in a translated text, each with its Chinese form."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from termmine.cli import options
from termmine.lang.regions import Region

if TYPE_CHECKING:
    from termmine.parallel.extraction import Pair

app = options.command_app()

TranslationArgument = Annotated[
    list[Path],
    typer.Argument(
        metavar="BITEXT | ENGLISH CHINESE",
        help="A file with both languages, or a document and its translation.",
    ),
]
_COLUMNS = ("id", "english", "chinese", "probability")


@app.command()
def align(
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
    column: options.ColumnOption = None,
    chinese_column: options.ChineseColumnOption = None,
    sheet: options.SheetOption = None,
    encoding: options.EncodingOption = None,
    output_format: options.FormatOption = "table",
) -> None:
    """Pair the names in an English text with their forms in its Chinese translation.

    \b
    Examples:
      termmine align memory.tmx
      termmine align book1.en.docx book1.zh.docx --lexicon names.db
    """
    from termmine.cli.tables import print_records, warn
    from termmine.formats.columns import ReadOptions
    from termmine.models.folder import chosen_models
    from termmine.parallel.extraction import extract_pairs, tag_segments
    from termmine.parallel.paper import extract_by_paper
    from termmine.parallel.reading import read_translation
    from termmine.parallel.storing import store_pairs

    models = chosen_models()
    segments = read_translation(
        files, models, ReadOptions(column, chinese_column, sheet, encoding), region
    )
    extract = extract_pairs if method == "ranked" else extract_by_paper
    pairs = extract(segments, tag_segments(segments, models), models)
    if lexicon:
        warn(f"stored {store_pairs(pairs, files[0], lexicon, region)} names in {lexicon}")
    print_records(map(_record, pairs), _COLUMNS, output_format)


def _record(pair: "Pair") -> dict[str, object]:
    values = (pair.segment.id, pair.english, pair.chinese, round(pair.probability, 3))
    record: dict[str, object] = dict(zip(_COLUMNS, values, strict=True))
    return record | {"covers": pair.covers} if pair.covers else record
