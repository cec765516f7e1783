import pytest
from hypothesis import given
from hypothesis import strategies as st

from termmine.formats.decoding import decode, decode_html

SIMPLIFIED = "朱镕基会见了玛丽·雪莱（Mary Shelley）的读者。"
TRADITIONAL = "宏碁的發言人卡麥隆（Cameron）今天說，他們會繼續努力。"


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        *((SIMPLIFIED, e) for e in ("utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "gbk")),
        (TRADITIONAL, "gb18030"),
        (TRADITIONAL, "big5hkscs"),
        ("玛丽", "gb18030"),
        ("Mary玛丽", "gb18030"),
        ("Mary", "utf-16-le"),
        ("Ángel Muñoz", "cp1252"),
        ("José don’t", "cp1252"),
    ],
)
def test_unlabelled_bytes(text, encoding):
    assert decode(text.encode(encoding)) == text


@pytest.mark.parametrize(
    ("encoding", "label"),
    [
        ("gb18030", "GB2312"),
        ("gb18030", "utf-8"),
        ("utf-8", "iso-8859-1"),
        ("utf-8-sig", "big5"),
        ("utf-8", "unicode_escape"),
        ("utf-8", "cp99999"),
    ],
)
def test_labels_are_widened_and_wrong_ones_overruled(encoding, label):
    assert decode(SIMPLIFIED.encode(encoding), label=label) == SIMPLIFIED


@pytest.mark.parametrize("encoding", ["utf-8", "gb18030"])
def test_a_cut_character_does_not_change_the_guess(encoding):
    assert decode(SIMPLIFIED.encode(encoding)[:-1]) == SIMPLIFIED[:-1] + "\ufffd"


@pytest.mark.parametrize("text", ["Muñoz", "José", "“Zoë” don’t", SIMPLIFIED])
def test_a_stray_byte_does_not_spoil_the_rest_of_utf8(text):
    assert decode(text.encode() + b" \xe9 end") == f"{text} \ufffd end"


def test_html_names_its_own_encoding():
    html = '<meta charset="koi8-r">Мария'
    assert decode_html(html.encode("koi8-r")) == html


@given(st.binary(), st.none() | st.text())
def test_any_bytes_give_text_that_can_be_written(data, label):
    text = decode(data, label=label)
    assert text.encode().decode() == text


@given(st.text(st.characters(codec="utf-8", exclude_characters="\0\ufeff")))
def test_utf8_is_never_mistaken(text):
    assert decode(text.encode()) == text
