"""A lexicon only gains knowledge."""

import json
import shutil
import sqlite3
from contextlib import closing
from dataclasses import replace

import pytest

from lexicon.samples import found
from termmine.answers import Answer, Candidate, Evidence, Failure, Step
from termmine.errors import InputError
from termmine.formats.glossaries.rows import GlossaryRow
from termmine.lang.language_tags import LanguageTag
from termmine.lexicon.exports import export
from termmine.lexicon.importing import import_glossary
from termmine.lexicon.selection import Selection
from termmine.lexicon.store import Lexicon


def seen(form, probability, sites=1, source="index"):
    evidence = tuple(Evidence(f"https://{n}.test/", form, source) for n in range(sites))
    basis = "dictionary" if source == "dictionary" else "attested"
    candidate = Candidate(form, probability, basis, evidence, sites=sites)
    return Answer("Butler", "found", (candidate,), (Step(source, "Butler", "plain", 1),))


@pytest.mark.parametrize("origin", ["search", "corpus"])
@pytest.mark.parametrize(
    ("earlier", "later", "changes"),
    [
        (seen("甲", 0.6), seen("乙", 0.82, source="dictionary"), False),
        (seen("甲", 0.9, sites=4), seen("乙", 0.99), False),
        (seen("甲", 0.9), seen("乙", 0.92), False),
        (seen("甲", 0.9), seen("乙", 0.5, sites=2), False),
        (seen("甲", 0.6), seen("乙", 0.9), True),
        (seen("甲", 0.9), seen("乙", 0.9, sites=3), True),
        # The same dictionary, weighed by a later release.
        (seen("甲", 0.96, source="dictionary"), seen("乙", 0.8, source="dictionary"), True),
    ],
)
def test_only_stronger_evidence_changes_a_form(lexicon, origin, earlier, later, changes):
    lexicon.store(earlier, origin=origin)
    assert lexicon.store(later).change == ("changed" if changes else "unchanged")
    entry, both = lexicon.entry("Butler"), (earlier.best, later.best)
    assert entry.candidates == both[:: -1 if changes else 1]
    assert (entry.form, entry.previous) == (("乙", "甲") if changes else ("甲", None))


def test_evidence_adds_up(lexicon):
    lexicon.store(seen("甲", 0.99, sites=2))
    lexicon.store(seen("甲", 0.7, source="dictionary"))
    [candidate] = lexicon.entry("Butler").candidates
    assert (candidate.probability, candidate.basis, len(candidate.evidence)) == (
        0.99,
        "attested",
        3,
    )


def test_a_change_is_listed_and_once_undone_is_not_made_again(lexicon, termmine):
    lexicon.store(seen("甲", 0.6))
    lexicon.store(seen("乙", 0.9))
    command = ("changes", "--lexicon", lexicon.path, "--format", "json")
    [change] = json.loads(termmine(*command).stdout)
    assert (change["name"], change["before"], change["after"]) == ("Butler", "甲", "乙")
    assert termmine(*command, "--undo", "Nobody").returncode == 2
    termmine(*command, "--undo", "butler")
    lexicon.store(seen("乙", 0.99, sites=5))
    assert (lexicon.entry("Butler").form, lexicon.changes()) == ("甲", [])


def test_no_sources_address_is_stored(lexicon):
    failure = Failure("searxng:http://inner.test/", "cannot reach inner.test (timed out)")
    update = lexicon.store(replace(found("Ann", "安"), failures=(failure,)))
    lexicon.store(seen("甲", 0.9, source=failure.source))
    lexicon.finish_run(lexicon.start_run(), {"failures": {update.failure: 1}})
    assert lexicon.entry("Ann").failure == "searxng"
    lexicon.close()
    assert b"inner.test" not in lexicon.path.read_bytes()


def test_the_upgrade_takes_addresses_out(fixtures, tmp_path):
    path = shutil.copy(fixtures / "formats" / "lexicon-v1.db", tmp_path / "a.db")
    failure = "mediawiki:http://inner.test/: cannot reach inner.test; brave: HTTP 503"
    with closing(sqlite3.connect(path)) as old, old:
        old.execute("UPDATE entries SET failure = ? WHERE failure IS NOT NULL", [failure])
        old.execute(
            "INSERT INTO runs VALUES (9, 0, 0, ?)", [json.dumps({"failures": {failure: 1}})]
        )
    with Lexicon(path) as lexicon:
        assert lexicon.entry("Bob").failure == "mediawiki, brave"
    assert b"inner.test" not in path.read_bytes()


def test_a_read_only_lexicon_in_format_1_is_read_and_left_alone(fixtures, tmp_path, monkeypatch):
    path = shutil.copy(fixtures / "formats" / "lexicon-v1.db", tmp_path / "a.db")
    before = path.read_bytes()
    # File modes do not bind root, who may be running this.
    monkeypatch.setattr("os.access", lambda *_: False)
    with Lexicon(path) as lexicon:
        assert lexicon.entry("Ann").form == "安妮"
    assert path.read_bytes() == before


def imported(lexicon, *rows):
    warnings = []
    import_glossary(lexicon, rows, None, warnings.append)
    return warnings


def test_case_makes_another_entry_only_where_a_glossary_says_so(lexicon):
    lexicon.store(found("Turkey", "土耳其"))
    rows = [GlossaryRow("turkey", "火鸡"), GlossaryRow("Turkey", "土耳其")]
    for _ in range(2):
        assert imported(lexicon, *rows, GlossaryRow("Ann", "安"), GlossaryRow("ann", "安")) == []
    assert [entry.name for entry in lexicon] == ["Ann", "Turkey", "turkey"]
    assert lexicon.entry("Turkey").chosen.evidence
    assert export(lexicon, "deepl", Selection("cn")).decode().count("\n") == 3
    assert "already settled" in imported(lexicon, GlossaryRow("Turkey", "土国"))[0]


@pytest.mark.parametrize(
    ("traditional", "simplified", "tags"),
    [
        ("歐巴馬", "奥巴马", ("", "")),
        ("奧巴馬", "奥巴马", ("", "")),
        ("川普", "特朗普", ("zh-Hant", "zh-Hans")),
    ],
)
def test_each_script_keeps_its_form(lexicon, traditional, simplified, tags):
    both = zip((traditional, simplified), map(LanguageTag.parse, tags), strict=True)
    rows = [GlossaryRow("Name", *each) for each in both]
    assert imported(lexicon, *rows, *rows) == []
    assert lexicon.accepted_forms("cn") == {"name": (simplified,)}
    assert lexicon.accepted_forms("tw") == {"name": (traditional,)}
    with pytest.raises(InputError, match="--region"):
        export(lexicon, "deepl")
    lexicon.reject("Name", None, "simplified")
    assert [entry.decision for entry in lexicon] == ["accepted", "rejected"]


def test_a_lexicon_in_format_3_opens_whole(fixtures, tmp_path):
    with Lexicon(shutil.copy(fixtures / "formats" / "lexicon-v3.db", tmp_path / "a.db")) as old:
        heard = old.entry("Halloran").chosen
        assert (heard.text, heard.glossed, heard.usage[0].pages) == ("哈洛伦", False, 4)
        assert [(r.forms, r.forbidden) for r in old.rulings()] == [(("分支",), ("支线",))]


def test_a_lexicon_in_format_2_opens_whole(fixtures, tmp_path):
    with Lexicon(shutil.copy(fixtures / "formats" / "lexicon-v2.db", tmp_path / "a.db")) as old:
        assert [(e.name, e.form, e.script, e.note, e.previous) for e in old] == [
            ("Ashley", "阿什利", None, "女", None),
            ("Butler", "巴特勒", None, None, "布特勒"),
            ("Obama", "歐巴馬", "traditional", None, None),
            ("Obama", "奥巴马", "simplified", None, None),
            ("Turkey", "土耳其", None, None, None),
            ("turkey", "火鸡", None, None, None),
        ]
        assert [each.text for each in old.entry("Ashley").candidates] == ["阿什利", "艾希莉"]
        assert old.undo("Butler").form == "布特勒"


def test_a_name_that_is_not_found_has_the_answers_first_form_as_a_guess(lexicon):
    near_miss, guess = found("Ann", "昂", 0.3).best, Candidate("安", 0.2, "generated")
    lexicon.store(Answer("Ann", "not_found", (near_miss, guess)))
    entry = lexicon.entry("Ann")
    assert (entry.form, entry.is_a_guess, entry.chosen.evidence) == ("昂", True, ())
