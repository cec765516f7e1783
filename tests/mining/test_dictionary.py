import pytest

from termmine.lang.cedict import DictionaryEntry, senses
from termmine.lang.usage_notes import regions_in, registers_in
from termmine_adapters.dictionary import DictionarySource, entries_for
from termmine_adapters.protocol import Query


def entries(name):
    return {(entry.chinese, entry.english): entry for entry in entries_for(name)}


@pytest.mark.parametrize(
    ("name", "pair"),
    [
        ("parthian", ("帕提亚人", "Parthian")),
        ("Cadiz", ("加的斯", "Cádiz")),
        ("U.S.", ("美国", "US")),
        ("UN", ("联合国", "United Nations")),
    ],
)
def test_entries_are_found_whatever_the_case_accents_and_stops(name, pair):
    assert pair in entries(name)


async def test_chinese_finds_snippets_in_either_script():
    results = await DictionarySource().search(Query("維克多•雨果"))
    assert "维克多·雨果（Victor Hugo）" in [snippet.text for snippet in results.snippets]


def test_an_entry_that_only_mentions_the_name_is_left_out():
    forms = [chinese for chinese, _ in entries("Spain")]
    assert "西班牙" in forms
    assert "马德里" not in forms


def test_both_works_say_whose_form_it_is():
    found = {(e.kind, e.traditional or e.chinese, e.region) for e in entries_for("Sydney")}
    assert {("dictionary", "雪梨", "tw"), ("standard", "雪梨", "tw")} <= found


@pytest.mark.parametrize(
    ("gloss", "heads"),
    [
        ("Marnovian Union (MU); the Union", ["Marnovian Union", "MU", "the Union"]),
        ("Royal Mint of Marnovia, RMM", ["Royal Mint of Marnovia", "RMM"]),
        ("minibus (PRC)", ["minibus"]),
        ("Pelwick, Korbe and Thale", ["Pelwick, Korbe and Thale"]),
        ("(Tw) Pelwick, a town (small; old)", ["Pelwick"]),
    ],
)
def test_a_gloss_has_heads(gloss, heads):
    assert [head for head, _ in senses(DictionaryEntry("", "", "", (gloss,)))] == heads


@pytest.mark.parametrize(
    ("note", "registers", "regions"),
    [
        ("Marnovia (Internet slang)", {"slang"}, []),
        ("old name for Marnovia", {"old"}, []),
        ("Pelwick, an old town in Marnovia", set(), []),
        ("(Tw, HK) Marnovia", set(), ["tw", "hk"]),
    ],
)
def test_notes(note, registers, regions):
    assert (registers_in(note), regions_in(note)) == (registers, regions)
