"""`termmine evaluate`: measure the models against gold data."""

from collections.abc import AsyncIterator, Sequence
from contextlib import ExitStack
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Literal

import typer

from termmine.cli.datasets import DataArgument, IndexOption, naming_the_train_extra, pages_index
from termmine.cli.options import command_app

app = command_app()


class Section(StrEnum):
    """A group of tables that `--only` can ask for."""

    TRANSLATIONS = "translations"
    DOCUMENTS = "documents"
    BOOKS = "books"
    FIND = "find"
    UNGLOSSED = "unglossed"
    EXPANSION = "expansion"
    FEATURES = "features"
    DISCOVERY = "discovery"
    TRANSLITERATION = "transliteration"


_WITHOUT_THE_INDEX = (
    Section.TRANSLATIONS,
    Section.TRANSLITERATION,
    Section.BOOKS,
    Section.UNGLOSSED,
)


@app.command()
def evaluate(
    data: DataArgument,
    only: Annotated[
        list[Section] | None, typer.Option(help="Print just these tables; may be repeated.")
    ] = None,
    split: Annotated[
        Literal["dev", "test"], typer.Option(help="Tune on dev, and report on test.")
    ] = "test",
    index: IndexOption = None,
    without_spellings: Annotated[
        bool, typer.Option("--no-spellings", help="Switch the conventional spellings off.")
    ] = False,
) -> None:
    """Print the accuracy tables, as Markdown.

    All of them take about half an hour. The `features` tables need the `train` extra.
    With --index, the `translations` tables also measure `find` with that index added.

    \b
    Examples:
      termmine evaluate data --only translations
      TERMMINE_MODEL_DIR=my-models termmine evaluate data --split dev
    """
    import asyncio

    from termmine.models.folder import chosen_models
    from termmine.models.words.spellings import no_spellings

    if without_spellings:
        chosen_models().spellings = no_spellings()

    async def run() -> None:
        async for section in _sections(only or _with_data(data), data, split, index):
            print(section, end="\n\n", flush=True)

    with naming_the_train_extra():
        asyncio.run(run())


def _with_data(data: Path) -> list[Section]:
    """Every section, but those whose own folder is lacking."""
    optional = (Section.TRANSLATIONS, Section.DOCUMENTS, Section.BOOKS)
    return [part for part in Section if part not in optional or (data / part).exists()]


async def _sections(
    parts: Sequence[Section], data: Path, split: str, index: Path | None
) -> AsyncIterator[str]:
    from termmine.evaluation.transliteration import evaluate_transliteration
    from termmine.evaluation.whole_documents import evaluate_translations

    if Section.TRANSLATIONS in parts:
        async for section in evaluate_translations(data, split, index):
            yield section
    if Section.BOOKS in parts:
        from termmine.evaluation.books import evaluate_books

        for section in await evaluate_books(data, split):
            yield section
    if Section.UNGLOSSED in parts:
        from termmine.evaluation.unglossed import evaluate_unglossed, unglossed_index

        async for section in evaluate_unglossed(data, split, unglossed_index(data)):
            yield section
    if mining := [part for part in parts if part not in _WITHOUT_THE_INDEX]:
        async for section in _sections_with_the_index(mining, data, split, index):
            yield section
    if Section.TRANSLITERATION in parts:
        yield evaluate_transliteration(data, split)


async def _sections_with_the_index(
    parts: Sequence[Section], data: Path, split: str, index: Path | None
) -> AsyncIterator[str]:
    from termmine.evaluation import finding
    from termmine.evaluation.documents import evaluate_documents
    from termmine.evaluation.gold import TAIWAN_PAGES, read_gold_names

    questions = read_gold_names(data, split)
    with pages_index(data, index) as folder, ExitStack() as stack:
        for part in parts:
            if part == Section.DOCUMENTS:
                taiwan = stack.enter_context(pages_index(data, None, TAIWAN_PAGES))
                sections = evaluate_documents(data, split, {"web": folder, "Taiwan": taiwan})
            elif part == Section.FEATURES:
                from termmine.training.ranking.ablation import evaluate_features

                sections = evaluate_features(data, split, folder)
            else:
                sections = finding.TABLES[part](questions, folder)
            async for section in sections:
                yield section
