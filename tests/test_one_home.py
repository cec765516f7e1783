"""Each fact has one home, so the commands agree; and each name in the code means one thing."""

import ast
import json
from collections import Counter
from pathlib import Path

import pytest

import termmine.lang
from termmine.lang.titles import without_titles
from termmine.lang.word_lists import read_list

ROOT = Path(__file__).parent.parent
LISTS = sorted((Path(termmine.lang.__file__).parent / "resources").glob("*.tsv"))
TITLED = ["Obama", "Senator Obama", "President Obama", "Prime Minister Obama", "General Obama"]


@pytest.mark.parametrize("command", [("find", "--offline"), ("transliterate", "--region", "cn")])
def test_every_command_knows_the_same_titles(termmine, command):
    answers = json.loads(termmine(*command, *TITLED, "--format", "json").stdout)
    assert {answer["candidates"][0]["text"] for answer in answers} == {"奥巴马"}


@pytest.mark.parametrize(
    "name", ["Vice President", "President Hotel", "Earl Warren", "Prince Edward Island", "King"]
)
def test_a_name_that_only_looks_titled_stays_whole(name):
    assert without_titles(name, doubtful_too=True) == name


@pytest.mark.parametrize("path", LISTS, ids=lambda path: path.stem)
def test_a_word_list_is_sound(path):
    lines = path.read_text("utf-8").splitlines()
    header, *rows = (line.split("\t") for line in lines if not line.startswith("#"))
    assert lines[0].startswith("# "), "it must say what it is"
    assert max(map(len, rows)) <= len(header)
    entries = Counter(tuple(row.values()) for row in read_list(path.stem))
    assert [entry for entry, count in entries.items() if count > 1] == []
    assert [first for first, *_ in entries if first != first.lower()] == []


def classes():
    paths = (
        path for top in ("termmine", "adapters", "cache") for path in (ROOT / top).rglob("*.py")
    )
    nodes = (node for path in paths for node in ast.parse(path.read_text("utf-8")).body)
    return [node for node in nodes if isinstance(node, ast.ClassDef)]


def test_no_two_classes_have_one_name():
    names = Counter(node.name for node in classes())
    assert [name for name, count in names.items() if count > 1] == []


def test_every_public_class_says_what_it_is():
    public = [node for node in classes() if not node.name.startswith("_")]
    assert public
    assert [node.name for node in public if not ast.get_docstring(node)] == []
