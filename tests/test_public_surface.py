"""What programs may rely on. Add to `fixtures/public-surface.txt`; never take from it."""

import dataclasses
import inspect
import json
import re
import socket
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pytest
import typer
from pytest_socket import SocketConnectBlockedError

import termmine as library
from termmine.api import FindOptions
from termmine.cli.app import app
from termmine.mining.rank.features.catalogue import FEATURES

ROOT = Path(__file__).parent.parent
#: What docs/adding-a-source.md tells a plug-in to import, and from where.
PLUG_IN_IMPORTS = {
    "termmine_adapters.http.errors": ("FetchError", "RefusedError", "TransientError"),
    "termmine_adapters.http.limits": ("Limits",),
    "termmine_adapters.protocol": (
        *(
            "Capabilities",
            "Query",
            "Results",
            "SetupError",
            "Snippet",
            "Source",
            "SourceEntry",
            "SourceError",
        ),
    ),
    "termmine_adapters.registry": ("SourceKind",),
    "termmine_adapters.web.source": ("HttpSource",),
    "termmine_adapters.web.text": ("hit", "json_body", "quoted"),
    "termmine_cache.messages": ("Reply", "Request"),
}
ADDED_KEYWORDS = {
    "Finder.find": ("kind", "gender", "neighbours"),
    **dict.fromkeys(("harvest", "verify", "check"), ("progress",)),
}


def signature(name, function):
    """Without annotations, which may be written differently and mean the same.

    A keyword that a later release added has a line of its own, so the first line stays as it was.
    """
    found = inspect.signature(function)
    bare = [p.replace(annotation=p.empty) for p in found.parameters.values()]
    added = [p for p in bare if p.name in ADDED_KEYWORDS.get(name, ())]
    assert all(p.kind == p.KEYWORD_ONLY and p.default is not p.empty for p in added)
    kept = [p for p in bare if p not in added]
    yield f"{name}{found.replace(parameters=kept, return_annotation=found.empty)}"
    yield from (f"{name} keyword {p}" for p in added)


def python_surface():
    things = [getattr(library, name) for name in library.__all__]
    for module, names in PLUG_IN_IMPORTS.items():
        things += [getattr(import_module(module), name) for name in names]
        yield from (f"from {module} import {name}" for name in names)
    for thing in things:
        if inspect.isfunction(thing):
            yield from signature(thing.__name__, thing)
        elif inspect.isclass(thing):
            yield thing.__name__
            fields = dataclasses.fields(thing) if dataclasses.is_dataclass(thing) else ()
            yield from (f"{thing.__name__}[{n}] {field.name}" for n, field in enumerate(fields))
            for name, member in vars(thing).items():
                if inspect.isfunction(member) and not name.startswith("_"):
                    yield from signature(f"{thing.__name__}.{name}", member)
                elif isinstance(member, property) and not name.startswith("_"):
                    yield f"{thing.__name__}.{name}"
    yield from signature("Finder", library.Finder)
    yield from signature("LexiconFile", library.LexiconFile)
    yield from (f"Finder option {name}" for name in FindOptions.__annotations__)


def command_surface(command, path="termmine"):
    for parameter in command.params:
        name = parameter.opts[0] if parameter.param_type_name == "option" else "ARGUMENT"
        choices = getattr(parameter.type, "choices", ())
        yield from (f"{path} {name} {choice}".strip() for choice in ("", *choices))
    for name in command.list_commands(None) if hasattr(command, "list_commands") else ():
        yield from command_surface(command.get_command(None, name), f"{path} {name}")


def fields_of(record, path):
    if isinstance(record, list):
        for item in record:
            yield from fields_of(item, path)
    elif isinstance(record, dict):
        for name, value in record.items():
            yield f"{path}.{name}"
            if name != "contributions":
                yield from fields_of(value, f"{path}.{name}")


def output_surface(termmine, folder):
    bitext, lexicon = folder / "bitext.tsv", folder / "names.db"
    bitext.write_text(
        "english\tchinese\nThen Ashley came home.\t然后阿什利回家了。\n"
        "We saw Ashley again.\t我们又见到了艾希莉。\n",
        "utf-8",
    )
    glossary = folder / "glossary.csv"
    glossary.write_text("Parthian,帕提亚\n", "utf-8")
    commands = (
        ("find", "Parthian", "Zorblick", "--explain"),
        ("transliterate", "Kirby"),
        ("back", "雨果"),
        ("harvest", "-", "--lexicon", lexicon, "--source", "dictionary"),
        ("export", "--lexicon", lexicon),
        ("align", bitext),
        ("align", ROOT / "fixtures" / "parallel" / "manual.tsv", "--terms"),
        ("check", bitext),
        ("verify", glossary, "--offline"),
        ("sources",),
        ("cache", "info"),
    )
    for command in commands:
        done = termmine(*command, "--format", "json", stdin="Parthian\n")
        yield from fields_of(json.loads(done.stdout), f"output {command[0]}")
    header = termmine("find", "Parthian", "--offline", "--format", "tsv").stdout.split("\n")[0]
    yield from (f"output find tsv[{n}] {column}" for n, column in enumerate(header.split("\t")))


def test_the_public_surface_is_as_promised(termmine, fixtures, tmp_path):
    surface = {
        *python_surface(),
        *command_surface(typer.main.get_command(app)),
        *output_surface(termmine, tmp_path),
    }
    promised = set((fixtures / "public-surface.txt").read_text("utf-8").splitlines())
    assert sorted(promised - surface) == [], "these were promised"
    assert sorted(surface - promised) == [], "these are new: promise them on purpose"


def test_the_manual_tells_plug_ins_to_import_only_what_is_promised(fixtures):
    manual = (fixtures.parent / "docs" / "adding-a-source.md").read_text("utf-8")
    imports = re.findall(r"(?m)^from (termmine\S*) import (.+)", manual)
    assert imports
    for module, names in imports:
        assert set(names.split(", ")) <= set(PLUG_IN_IMPORTS[module])


def test_a_ranker_trained_by_the_first_release_still_works(termmine, fixtures):
    stored = {"TERMMINE_MODEL_DIR": str(fixtures / "formats" / "ranker-v1")}
    done = termmine("find", "Mesopotamia", "--offline", "--format", "json", env=stored)
    assert json.loads(done.stdout)[0]["candidates"][0]["text"] == "美索不达米亚"


def test_the_docs_list_every_feature(fixtures):
    page = (fixtures.parent / "docs" / "methods.md").read_text("utf-8")
    assert [f.name for f in FEATURES.values() if f"| `{f.name}` | {f.meaning} |" not in page] == []


def test_help_imports_nothing_heavy():
    command = [sys.executable, "-X", "importtime", "-m", "termmine", "--help"]
    log = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    imported = {line.rsplit("|", 1)[-1].strip() for line in log.splitlines()}
    assert "typer" in imported
    assert not imported & {"numpy", "aiohttp", "pypinyin", "pypdfium2", "tantivy", "lxml", "rich"}


@pytest.mark.filterwarnings("ignore:A test tried to use socket")
def test_the_suite_refuses_addresses_that_are_not_its_own():
    # Still loopback, so that nothing leaves the machine even if the guard is broken.
    with socket.socket() as connection, pytest.raises(SocketConnectBlockedError):
        connection.connect(("127.0.0.99", 9))


def test_ctrl_c_while_starting_is_silent():
    interrupted = (
        "import sys, termmine.__main__ as entry\n"
        "class Interrupt:\n"
        "    def find_spec(self, *_): raise KeyboardInterrupt\n"
        "sys.meta_path.insert(0, Interrupt())\n"
        "entry.main()"
    )
    done = subprocess.run([sys.executable, "-c", interrupted], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (130, "")
