"""The manual's examples are run, and must print what it shows."""

import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
PAGES = sorted([*ROOT.glob("README*.md"), *ROOT.glob("docs/**/*.md")])
RUN = ("README.md", "README.zh.md", "docs/tutorial.md", "docs/transliteration.md")


def examples_in(page):
    """Each command of its console blocks, with the output shown."""
    for block in re.findall(r"(?ms)^```console\n(.*?)^```", page.read_text("utf-8")):
        yield from re.findall(r"(?m)^\$ (.*)\n((?:(?!\$ ).*\n)*)", block)


def output_of(command, folder):
    program, *arguments = shlex.split(command)
    done = subprocess.run(
        [sys.executable, "-u", "-m", program, *arguments],
        cwd=folder,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        env=os.environ | {"TERMMINE_OFFLINE": "1"},
    )
    return done.stdout


@pytest.fixture
def clone(tmp_path):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    return tmp_path


@pytest.mark.parametrize("page", RUN)
def test_the_commands_print_what_is_shown(page, clone):
    examples = list(examples_in(ROOT / page))
    assert examples
    for command, shown in examples:
        assert output_of(command, clone) == shown, command


def test_the_python_example_runs(clone, monkeypatch, capsys):
    monkeypatch.chdir(clone)
    code = re.search(r"(?s)```python\n(.*?)```", (ROOT / "docs/python.md").read_text("utf-8"))[1]
    exec(code, names := {})
    assert names["glossary"] == {"Reed": "里德", "London": "伦敦"}
    assert capsys.readouterr().out.endswith("[('Reed', '芦苇')]\n")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())
def test_every_link_leads_somewhere(page):
    for file, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / file if file else page
        assert target.exists(), file
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", target.read_text("utf-8"))
            assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]
