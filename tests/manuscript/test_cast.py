"""A harvested manuscript's forms, and what decisions and exports make of them."""

import json
import shutil

import pytest

from lexicon.samples import found, guessed
from termmine.evaluation.harvests import agreements
from termmine.lexicon.entries import Filter
from termmine.lexicon.exports import export
from termmine.lexicon.selection import Selection
from termmine.lexicon.store import Lexicon


def forms(lexicon):
    return {entry.name: entry.form for entry in lexicon}


def harvested_text(harvest, folder, text):
    (folder / "a.txt").write_text(text)
    harvest(folder / "a.db", folder / "a.txt")
    with Lexicon(folder / "a.db") as lexicon:
        return {entry.name: entry for entry in lexicon}


@pytest.mark.parametrize(
    ("name", "form"),
    [("Bath", "巴斯"), ("Long", "朗"), ("Reed", "里德"), ("Shaw", "肖"), ("Rose", "罗丝")],
)
def test_a_name_is_spelt_for_its_bearer(lexicon, name, form):
    assert lexicon.entry(name).form == form


def test_a_woman_does_not_take_a_citys_form(lexicon):
    assert lexicon.entry("Florence").form.startswith("弗")


def test_longer_names_agree_with_their_parts(lexicon):
    agree = agreements(list(lexicon))
    assert len(agree) == 4
    assert all(agree.values())
    assert lexicon.entry("Wexcombe Park").form == lexicon.entry("Wexcombe").form + "庄园"


def test_a_planet_keeps_its_meaning_and_like_names_are_kept_apart(harvest, tmp_path):
    text = tmp_path / "a.txt"
    text.write_text(
        "We landed on Mars at dawn. The air of Mars is thin, and life on Mars is hard.\n"
        "Mr. Tarrow said so to Mr. Tarro, as the Tarrows do."
        " Mr. Tarrow was right, and Mr. Tarro knew it.\n"
    )
    harvest(tmp_path / "a.db", text)
    with Lexicon(tmp_path / "a.db") as lexicon:
        given = forms(lexicon)
        lexicon.correct("Tarrow", None, "泰罗")
        assert lexicon.entry("Tarrows").form == "泰罗一家"
    assert given["Mars"] == "火星"
    assert given["Tarrow"] != given["Tarro"]


def test_what_old_books_do_with_capitals_and_titles(harvest, tmp_path):
    entries = harvested_text(
        harvest,
        tmp_path,
        '"It was YOU," said the Cat, "and you know it, and you told me that you did."\n\n'
        'Then the Cat looked at Mrs. Charles. "Lemme go," said the Cat.\n\n'
        "But Charles laughed, and he said that Charles Tarrow had a house in Gay Street.\n",
    )
    given, charles = forms(entries.values()), entries["Charles"]
    assert given.keys() == {"Cat", "Charles", "Charles Tarrow", "Gay Street"}
    assert (given["Cat"], given["Gay Street"], charles.gender) == ("猫", "盖伊街", "male")


def test_a_guess_whose_parts_are_accepted_is_exported(lexicon):
    assert lexicon.entry("Elizabeth Tarrow").is_a_guess
    for part in ("Elizabeth", "Tarrow"):
        lexicon.accept(part)
    assert "Elizabeth Tarrow" in export(lexicon, "deepl").decode()


def test_a_decision_carries_at_once_and_its_undoing_too(lexicon):
    before = forms(lexicon)
    lexicon.correct("Tarrow", None, "泰罗")
    changed = {name: form for name, form in forms(lexicon).items() if form != before[name]}
    assert changed == {
        "Tarrow": "泰罗",
        "Elizabeth Tarrow": "伊丽莎白·泰罗",
        "Jane Tarrow": "简·泰罗",
    }
    assert {entry.name for entry in lexicon.respelt()} == changed.keys() - {"Tarrow"}
    assert "伊丽莎白·泰罗" in export(lexicon, "tsv").decode()
    lexicon.undo("Tarrow")
    assert forms(lexicon) == before


def test_a_decision_on_a_full_name_reaches_its_parts_but_no_other_decision(lexicon):
    lexicon.correct("Jane Tarrow", None, "珍·塔罗")
    lexicon.correct("Elizabeth Tarrow", None, "伊莉莎白·泰罗")
    lexicon.correct("Wexcombe", None, "韦康")
    given = forms(lexicon)
    assert (given["Jane"], given["Elizabeth"], given["Jane Tarrow"]) == (
        "珍",
        "伊莉莎白",
        "珍·塔罗",
    )
    assert given["Wexcombe Park"] == "韦康庄园"


def test_an_imported_glossary_carries_into_a_later_harvest(harvest, story, tmp_path):
    glossary = tmp_path / "g.csv"
    glossary.write_text("english,chinese\nCollins,考林斯\n", "utf-8")
    harvest(tmp_path / "a.db", glossaries=[glossary])
    harvest(tmp_path / "a.db", story)
    with Lexicon(tmp_path / "a.db") as lexicon:
        assert lexicon.entry("William Collins").form == "威廉·考林斯"


def test_in_a_list_a_decision_respells_guesses_only(tmp_path):
    with Lexicon(tmp_path / "a.db", create=True) as lexicon:
        lexicon.store(found("Michael Jordan", "迈克尔·乔丹"))
        lexicon.store(guessed("Ilse Jordan", "伊尔丝·乔丹"))
        lexicon.correct("Jordan", None, "佐敦")
        assert list(forms(lexicon).values()) == ["伊尔丝·佐敦", "佐敦", "迈克尔·乔丹"]


def test_harvesting_again_moved_or_edited_counts_once(harvest, lexicon, story, tmp_path):
    before = [(entry.name, entry.form, entry.count) for entry in lexicon]
    moved = tmp_path / shutil.copy(story, tmp_path)
    assert harvest(lexicon.path, moved).counts["queries"] == 0
    assert [(entry.name, entry.form, entry.count) for entry in lexicon] == before
    moved.write_text(story.read_text("utf-8") + "\nMrs. Reed slept.\n", "utf-8")
    harvest(lexicon.path, moved)
    assert lexicon.entry("Reed").count == 6


def test_a_batch_is_undone_at_once_and_spares_later_decisions(lexicon):
    batch = lexicon.accept_all((entry.name, None, None, entry.form) for entry in list(lexicon)[:3])
    lexicon.correct("Bath", None, "巴思")
    assert lexicon.undo_batch(batch) == 3
    assert [entry.name for entry in lexicon if entry.approved] == ["Bath"]


def test_listing_by_count_kind_and_basis(lexicon):
    assert lexicon.entries(order="count")[0].name == "Reed"
    assert lexicon.count(Filter(kind="place")) == 3
    guesses, attested = (lexicon.entries(Filter(guessed=each)) for each in (True, False))
    assert {entry.basis for entry in guesses} == {"generated"}
    assert {entry.basis for entry in attested} == {"dictionary"}


def test_prompts_are_told_what_an_entry_is_and_nothing_else(lexicon):
    lexicon.correct("Shaw", None, "Shaw")
    rows = json.loads(export(lexicon, "linguagacha", Selection(guesses=True)))
    info = {row["src"]: row["info"] for row in rows}
    assert info["Lizzy"] == "a woman's familiar name (Elizabeth Tarrow)"
    assert info["Collins"] == "a man's surname (William Collins)"
    assert (info["Tarrow"], info["Bath"]) == ("a family's surname", "a place")
    assert info["Shaw"] == "a man's name; stays in Latin letters"
    assert all(row["case_sensitive"] for row in rows)


def test_the_export_command_filters_orders_and_says_what_it_left_out(termmine, lexicon):
    command = ("export", "--lexicon", lexicon.path, "--format")
    done = termmine(
        *command, "json", "--guesses", "--kind=person", "--min-count=3", "--order=count"
    )
    rows = json.loads(done.stdout)
    assert [(row["english"], row["count"]) for row in rows[:2]] == [("Reed", 5), ("Elizabeth", 3)]
    assert {(row["kind"], row["count"] >= 3, bool(row["contexts"])) for row in rows} == {
        ("person", True, True)
    }
    assert done.stderr == ""
    warned = termmine(*command, "calibre").stderr
    assert "Reed (5 times)" in warned
    assert "--guesses" in warned
    assert "inside other words" in warned


@pytest.mark.parametrize("suffix", ["csv", "tsv", "xlsx", "json"])
def test_an_export_imports_again(harvest, lexicon, tmp_path, suffix):
    lexicon.correct("Shaw", None, "Shaw")
    glossary = tmp_path / f"g.{suffix}"
    glossary.write_bytes(export(lexicon, suffix, Selection(guesses=True)))
    harvest(tmp_path / "b.db", glossaries=[glossary])
    with Lexicon(tmp_path / "b.db") as copy:
        assert forms(copy) == {name: form for name, form in forms(lexicon).items() if form}


def test_peoples_trades_and_speakers_labels_are_no_names(harvest, tmp_path):
    entries = harvested_text(
        harvest,
        tmp_path,
        '"Come in," said the Welshman, and the Spaniard followed Farmer Tarrow to Wexcombe.\n\n'
        '"It is a Scriptural story," said the Welshman to a Wexcomber who lived in Wexcombe.\n\n'
        "Tarr. I saw it all.\n\nTarr. I did indeed.\n\nTarr. And so did you.\n",
    )
    assert entries.keys() == {"Tarrow", "Wexcombe"}


def test_a_womans_name_is_hers_among_a_mans_pronouns(harvest, tmp_path):
    text = "He thought of Kate Tarrow, and he sighed. He wrote to Kate Tarrow when he could.\n" * 4
    assert harvested_text(harvest, tmp_path, text)["Kate Tarrow"].gender == "female"


def test_usual_spellings_go_before_a_namesakes_and_a_rarer_one(harvest, tmp_path):
    entries = harvested_text(
        harvest,
        tmp_path,
        '"I have sailed round Cape Tarrow," said Polly, and she showed Jane her chart.\n\n'
        '"We never heard of Stuart at Cape Tarrow," said Jane, as she folded it.\n',
    )
    forms = {name: entries[name].form for name in ("Polly", "Jane", "Stuart")}
    assert forms == {"Polly": "波莉", "Jane": "简", "Stuart": "斯图尔特"}
    assert entries["Cape Tarrow"].form.endswith("罗角")


def test_a_rank_is_a_title_only_before_a_name(harvest, tmp_path):
    text = "Then Major Tarrow left General Motors to watch Major League Baseball."
    entries = harvested_text(harvest, tmp_path, text)
    assert entries.keys() == {"Tarrow", "General Motors", "Major League Baseball"}


def test_an_oath_is_nobodys_name(harvest, tmp_path):
    text = '"Thank God," said Jane Tarrow, and she sat down.\n\n"God knows," said her brother.\n'
    assert "Thank God" not in harvested_text(harvest, tmp_path, text * 2)
