import pytest

from termmine_adapters.dictionary import DictionarySource
from termmine_adapters.protocol import Query


async def entries(phrase):
    return {s.text: s.region for s in (await DictionarySource().search(Query(phrase))).snippets}


@pytest.mark.parametrize(
    ("phrase", "entry"),
    [
        ("parthian", "帕提亚人（Parthian）"),
        ("Parthian", "帕提亞人（Parthian）"),
        ("Cadiz", "加的斯（Cádiz）"),
        ("維克多•雨果", "维克多·雨果（Victor Hugo）"),
    ],
)
async def test_entries_are_found_whatever_the_case_accents_and_script(phrase, entry):
    assert entry in await entries(phrase)


async def test_an_entry_that_only_mentions_the_name_is_left_out():
    found = await entries("Spain")
    assert "西班牙（Spain）" in found
    assert not any("马德里" in text for text in found)


async def test_a_regional_note_is_kept():
    assert (await entries("Sydney"))["雪梨（Sydney）"] == "tw"
