"""The English texts that the tagger learns from, each as its paragraphs."""

import gzip
import json
import random
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from termmine.evaluation.data import read_rows

ENCYCLOPEDIA = "web/pages/english.jsonl.gz"
POSTS = "documents/dev.txt"
NEWS = "parallel/ntrex.cn.bitext.tsv"
_ARTICLES, _PARAGRAPHS_AN_ARTICLE, _POSTS_A_TEXT = 330, 6, 50


def read_articles(data: Path) -> Iterator[str]:
    with gzip.open(data / ENCYCLOPEDIA, "rt", encoding="utf-8") as lines:
        yield from (json.loads(line)["text"] for line in lines)


def unlabelled_texts(data: Path, seed: int) -> list[list[str]]:
    posts = list(filter(None, (data / POSTS).read_text("utf-8").splitlines()))
    texts = [posts[at : at + _POSTS_A_TEXT] for at in range(0, len(posts), _POSTS_A_TEXT)]
    news = defaultdict(list)
    for row in read_rows(data / NEWS, "doc", "english"):
        news[row["doc"]].append(row["english"])
    articles = list(read_articles(data))
    for article in random.Random(seed).sample(articles, min(_ARTICLES, len(articles))):
        texts.append(list(filter(None, article.splitlines()))[1 : _PARAGRAPHS_AN_ARTICLE + 1])
    return [*texts, *news.values()]
