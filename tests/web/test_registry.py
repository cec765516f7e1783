"""Opening sources by name, what that imports, and a source added by another package."""

import json
import re
import subprocess
import sys

import pytest

from termmine_adapters.protocol import SetupError

SEARCH = """
import asyncio, sys
from termmine.settings import load_settings
from termmine_adapters.protocol import Query, SourceError
from termmine_adapters.registry import open_sources

async def main():
    async with open_sources(sys.argv[1:], load_settings().config) as sources:
        try:
            await sources[0].search(Query("Parthian"))
        except SourceError as error:
            assert "offline" in error.reason

asyncio.run(main())
print(*sys.modules)
"""


@pytest.mark.parametrize(
    ("spec", "config", "message"),
    [
        ("bing", {}, "unknown source “bing”; the sources are dictionary, wikipedia"),
        ("searxng", {}, "written as searxng:URL"),
        ("brave:key", {}, "written as brave$"),
        ("serper", {}, "needs a key: set TERMMINE_SERPER_KEY"),
        ("wikipedia", {"replay": "none"}, "no recording at"),
        ("wikipedia", {"replay": ".", "record": "."}, "not both"),
    ],
)
async def test_bad_set_up_names_its_cause(source, tmp_path, spec, config, message):
    with pytest.raises(SetupError, match=message):
        await source(spec, **{name: tmp_path / folder for name, folder in config.items()})


@pytest.mark.parametrize(
    ("spec", "unwanted"),
    [
        ("dictionary", {"aiohttp", "tenacity", "diskcache", "lxml", "importlib.metadata"}),
        ("wikipedia", {"aiohttp", "tenacity", "lxml"}),
    ],
)
def test_local_and_offline_runs_import_no_client(monkeypatch, spec, unwanted):
    monkeypatch.setenv("TERMMINE_OFFLINE", "1")
    modules = subprocess.check_output([sys.executable, "-c", SEARCH, spec], text=True).split()
    assert "termmine_adapters.registry" in modules
    assert not unwanted.intersection(modules)


def listed(termmine, **env):
    records = json.loads(termmine("sources", "--format", "json", env=env).stdout)
    return {record["source"]: record for record in records}


def test_sources_says_what_each_needs(termmine):
    records = listed(termmine, TERMMINE_SERPER_KEY="a-key")
    assert [name for name in records if records[name]["default"]] == ["dictionary", "wikipedia"]
    needs = [records[name]["needs"] for name in ("brave", "serper", "searxng:URL")]
    assert needs == ["TERMMINE_BRAVE_KEY", None, "its URL"]


@pytest.fixture
def plugin(fixtures, tmp_path):
    """The folder into which pip has installed the package that the manual shows."""
    manual = (fixtures.parent / "docs" / "adding-a-source.md").read_text("utf-8")
    blocks = dict(re.findall(r"(?s)```(\w+)\n(.*?)```", manual))
    package, site = tmp_path / "package", tmp_path / "site"
    package.mkdir()
    (package / "termmine_archive.py").write_text(blocks["python"])
    (package / "pyproject.toml").write_text(blocks["toml"])
    offline = ["--no-index", "--no-deps", "--no-build-isolation", "--disable-pip-version-check"]
    pip = [sys.executable, "-m", "pip", "install", "--no-cache-dir", *offline]
    subprocess.run([*pip, "--target", site, package], check=True, capture_output=True)
    return site


def test_installed_package_adds_a_source(termmine, server, plugin):
    docs = [
        {"url": f"https://news{n}.example/", "title": "", "extract": extract}
        for n, extract in enumerate(
            ["市长是维克斯（Vickers）。", "据维克斯（Vickers）说，桥已修好。"]
        )
    ]
    archive = server(lambda call: {"docs": docs, "count": len(docs)})
    env = {"PYTHONPATH": str(plugin), "TERMMINE_ARCHIVE_KEY": "a-key"}
    assert listed(termmine, **env)["archive:URL"]["description"] == "The newspaper archive"
    done = termmine(
        "find", "Vickers", "--source", f"archive:{archive.url}", "--format", "jsonl", env=env
    )
    assert json.loads(done.stdout)["candidates"][0]["text"] == "维克斯"
    assert archive.calls[0].headers["X-Key"] == "a-key"

    (plugin / "termmine_archive.py").write_text("import a_missing_module")
    assert "a_missing_module" in listed(termmine, **env)["archive"]["description"]
