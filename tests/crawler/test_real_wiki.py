from servers.debian import mediawiki
from termmine_adapters.index.source import IndexSource

PAGES = {
    "目录": "[[帕提亚|帕提亚（Parthia）]]、[[雪莱|雪莱（Shelley）]]",
    "帕提亚": "'''帕提亚'''人（Parthian）以骑兵闻名。",
    "雪莱": "{|\n| Mary Shelley || 玛丽·雪莱\n|}",
}


def test_crawling_mediawiki_and_replaying_it_with_the_wiki_gone(termmine, tmp_path):
    def crawl(index, *flags):
        done = termmine("crawl", start, "--to", index, "--max-pages", 3, "--delay", 0, *flags)
        assert done.returncode == 0, done.stderr
        assert "3 indexed" in done.stdout
        return sorted((snippet.url, snippet.text) for snippet in IndexSource(index).passages())

    (tmp_path / "wiki").mkdir()
    with mediawiki(tmp_path / "wiki", PAGES) as wiki:
        start = f"{wiki.url}/index.php/目录"
        live = crawl(tmp_path / "live", "--record", tmp_path / "replies")
    text = "\n".join(text for _, text in live)
    assert "帕提亚人（Parthian）以骑兵闻名。" in text
    assert "Mary Shelley\t玛丽·雪莱" in text
    assert crawl(tmp_path / "replayed", "--replay", tmp_path / "replies") == live

    missing = termmine("crawl", wiki.api, "--to", tmp_path / "x", "--replay", tmp_path / "replies")
    assert missing.returncode == 2
    assert "no recorded reply" in missing.stderr
