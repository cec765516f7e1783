"""`termmine verify`: audit a glossary against the sources."""

from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from termmine.cli import options

if TYPE_CHECKING:
    from termmine.answers import Verification
    from termmine.jobs.progress import Progress
    from termmine.jobs.verify import Claim

app = options.command_app()

_COLUMNS = ("english", "chinese", "verdict", "best", "url", "snippet")


@app.command()
def verify(
    glossary: Annotated[Path, typer.Argument(metavar="GLOSSARY", help="- is standard input.")],
    sources: options.SourceOption = None,
    region: options.RegionOption = None,
    lexicon: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Put the doubtful rows up for review there.")
    ] = None,
    column: options.ColumnOption = None,
    chinese_column: options.ChineseColumnOption = None,
    sheet: options.SheetOption = None,
    encoding: options.EncodingOption = None,
    max_queries: options.MaxQueriesOption = None,
    offline: options.OfflineOption = False,
    record: options.RecordOption = None,
    replay: options.ReplayOption = None,
    output_format: options.FormatOption = "table",
) -> None:
    """Say of each row of a glossary whether its form is the usual one.

    A form is usual, attested (in use, but another is more usual) or unattested (found nowhere).
    It exits with 1 if any is not usual, or else with 3 if any could not be checked.

    \b
    Examples:
      termmine verify glossary.csv
      termmine verify glossary.json --source index:pages --region tw --lexicon names.db
    """
    import asyncio
    from contextlib import ExitStack

    from termmine.api import Finder
    from termmine.cli.status import watched_job
    from termmine.cli.tables import warn
    from termmine.formats.glossaries.reading import read_glossary
    from termmine.formats.tables.columns import ReadOptions
    from termmine.jobs.verify import claims_in, put_up_for_review, run_verify
    from termmine.lexicon.store import Lexicon
    from termmine.settings import load_settings

    read = read_glossary(glossary, ReadOptions(column, chinese_column, sheet, encoding))
    claims = claims_in(read, load_settings(region=region).region)
    if skipped := len(read) - len(claims):
        warn(f"not checked, being rejected or kept in Latin letters: {skipped}")
    finder = Finder(
        sources,
        region=region,
        max_queries=max_queries,
        offline=offline,
        record=record,
        replay=replay,
    )

    async def run(progress: "Progress") -> list[tuple["Claim", "Verification"]]:
        async with finder:
            return await run_verify(claims, finder, progress)

    with ExitStack() as stack:
        opened = lexicon and stack.enter_context(Lexicon(lexicon, create=True))
        with watched_job() as progress:
            judged = asyncio.run(run(progress))
        verified = [each for _, each in judged]
        _print(verified, output_format)
        if opened:
            waiting = sum(put_up_for_review(opened, each, claim.region) for claim, each in judged)
            warn(f"up for review: {waiting}; see them with `termmine serve --lexicon {lexicon}`")
    verdicts = Counter(each.verdict for each in verified)
    warn(", ".join(f"{count} {verdict}" for verdict, count in verdicts.most_common()) or "no rows")
    if progress.is_cancelled:
        warn(f"cancelled; not checked: {len(claims) - len(judged)}")
        raise typer.Exit(options.INTERRUPTED)
    has_findings = verdicts["attested"] or verdicts["unattested"]
    raise typer.Exit(1 if has_findings else options.PARTLY_DONE if verdicts["error"] else 0)


def _print(verified: Sequence["Verification"], output_format: options.Format) -> None:
    from termmine.cli.tables import print_records, warn
    from termmine.records import verification_record

    advice = (text for each in verified if each.answer for text in each.answer.advice)
    for text in filter(None, dict.fromkeys([*(each.reason for each in verified), *advice])):
        warn(text)
    records = list(map(verification_record, verified))
    if output_format in ("table", "tsv"):
        records = [
            each | next(iter(each["evidence"]), {"url": "", "snippet": ""}) for each in records
        ]
    print_records(records, _COLUMNS[:5] if output_format == "table" else _COLUMNS, output_format)
