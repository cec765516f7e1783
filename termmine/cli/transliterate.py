"""`termmine transliterate`: guess a name's Chinese form from its parts."""

import typer

from termmine.cli import options

app = options.command_app()


@app.command()
def transliterate(
    names: options.NamesArgument = None,
    input_file: options.InputOption = None,
    column: options.ColumnOption = None,
    sheet: options.SheetOption = None,
    encoding: options.EncodingOption = None,
    region: options.RegionOption = None,
    kind: options.KindOption = None,
    top: options.TopOption = 5,
    model: options.ModelOption = "neural",
    output_format: options.FormatOption = "table",
) -> None:
    """Guess how names are spelt in Chinese, without searching.

    These are guesses from a name's parts. For the form that people really use, run `termmine find`.

    \b
    Examples:
      termmine transliterate Aaronsohn "Johannes van den Bosch"
      termmine transliterate "Mary Shelley" --region tw
      termmine transliterate --input towns.txt --kind place --format tsv
    """
    from termmine.cli.answers import gather_names, print_answers
    from termmine.models.folder import chosen_models
    from termmine.models.guesses import transliterator

    answers = transliterator.transliterate(
        chosen_models(),
        gather_names(names, input_file, (column, sheet, encoding)),
        region=region,
        kind=kind,
        top=top,
        model=model,
    )
    raise typer.Exit(print_answers(answers, output_format))
