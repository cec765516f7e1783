"""`termmine find`: search for the Chinese forms of names."""

from typing import Annotated

import typer

from termmine.cli import options

app = options.command_app()


@app.command()
def find(
    names: options.NamesArgument = None,
    input_file: options.InputOption = None,
    column: options.ColumnOption = None,
    sheet: options.SheetOption = None,
    encoding: options.EncodingOption = None,
    sources: options.SourceOption = None,
    region: options.RegionOption = None,
    context: Annotated[
        str,
        typer.Option(
            "--context",
            metavar="WORDS",
            help="A sentence that has the name, or words that say which bearer is meant.",
        ),
    ] = "",
    kind: options.KindOption = None,
    top: options.TopOption = 5,
    model: Annotated[
        str,
        typer.Option("--model", metavar="M", help="What guides it: neural, affix or syllable."),
    ] = "neural",
    no_expand: Annotated[
        bool, typer.Option("--no-expand", help="Add no likely characters to the queries.")
    ] = False,
    max_queries: options.MaxQueriesOption = None,
    read_pages: options.ReadPagesOption = False,
    offline: options.OfflineOption = False,
    explain: Annotated[
        bool, typer.Option("--explain", help="Show the queries, why it stopped, and the features.")
    ] = False,
    record: options.RecordOption = None,
    replay: options.ReplayOption = None,
    workers: options.WorkersOption = None,
    output_format: options.FormatOption = "table",
) -> None:
    """Find a name's Chinese form, with evidence.

    With no --source, it searches the built-in dictionary and Chinese Wikipedia.

    \b
    Examples:
      termmine find Parthian "John Kirby" "binomial distribution"
      termmine find Cameron --region hk --source index:pages
      termmine find Spain --context surname --explain
      termmine find Georgia --context "She drove from Atlanta across Georgia."
      termmine find --input names.txt --format jsonl
    """
    import asyncio
    from contextlib import aclosing, closing

    from termmine.api import Finder
    from termmine.cli.answers import AnswerPrinter, gather_questions
    from termmine.lang.names import clean_name

    for name in names or ():
        clean_name(name)
    wanted = gather_questions(names, input_file, (column, sheet, encoding))
    finder = Finder(
        sources,
        region=region,
        context=context,
        kind=kind,
        top=top,
        model=model,
        max_queries=max_queries,
        expand=not no_expand,
        read_pages=read_pages,
        offline=offline,
        record=record,
        replay=replay,
        workers=workers,
    )
    printer = AnswerPrinter(output_format, explain=explain)

    async def run() -> None:
        async with finder, aclosing(finder.find_many(wanted)) as answers:
            with closing(printer):
                async for answer in answers:
                    printer.add(answer)

    asyncio.run(run())
    raise typer.Exit(printer.exit_status(sources_were_chosen=bool(sources)))
