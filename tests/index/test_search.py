import json
import shutil

import pytest

from termmine_adapters.corpus.page import Page
from termmine_adapters.index.source import IndexSource
from termmine_adapters.index.writer import IndexWriter
from termmine_adapters.protocol import Query, SetupError


@pytest.fixture
def index(tmp_path):
    def make(*texts, **options):
        with IndexWriter(tmp_path / "index") as writer:
            for number, text in enumerate(texts):
                writer.add(Page(f"https://example.org/{number}", "题目", text))
        return IndexSource(tmp_path / "index", **options)

    return make


async def texts(source, phrase, *also, **options):
    results = await source.search(Query(phrase, also), **options)
    return [snippet.text for snippet in results.snippets]


@pytest.mark.parametrize(
    ("text", "phrase"),
    [
        ("卢卡什Łukasz说", "LUKASZ"),
        ("Lukasz", "Łukasz"),
        ("Muñoz", "Mun\u0303oz"),
        ("Jean-Paul Sartre", "jean paul"),
        ("罗琳（J.K.\xa0Rowling）", "J. K. Rowling"),
        ("O’Brien", "O'Brien"),
        ("玛丽（Ｍａｒｙ）", "Mary"),
        ("帕提亞人", "帕提亚"),
        ("帕提亚人", "亞"),
        ("𠮷田", "𠮷"),
        ("乔治·W·布什", "喬治•W•布什"),
        ("玛丽 · 雪莱", "玛丽·雪莱"),
        *((f"玛丽{dot}雪莱", "瑪麗·雪萊") for dot in "·•‧・．."),
    ],
)
async def test_spellings_of_one_phrase_match_and_come_back_as_written(index, text, phrase):
    assert await texts(index(text), phrase) == [text]


@pytest.mark.parametrize(
    ("text", "phrase"),
    [
        ("Anna", "Ann"),
        ("Łukasz", "ukasz"),
        ("Shelley, Mary", "Mary Shelley"),
        ("Mary和Shelley", "Mary Shelley"),
        ("帕提，亚", "帕提亚"),
        ("帕提\n亚", "帕提亚"),
        ("玛丽、雪莱", "玛丽·雪莱"),
        ("Mary", "Mary OR Ann"),
        ("Mary", "Mar*"),
        ("Mary", "text:Mary"),
        ("Mary", '"(['),
    ],
)
async def test_near_misses_and_operators_do_not_match(index, text, phrase):
    assert await texts(index(text), phrase) == []


async def test_an_anchor_narrows_to_the_passage(index):
    far = "科比（Kirby）" + "这是一句话。" * 100 + "柯先生来了。"
    source = index("柯比（Kirby）", far)
    assert await texts(source, "Kirby", "柯") == ["柯比（Kirby）"]
    assert (await source.search(Query("Kirby"))).total == 2


async def test_glosses_come_first_unless_plain_ranking_is_asked_for(index):
    best_first = [
        "昨天下午，发言人柯比（Kirby）对记者说了很多话。",
        "发言人 Kirby 对记者说了很多话。",
        "发言人约翰·柯比（John\xa0Kirby）说。",
        "发言人 John Kirby 说。",
        "他说 " + "and so on " * 10 + "Kirby",
        "Kirby Kirby Kirby",
    ]
    assert await texts(index(*reversed(best_first)), "Kirby") == best_first
    assert (await texts(index(glosses_first=False), "Kirby"))[0] == "Kirby Kirby Kirby"


@pytest.mark.parametrize("gloss", ["那天发言的人是柯比（Kirby）。", "那天发言的是Kirby（柯比）。"])
async def test_a_chinese_phrase_finds_its_gloss_first(index, gloss):
    best_first = [gloss, "柯比用 Linux。", "柯比柯比"]
    assert await texts(index(*reversed(best_first)), "柯比") == best_first


async def test_pages_of_results_cover_the_hits_once(index):
    source = index(*(f"玛丽（Mary）第{n}次" for n in range(25)), "别的")
    pages = [await source.search(Query("Mary"), page=n, limit=10) for n in range(4)]
    assert [(len(p.snippets), p.more, p.total) for p in pages] == [
        (10, True, 25),
        (10, True, 25),
        (5, False, 25),
        (0, False, 25),
    ]
    assert len({snippet.url for p in pages for snippet in p.snippets}) == 25
    count = await source.search(Query("Mary"), limit=0)
    assert (count.snippets, count.total, source.capabilities.documents) == ((), 25, 26)


async def test_one_page_cannot_crowd_out_the_rest_but_a_book_counts_for_more(index):
    paragraph = "玛丽（Mary）" + "很长的话" * 40 + "。\n"
    assert len(await texts(index(paragraph * 90, "Mary"), "Mary", limit=4)) == 4
    assert len(await texts(index(), "Mary")) == 3 + 1
    assert len(await texts(index(paragraph * 300, "Mary"), "Mary")) == 9 + 1


async def test_adding_a_url_again_replaces_its_page(index, tmp_path):
    index("旧（Old）", "留（Kept）")
    with IndexWriter(tmp_path / "index") as writer:
        writer.add(Page("https://example.org/0", "", "中（Between）"))
        writer.add(Page("https://example.org/0", "两行\n题目", "新\u200b的（New）\ud800"))
    assert sorted((s.title, s.text) for s in index().passages()) == [
        ("两行 题目", "新的（New）?"),
        ("题目", "留（Kept）"),
    ]


def test_passages_leave_out_english(index):
    assert [s.text for s in index("一", "English", "二").passages()] == ["一", "二"]


def test_an_error_while_writing_changes_nothing(index, tmp_path):
    def fail():
        with IndexWriter(tmp_path / "index") as writer:
            writer.add(Page("https://example.org/0", "", "新"))
            raise KeyboardInterrupt

    index("旧")
    with pytest.raises(KeyboardInterrupt):
        fail()
    assert [s.text for s in index().passages()] == ["旧"]


def test_a_second_writer_is_refused(tmp_path):
    with IndexWriter(tmp_path), pytest.raises(SetupError, match="another command is writing"):
        IndexWriter(tmp_path)


@pytest.mark.parametrize(
    ("pattern", "content", "message"),
    [
        ("termmine-index.json", None, "not a TermMine index"),
        ("termmine-index.json", json.dumps({"version": 99}), "has format 99"),
        ("termmine-index.json", "[]", "damaged"),
        ("meta.json", None, "damaged"),
        ("meta.json", "{", "damaged"),
        ("*.store", None, "damaged"),
        ("*.term", "cut", "damaged"),
        ("*.idx", "", "damaged"),
    ],
)
@pytest.mark.parametrize("opener", [IndexSource, IndexWriter])
def test_a_broken_index_says_what_is_wrong(index, tmp_path, opener, pattern, content, message):
    index("玛丽（Mary）")
    (file,) = (tmp_path / "index").glob(pattern)
    file.unlink()
    if content is not None:
        file.write_text(content)
    with pytest.raises(SetupError, match=message):
        opener(tmp_path / "index")


def test_a_missing_or_empty_index_is_an_error_not_a_lack_of_hits(index, tmp_path):
    with pytest.raises(SetupError, match="no index at"):
        IndexSource(tmp_path / "nowhere")
    with pytest.raises(SetupError, match="is empty"):
        index()


async def test_a_read_only_index_can_be_searched(fixtures, tmp_path, monkeypatch):
    folder = shutil.copytree(fixtures / "formats" / "index-v1", tmp_path / "index")
    files = set(folder.iterdir())
    # Permissions would not hold against root.
    monkeypatch.setattr("os.access", lambda path, mode: path != folder)
    assert len(await texts(IndexSource(folder), "Parthia")) == 1
    assert set(folder.iterdir()) == files
    with pytest.raises(SetupError, match="read-only"):
        IndexWriter(folder)


async def test_format_2_stays_readable(fixtures, tmp_path):
    source = IndexSource(shutil.copytree(fixtures / "formats" / "index-v2", tmp_path / "index"))
    assert len(await texts(source, "Mary Shelley")) == 1
    assert any("托马斯·哈洛伦" in run for run in await source.names_like(["哈罗兰"]))


async def test_format_1_stays_readable(fixtures, tmp_path):
    shutil.copytree(fixtures / "formats" / "index-v1", tmp_path / "index")
    source = IndexSource(tmp_path / "index")
    assert [(s.url, s.title) for s in source.passages()] == [
        ("https://example.org/parthia", "古國"),
        ("https://example.org/shelley", "小說家"),
    ]
    assert await texts(source, "Mary Shelley", "玛丽•雪莱") == [
        "瑪麗·雪萊（Mary Shelley）在一個多雨的夏天開始寫作。"
    ]
