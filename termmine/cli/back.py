"""`termmine back`: from a Chinese form to English."""

from pathlib import Path
from typing import Annotated

import typer

from termmine.cli import options

app = options.command_app()


@app.command()
def back(
    texts: Annotated[
        list[str] | None, typer.Argument(metavar="TEXT...", show_default=False)
    ] = None,
    input_file: options.InputOption = None,
    column: options.ColumnOption = None,
    sheet: options.SheetOption = None,
    encoding: options.EncodingOption = None,
    among: Annotated[
        Path | None,
        typer.Option("--among", metavar="FILE", help="Rank the names in FILE."),
    ] = None,
    sources: options.SourceOption = None,
    top: options.TopOption = 5,
    model: options.ModelOption = "neural",
    max_queries: options.MaxQueriesOption = None,
    offline: options.OfflineOption = False,
    record: options.RecordOption = None,
    replay: options.ReplayOption = None,
    output_format: options.FormatOption = "table",
) -> None:
    """Find the English for a Chinese name.

    With --source, it mines the original from pages, with evidence, and guesses only where they
    have none. Otherwise it ranks names by sound: those of --among, or a built-in list.

    \b
    Examples:
      termmine back 雨果
      termmine back 柯比 --among cast.txt
      termmine back 莱克星顿研究所 --source index:pages
    """
    import asyncio
    from dataclasses import replace

    from termmine.answers import Answer, unanswered
    from termmine.cli.answers import gather_names, print_answers
    from termmine.lang.chinese import clean_form
    from termmine.models.folder import chosen_models
    from termmine.models.sound.backward import rank_names

    for text in texts or ():
        clean_form(text)
    forms = gather_names(texts, input_file, (column, sheet, encoding), chinese=True)
    answers = [unanswered(text, clean_form) for text in forms]
    # The options describe the file of --input if there is one.
    layout = (None, None, None) if input_file else (column, sheet, encoding)
    listed = gather_names(None, among, layout) if among else None

    async def mine() -> list[Answer]:
        from termmine.api import Finder

        async with Finder(
            sources, top=top, max_queries=max_queries, offline=offline, record=record, replay=replay
        ) as finder:
            return [a if a.reason else await finder.back(a.name) for a in answers]

    wanted = {answer.name for answer in answers if not answer.reason}
    answers = asyncio.run(mine()) if sources else answers
    unfound = [a.name for a in answers if a.name in wanted and not a.candidates]
    ranked = rank_names(chosen_models(), unfound, listed, top=top, model=model) if unfound else []
    guesses = {text: answer.candidates for text, answer in zip(unfound, ranked, strict=True)}
    answers = [replace(a, candidates=a.candidates or guesses.get(a.name, ())) for a in answers]
    raise typer.Exit(print_answers(answers, output_format))
