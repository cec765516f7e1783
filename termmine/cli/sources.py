"""`termmine sources`."""

from typing import TYPE_CHECKING

from termmine.cli.options import FormatOption, command_app
from termmine.errors import InputError

if TYPE_CHECKING:
    from termmine.settings import Settings

app = command_app()


@app.command()
def sources(output_format: FormatOption = "table") -> None:
    """List the sources, and what each still needs.

    A source marked as default is searched when there is no --source. No connection is opened.

    \b
    Examples:
      termmine sources
      termmine find Parthian --source dictionary --source searxng:http://localhost:8888
      TERMMINE_BRAVE_KEY=... termmine find Parthian --source brave
    """
    from termmine.cli.tables import print_records
    from termmine.settings import load_settings
    from termmine_adapters.registry import source_names

    settings = load_settings()
    records = [_record(name, settings) for name in source_names()]
    if output_format == "table":
        records = [record | {"default": "yes" if record["default"] else ""} for record in records]
    print_records(records, ("source", "default", "needs", "description"), output_format)


def _record(name: str, settings: "Settings") -> dict[str, object]:
    from termmine_adapters.registry import key_variable, source_kind

    default = any(spec.partition(":")[0] == name for spec in settings.sources)
    try:
        kind = source_kind(name)
    except InputError as error:
        return {"source": name, "default": default, "needs": "mending", "description": str(error)}
    needs = [f"its {kind.argument}"] if kind.argument and not default else []
    if kind.needs_key and not settings.config.keys.get(name):
        needs.append(key_variable(name))
    return {
        "source": kind.usage(name),
        "default": default,
        "needs": " and ".join(needs) or None,
        "description": kind.summary,
    }
