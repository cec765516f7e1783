"""`termmine index build`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from termmine.cli.options import PARTLY_DONE, command_app

if TYPE_CHECKING:
    from termmine_adapters.index.build import BuildProgress

app = command_app()


@app.callback(no_args_is_help=True)
def index() -> None:
    """Make your own documents searchable, as the source index:DIR."""


@app.command()
def build(
    paths: Annotated[list[Path], typer.Argument(metavar="PATH...", help="Files or folders.")],
    to: Annotated[Path, typer.Option(metavar="DIR", help="The index to create or add to.")],
) -> None:
    """Index documents, JSON Lines, WARC, WET and MediaWiki XML files.

    Documents are text, HTML, Markdown, docx, odt, pptx, EPUB, PDF, subtitles, TMX, XLIFF and PO.

    They may be compressed (gz, bz2, xz), and in UTF-8, UTF-16, GB18030 or Big5. A page that is
    already in the index is replaced. A bad file is reported and skipped, with exit status 3.

    \b
    Examples:
      termmine index build articles/ --to my-index
      termmine index build zhwiki-latest-pages-articles.xml.bz2 --to my-index
      termmine find Parthian --source index:my-index
    """
    from termmine.cli.status import StatusLine, counted
    from termmine.errors import InputError
    from termmine_adapters.corpus.files import find_files
    from termmine_adapters.index.build import build_index

    corpus = find_files(paths)
    with StatusLine() as status:
        if corpus.ignored:
            count, example = counted(len(corpus.ignored), "file"), corpus.ignored[0]
            status.warn(f"left out {count} of other formats, such as {example}")
        if not corpus.files:
            raise InputError("no file to index; `termmine index build --help` lists the formats")
        done = build_index(
            corpus.files,
            to,
            on_progress=lambda progress: status.show(_describe(progress)),
            on_problem=lambda problem: status.warn(f"skipped {problem}"),
        )
    if not done.pages:
        raise InputError("nothing was indexed: no page had any text")
    print(f"Indexed {counted(done.pages, 'page')} ({counted(done.passages, 'passage')}) in {to}")
    if done.problems:
        raise typer.Exit(PARTLY_DONE)


def _describe(progress: "BuildProgress") -> str:
    share = progress.read_bytes / max(progress.total_bytes, 1)
    return f"indexing: {share:.0%} read, {progress.pages:,} pages"
