import textwrap
import zipfile

import pytest
from hypothesis import given
from hypothesis import strategies as st

from formats.samples import STORY, STORY_AS, pdf
from termmine.errors import InputError
from termmine.formats.documents.paragraphs import read_document
from termmine.formats.documents.plain_text import paragraphs_of
from termmine.formats.xml import parse_xml, text_of
from termmine_adapters.corpus.files import find_files, read_file

PARAGRAPHS = ["Mary Shelley left Geneva.", "玛丽·雪莱离开了日内瓦。"]
DOCX = """<w:document xmlns:w="urn:w"><w:body>
<w:p><w:r><w:t>Mary Shel</w:t></w:r><w:del><w:r><w:t>xx</w:t></w:r></w:del>
<w:r><w:t>ley</w:t><w:tab/><w:instrText>PAGE</w:instrText><w:t>left Geneva.</w:t></w:r></w:p><w:p/>
<w:tbl><w:tr><w:tc><w:p><w:r><w:t>玛丽·雪莱离开了日内瓦。</w:t></w:r></w:p></w:tc></w:tr></w:tbl>
</w:body></w:document>"""
EPUB = {
    "META-INF/container.xml": '<container><rootfile full-path="book/a.opf"/></container>',
    "book/a.opf": """<package xmlns="urn:opf"><manifest>
        <item id="b" href="a.xhtml"/><item id="a" href="text/z%201.xhtml"/></manifest>
        <spine><itemref idref="a"/><itemref idref="b"/></spine></package>""",
    "book/a.xhtml": f"<p>{PARAGRAPHS[1]}</p>",
    "book/text/z 1.xhtml": "<p>Mary&nbsp;Shelley left Geneva.</p>",
}


def zipped(path, members):
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return path


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "gb18030"])
@pytest.mark.parametrize(
    ("suffix", "text"),
    [
        (".txt", "Mary Shelley left Geneva.\r\n\u3000\u3000玛丽·雪莱离开了日内瓦。\r\n"),
        (".md", "Mary *Shelley* left\n[Geneva](http://a.test).\n\n> 玛丽·雪莱离开了日内瓦。"),
        (
            ".html",
            "<script>A</script><p>Mary <b>Shelley</b> left Geneva.<p>玛丽·雪莱离开了日内瓦。",
        ),
        (
            ".srt",
            "1\n00:00:01,000 --> 00:00:02,000\n{\\an8}<i>Mary Shelley</i>\nleft Geneva.\n\n"
            "2\n00:00:03,000 --> 00:00:04,000\n玛丽·雪莱\n离开了日内瓦。\n",
        ),
    ],
)
def test_text_formats(tmp_path, suffix, text, encoding):
    path = tmp_path / f"a{suffix}"
    path.write_bytes(text.encode(encoding))
    assert read_document(path) == PARAGRAPHS


def test_docx_joins_runs_and_leaves_out_deletions(tmp_path):
    assert read_document(zipped(tmp_path / "a.docx", {"word/document.xml": DOCX})) == PARAGRAPHS


def test_epub_follows_its_spine(tmp_path):
    assert read_document(zipped(tmp_path / "a.epub", EPUB)) == PARAGRAPHS


def test_an_encrypted_epub_is_refused(tmp_path):
    lock = {"META-INF/encryption.xml": '<e><CipherReference URI="book/a.xhtml"/></e>'}
    with pytest.raises(InputError, match="encrypted"):
        read_document(zipped(tmp_path / "a.epub", EPUB | lock))


@pytest.mark.parametrize(
    "sentence", ["Then Mary Shelley wrote to Lord Byron. ", "雪莱给拜伦写了信。"]
)
def test_wrapped_lines_are_joined(sentence):
    paragraph = (sentence * 9).strip()
    wrapped = textwrap.fill(paragraph, 50)
    assert paragraphs_of(f"Chapter 1\n{wrapped}\n\n{wrapped}\n") == ["Chapter 1", *[paragraph] * 2]


@given(st.text("aB. \n安。\u3000"))
def test_paragraphs_lose_nothing_but_spaces(text):
    assert "".join("".join(paragraphs_of(text)).split()) == "".join(text.split())


def test_deep_nesting_is_refused(tmp_path):
    deep = "<div>" * 300 + "Ann" + "</div>" * 300
    (tmp_path / "a.html").write_text(deep)
    for path in (tmp_path / "a.html", zipped(tmp_path / "a.docx", {"word/document.xml": deep})):
        with pytest.raises(InputError, match="limit of 256 levels"):
            read_document(path)
    assert text_of(parse_xml(b"<a>" * 256 + b"Ann" + b"</a>" * 256, "a.xml")) == "Ann"


def test_entities_are_refused_but_a_doctype_is_not():
    with pytest.raises(InputError, match="entities"):
        parse_xml(b'<!DOCTYPE a [<!ENTITY e "Ann">]><a>&e;</a>', "a.xml")
    assert text_of(parse_xml(b'<!DOCTYPE a SYSTEM "a.dtd"><a>A &amp; B</a>', "a.xml")) == "A & B"


def test_malformed_xml_names_the_line():
    with pytest.raises(InputError, match=r"a\.xml is not well-formed.*line 2"):
        parse_xml(b"<a>\n<b></a>", "a.xml")


@pytest.mark.parametrize(
    ("declared", "actual"), [("GBK", "gbk"), ("UTF-8", "utf-16"), ("UTF-16", "utf-8")]
)
def test_xml_is_read_in_the_encoding_that_it_really_has(declared, actual):
    data = f'<?xml version="1.0" encoding="{declared}"?><a>雪莱</a>'.encode(actual)
    assert text_of(parse_xml(data, "a.xml")) == "雪莱"


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.srt", "1\n00:01,000 --> 00:02,000\nAnn &amp; Lee\n2\n0:0:3:5 --> 0:0:4:5 X1:9\n安\n"),
        ("a.vtt", "WEBVTT\n\n00:01.000 --> 00:02.000\nAnn & Lee\n\n00:03.000 --> 00:04.000\n安"),
        (
            "a.ass",
            "[Events]\nDialogue: 0,0:00:01.00,0:00:02.00,Default,,0,0,0,,{\\i1}Ann\\N& Lee\n"
            "Comment: 0,0:00:01.00,0:00:02.00,Default,,0,0,0,,Check this\n"
            "Dialogue: 0,0:00:03.00,0:00:04.00,Default,,0,0,0,,安\n",
        ),
    ],
)
def test_subtitles_as_editors_save_them(tmp_path, name, text):
    (tmp_path / name).write_text(text, "utf-8")
    assert read_document(tmp_path / name) == ["Ann & Lee", "安"]


@pytest.mark.parametrize("suffix", STORY_AS)
@pytest.mark.parametrize("is_misnamed", [False, True])
def test_every_format_gives_the_prose_alone(tmp_path, suffix, is_misnamed):
    path = tmp_path / ("a.txt" if is_misnamed else f"a.{suffix}")
    path.write_bytes(STORY_AS[suffix])
    assert read_document(path) == STORY


@pytest.mark.parametrize("suffix", STORY_AS)
def test_an_index_reads_every_format(tmp_path, suffix):
    (tmp_path / f"a.{suffix}").write_bytes(STORY_AS[suffix])
    [path] = find_files([tmp_path]).files
    [(page, _)] = read_file(path)
    assert STORY[1] in page.text


@pytest.mark.parametrize(
    "flaw",
    [
        {"META-INF/container.xml": "<container/>"},
        {"book/a.opf": EPUB["book/a.opf"].replace("<manifest>", "<t>A & B</t><manifest>")},
        {"book/a.opf": EPUB["book/a.opf"].replace('"a.xhtml"', '"A.XHTML#top"')},
        {"book/a.xhtml": f"<html><head><title/></head><body>{PARAGRAPHS[1]}"},
    ],
)
def test_an_epubs_small_flaws_cost_nothing(tmp_path, flaw):
    assert read_document(zipped(tmp_path / "a.epub", EPUB | flaw)) == PARAGRAPHS


def test_a_pdf_loses_its_running_heads_and_says_which_pages_are_pictures(tmp_path, caplog):
    lines = ["Ann came.", "Bob left.", "Cy stayed."]
    pages = [["The Long Road", line, str(number)] for number, line in enumerate(lines, 1)]
    (tmp_path / "a.pdf").write_bytes(pdf(*pages, []))
    assert " ".join(read_document(tmp_path / "a.pdf")) == " ".join(lines)
    assert "page 4" in caplog.text
    (tmp_path / "a.pdf").write_bytes(pdf([]))
    with pytest.raises(InputError, match="OCR"):
        read_document(tmp_path / "a.pdf")


def test_an_endless_line_is_refused(tmp_path):
    (tmp_path / "a.txt").write_text("Ann came. " * 500_001)
    with pytest.raises(InputError, match="limit of 5,000,000 characters"):
        read_document(tmp_path / "a.txt")
