import shutil
import sqlite3
from contextlib import closing
from dataclasses import replace

import pytest

from lexicon.samples import failed, found, guessed
from termmine.answers import Evidence
from termmine.errors import InputError
from termmine.lexicon import database
from termmine.lexicon.entries import Attestation, Filter
from termmine.lexicon.store import Lexicon


def execute(path, statement):
    with closing(sqlite3.connect(path)) as connection:
        return connection.execute(statement).fetchall()


def test_an_answer_comes_back_whole(lexicon):
    answer = found("Łukasz", "卢卡什", region="cn")
    assert lexicon.store(answer).change == "new"
    entry = lexicon.entry("LUKASZ")
    assert (entry.name, entry.form, entry.candidates) == ("Łukasz", "卢卡什", answer.candidates)
    assert lexicon.entry("Łukasz", "tw") is None


def test_storing_says_what_changed(lexicon):
    answers = [guessed("Ann", "昂"), found("Ann", "安"), found("Ann", "安")]
    answers.append(found("Ann", "安妮", 0.99))
    changes = [lexicon.store(answer).change for answer in answers]
    assert changes == ["not_found", "new", "unchanged", "changed"]


def test_a_failed_or_empty_search_loses_no_form(lexicon):
    lexicon.store(found("Ann", "安"))
    partial = replace(found("Ann", "昂"), failures=failed("Ann").failures)
    for answer, failure in ((failed("Ann"), True), (partial, True), (guessed("Ann", "昂"), False)):
        lexicon.store(answer)
        entry = lexicon.entry("Ann")
        assert (entry.form, bool(entry.failure)) == ("安", failure)


def test_no_later_run_changes_a_decision(lexicon):
    for name in ("Ann", "Bob", "Cy"):
        lexicon.store(found(name, "安"))
    lexicon.accept("Ann")
    lexicon.correct("Bob", None, "鲍勃")
    lexicon.reject("Cy")
    for name in ("Ann", "Bob", "Cy"):
        lexicon.store(found(name, "昂"))
        lexicon.add_attestations([Attestation(name, "昂", 1.0, Evidence("book", "昂来了"))])
    assert [entry.decision for entry in lexicon] == ["accepted", "corrected", "rejected"]
    assert lexicon.accepted_forms() == {"ann": ("安",), "bob": ("鲍勃",)}
    assert lexicon.entry("Ann").chosen.evidence == found("Ann", "安").best.evidence


def test_undo_steps_back_through_the_decisions(lexicon):
    lexicon.store(found("Ann", "安"))
    lexicon.correct("Ann", None, "安妮")
    lexicon.reject("Ann")
    assert lexicon.undo("Ann").form == "安妮"
    entry = lexicon.undo("Ann")
    assert (entry.form, entry.probability, entry.decision) == ("安", 0.9, "undecided")
    with pytest.raises(InputError, match="no decision"):
        lexicon.undo("Nobody")
    assert lexicon.count() == 1


def test_accepted_forms_keep_to_their_region(lexicon):
    lexicon.accept("Obama", None, "奥巴马")
    lexicon.accept("Obama", "tw", "歐巴馬")
    assert lexicon.accepted_forms("cn") == {"obama": ("奥巴马",)}
    assert lexicon.accepted_forms("tw") == {"obama": ("歐巴馬",)}
    assert lexicon.accepted_forms("hk") == {}


def test_the_form_that_translations_use_most_leads(lexicon):
    lexicon.store(found("Ashley", "阿什莉", 0.99))
    uses = [("艾希莉", 0.9), ("阿什利", 0.7), ("阿什利", 0.8)]
    pairs = [
        Attestation("Ashley", *use, Evidence(f"book:{n}", use[0])) for n, use in enumerate(uses)
    ]
    assert lexicon.add_attestations(pairs) == lexicon.add_attestations(pairs) == 1
    forms = [(c.text, c.probability, len(c.evidence)) for c in lexicon.entry("Ashley").candidates]
    assert forms == [("阿什利", 0.8, 2), ("艾希莉", 0.9, 1), ("阿什莉", 0.99, 1)]


def test_listing_is_least_sure_first_paged_and_filtered(lexicon):
    lexicon.store(found("Obama", "歐巴馬", 0.6), "tw")
    lexicon.store(found("Muñoz", "穆尼奥斯", 0.9))
    lexicon.store(found("Ann", "安", 0.7))
    lexicon.accept("Ann")

    def names(**where):
        entries = lexicon.entries(Filter(**where))
        assert lexicon.count(Filter(**where)) == len(entries)
        return [entry.name for entry in entries]

    assert names() == ["Obama", "Ann", "Muñoz"]
    assert [entry.name for entry in lexicon.entries(limit=1, offset=1)] == ["Ann"]
    assert names(decision="undecided") == ["Obama", "Muñoz"]
    assert names(region="tw") == names(text="欧巴") == ["Obama"]
    assert names(text="MUNO") == ["Muñoz"]
    assert names(text="%") == []


def test_reading_does_not_wait_for_a_writer(lexicon):
    lexicon.store(found("Ann", "安"))
    with lexicon.writing():
        lexicon.store(found("Bob", "鲍勃"))
        with Lexicon(lexicon.path) as reader:
            assert [entry.name for entry in reader.entries()] == ["Ann"]


def test_due_names_are_new_then_oldest_first(lexicon):
    lexicon.store(failed("Failed"), setup="a")
    lexicon.store(found("Elsewhere", "安"), setup="b")
    lexicon.store(found("Fresh", "安"), setup="a")
    lexicon.reject("Decided")
    names = ["Fresh", "Decided", "Elsewhere", "Failed", "New"]
    assert lexicon.due(names, None, since=0, setup="a") == ["New", "Failed", "Elsewhere"]
    assert lexicon.due(["Fresh", "Decided"], None, since=float("inf"), setup="a") == ["Fresh"]


def test_other_files_are_refused_and_left_alone(tmp_path):
    (tmp_path / "list.txt").write_text("Ann\n" * 100)
    execute(tmp_path / "other.db", "CREATE TABLE t (a)")
    for name in ("list.txt", "other.db"):
        before = (tmp_path / name).read_bytes()
        with pytest.raises(InputError, match="not a lexicon"):
            Lexicon(tmp_path / name, create=True)
        assert (tmp_path / name).read_bytes() == before
    with pytest.raises(InputError, match="no such lexicon"):
        Lexicon(tmp_path / "missing.db")


def test_a_newer_format_asks_for_an_upgrade(lexicon):
    execute(lexicon.path, "PRAGMA user_version = 99")
    with pytest.raises(InputError, match=r"format 99.*upgrade"):
        Lexicon(lexicon.path)


def test_an_older_format_is_migrated_once(lexicon, monkeypatch):
    lexicon.store(found("Ann", "安"))
    later = (*database.MIGRATIONS, ("ALTER TABLE entries ADD COLUMN extra DEFAULT 'new'",))
    monkeypatch.setattr(database, "MIGRATIONS", later)
    Lexicon(lexicon.path).close()
    Lexicon(lexicon.path).close()
    assert execute(lexicon.path, "SELECT name, extra FROM entries") == [("Ann", "new")]


def test_a_lexicon_in_format_1_opens_whole(fixtures, tmp_path):
    with Lexicon(shutil.copy(fixtures / "formats" / "lexicon-v1.db", tmp_path / "a.db")) as old:
        assert [(e.name, e.region, e.form, e.decision, e.failure) for e in old] == [
            ("Ann", None, "安妮", "corrected", None),
            ("Ashley", None, "阿什利", "undecided", None),
            ("Bob", None, None, "undecided", "wiki"),
            ("Obama", "tw", "歐巴馬", "accepted", None),
            ("Zorvath", None, "佐瓦斯", "rejected", None),
        ]
        assert old.entry("Obama", "tw").candidates == found("Obama", "歐巴馬").candidates
        assert old.undo("Ann").form == "安"
