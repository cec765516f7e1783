import bz2
import gzip
import io
import json
import lzma

import pytest
from warcio.statusandheaders import StatusAndHeaders
from warcio.warcwriter import WARCWriter

from termmine_adapters.corpus import streams
from termmine_adapters.corpus.files import find_files, read_file
from termmine_adapters.corpus.page import Page, Problem

EXPECTED = {
    "page.txt": ["旅行筆記\n我們沿著底格里斯河（Tigris）向南走，第三天到了城裡。\n"],
    "page.md": ["人物\n卡麥隆（Cameron）在會上發言，見全文。\n英文\t中文\nAshley\t艾希莉"],
    "page.html": ["這是一個開源（open source）的計畫。\nDublin\t都柏林"],
    "dump.xml": ["泰勒（Taylor）是一個姓氏。"],
    "pages.jsonl": [
        "帕提亞（Parthia）位於伊朗高原的東北部，以騎兵聞名。",
        "瑪麗·雪萊（Mary Shelley）在一個多雨的夏天開始寫作。",
    ],
}


@pytest.fixture
def read(tmp_path):
    def write_and_read(name, data):
        (tmp_path / name).write_bytes(data)
        return [item for item, _ in read_file(tmp_path / name)]

    return write_and_read


@pytest.mark.parametrize("name", EXPECTED)
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "gb18030", "big5"]
)
def test_every_format_in_every_encoding(read, fixtures, name, encoding):
    data = (fixtures / "index" / name).read_text("utf-8").encode(encoding)
    assert [page.text for page in read(name, data)] == EXPECTED[name]


@pytest.mark.parametrize("name", EXPECTED)
@pytest.mark.parametrize(("ending", "packer"), [("gz", gzip), ("bz2", bz2), ("xz", lzma)])
def test_every_format_compressed_in_several_streams(read, fixtures, name, ending, packer):
    data = (fixtures / "index" / name).read_bytes()
    packed = packer.compress(data[:50]) + packer.compress(data[50:])
    assert [page.text for page in read(f"{name}.{ending}", packed)] == EXPECTED[name]


@pytest.mark.parametrize("name", ["page.txt", "page.html", "dump.xml", "pages.jsonl"])
def test_a_file_without_an_ending_is_known_by_its_content(read, fixtures, name):
    data = (fixtures / "index" / name).read_bytes()
    assert [page.text for page in read("download", data)] == EXPECTED[name]


def test_a_dump_gives_each_article_its_address(read, fixtures):
    (page,) = read("zhwiki.xml-p1p9", (fixtures / "index" / "dump.xml").read_bytes())
    assert (page.url, page.title) == ("https://wiki.example.org/wiki/%E6%B3%B0%E5%8B%92", "泰勒")


def test_json_lines_go_on_after_a_bad_line(read, tmp_path):
    data = '{"text": "一"}\n\n{"text": \n[1]\n{"body": "二"}\n{"url": "u", "text": "三"}'
    assert read("a.jsonl", data.encode()) == [
        Page((tmp_path / "a.jsonl").as_uri() + "#1", "", "一"),
        Problem("line 3 is not one whole JSON object"),
        Problem('line 4 is not an object with a "text" string'),
        Problem('line 5 is not an object with a "text" string'),
        Page("u", "", "三"),
    ]


def test_legacy_text_is_noticed_after_a_long_english_start(read):
    data = '{"text": "English"}\n' * 5000 + '{"text": "玛丽来了"}\n'
    assert read("a.jsonl", data.encode("gbk"))[-1].text == "玛丽来了"


def archive(*, packed):
    output = io.BytesIO()
    writer = WARCWriter(output, gzip=packed)

    def add(path, kind, body, status=None, headers=(), **options):
        http = status and StatusAndHeaders(status, list(headers), protocol="HTTP/1.1")
        url = f"https://example.org/{path}"
        writer.write_record(
            writer.create_warc_record(url, kind, io.BytesIO(body), http_headers=http, **options)
        )

    writer.write_record(writer.create_warcinfo_record("a.warc", {"software": "test"}))
    big5 = [("Content-Type", "text/html; charset=big5"), ("Content-Encoding", "gzip")]
    add("a", "response", gzip.compress("<p>瑪麗（Mary）".encode("big5")), "200 OK", big5)
    add("lost", "response", b"<p>Not found", "404 Not Found")
    add("image", "response", b"GIF89a", "200 OK", [("Content-Type", "image/gif")])
    add("wet", "conversion", "安（Ann）".encode(), warc_content_type="text/plain")
    return output.getvalue()


@pytest.mark.parametrize(("name", "packed"), [("a.warc", False), ("a.warc.wet.gz", True)])
def test_web_archives(read, name, packed):
    assert read(name, archive(packed=packed)) == [
        Page("https://example.org/a", "", "瑪麗（Mary）"),
        Page("https://example.org/wet", "", "安（Ann）"),
    ]


@pytest.mark.parametrize("packed", [False, True])
def test_a_cut_web_archive_gives_what_it_has_and_says_so(read, packed):
    first, *_, last = read("a.warc", archive(packed=packed)[:-12])
    assert first.text == "瑪麗（Mary）"
    assert "cut short" in last.reason


def test_a_cut_download_gives_what_it_has_and_says_so(read):
    data = "".join(json.dumps({"text": str(n**9)}) + "\n" for n in range(500))
    *pages, last = read("a.jsonl.gz", gzip.compress(data.encode())[:-200])
    assert len(pages) > 400
    assert last == Problem("the compressed file is cut short")


@pytest.mark.parametrize(
    ("name", "data", "reason"),
    [
        ("a.txt", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\1\0", "not text"),
        ("a.pdf", b"%PDF-1.7\n", "not a readable PDF"),
        ("a.warc", b"hello\n", "not a WARC file"),
        ("a.xml", b"<rss/>", "not a MediaWiki dump"),
        ("a.xml", b"<mediawiki><page>", "damaged or cut XML"),
        ("a.xml", b"", "damaged or cut XML"),
        ("a.xml", b'<!DOCTYPE a [<!ENTITY b "c">]><mediawiki/>', "defines entities"),
        ("a.txt.bz2", b"BZh9 and then nonsense", "Invalid data"),
        ("a.txt.gz", gzip.compress(b"text")[:10] + b"\xff" * 20, "invalid"),
    ],
)
def test_a_bad_file_is_a_problem_not_a_crash(read, name, data, reason):
    (problem,) = read(name, data)
    assert reason in problem.reason


@pytest.mark.parametrize("name", ["a.txt.gz", "a.jsonl.gz"])
def test_unpacking_is_capped(read, monkeypatch, name):
    monkeypatch.setattr(streams, "LARGEST_PAGE_BYTES", 1000)
    assert read(name, gzip.compress(b"a" * 2000)) == [Problem(streams.TOO_LARGE)]


def test_folders_give_their_known_files_once(tmp_path):
    for name in ("b.TXT", "a/c.html.gz", "a/d.png", ".git/e.txt", ".f.md"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).touch()
    corpus = find_files([tmp_path, tmp_path / "b.TXT"])
    assert corpus.files == [tmp_path / "b.TXT", tmp_path / "a/c.html.gz"]
    assert corpus.ignored == [tmp_path / "a/d.png"]
