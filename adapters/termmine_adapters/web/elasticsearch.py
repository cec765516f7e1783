"""One index of an Elasticsearch or OpenSearch cluster, whatever its fields are called."""

import re
from dataclasses import replace
from typing import Any
from urllib.parse import quote

from termmine_adapters.http.errors import FetchError, NotRecordedError, TransientError
from termmine_adapters.protocol import Capabilities, Query, Results, Snippet, SourceError
from termmine_adapters.web.passages import passages_around
from termmine_adapters.web.source import HttpSource
from termmine_adapters.web.text import hit, json_body
from termmine_cache.messages import Reply, Request

# Fragments are not escaped, so nothing but the marks themselves may be taken for markup.
_HIGHLIGHT = re.compile("</?em>")
#: The server ends a fragment at any full stop, even that of James P. McGovern, so we cut our own.
_WHOLE_FIELDS = {"number_of_fragments": 0}
#: For documents that are too large to fetch whole. The first release asked for nothing else.
_FRAGMENTS = {"fragment_size": 300}
#: OpenSearch's name for the setting, and Elasticsearch's. Each refuses the other's.
_LIMITS_ON_LENGTH = ("max_analyzer_offset", "max_analyzed_offset")
_LONGEST_HIGHLIGHTED = 999_999
_TOO_LONG = re.compile(
    r"max_analyze._offset|allowed to be analyzed|exceeds the limit|exceeded \[\d+\]"
)
_LONGEST_SNIPPET = 600


class Elasticsearch(HttpSource):
    """Searches every field, unless the address ends in `?fields=title,body`."""

    kind = "elasticsearch"
    capabilities = Capabilities(page_size=50, hit_counts=True)

    def request(self, query: Query, page: int, limit: int) -> Request:
        return self._search(query, page, limit, _WHOLE_FIELDS)

    async def _results(self, query: Query, page: int, limit: int) -> Results:
        """Each complaint about the highlights is met with another way to ask for them."""
        highlights, limits = dict(_WHOLE_FIELDS), list(_LIMITS_ON_LENGTH)
        while True:
            try:
                results = await self.ask(self._search(query, page, limit, highlights), self.parse)
                break
            except NotRecordedError:
                if highlights == _FRAGMENTS:
                    raise
                highlights = dict(_FRAGMENTS)
            except SourceError as error:
                if _TOO_LONG.search(error.reason) and limits:
                    kept = {k: v for k, v in highlights.items() if k not in _LIMITS_ON_LENGTH}
                    highlights = kept | {limits.pop(0): _LONGEST_HIGHLIGHTED}
                elif (
                    "the reply is over" in error.reason
                    and highlights.pop("number_of_fragments", 1) == 0
                ):
                    highlights |= _FRAGMENTS
                else:
                    raise
        passages = (each for found in results.snippets for each in _passages(query.phrase, found))
        return replace(results, snippets=tuple(passages))

    def _search(self, query: Query, page: int, limit: int, highlights: dict[str, int]) -> Request:
        fields = self.endpoint.options.get("fields", "*").split(",")
        phrases = [
            {"multi_match": {"query": text, "type": "phrase", "fields": fields, "lenient": True}}
            for text in (query.phrase, *query.also)
        ]
        body = {
            "query": {"bool": {"must": phrases}},
            "from": page * limit,
            "size": limit,
            "track_total_hits": True,
            "_source": ["url", "title"],
            "highlight": {
                "fields": {field: {} for field in fields},
                "highlight_query": phrases[0],
                **highlights,
            },
        }
        login = {"Authorization": f"ApiKey {self.key}"} if self.key else self.endpoint.login
        return Request(self.endpoint.ending_in("_search"), json=body, secrets=login)

    def parse(self, reply: Reply) -> Results:
        body = json_body(reply)
        for failure in body.get("_shards", {}).get("failures", ()):
            if _TOO_LONG.search(reason := str(failure.get("reason"))):
                raise FetchError(reason[:400])
        if body.get("timed_out") or body.get("_shards", {}).get("failed"):
            raise TransientError("part of the cluster did not answer")
        total = body["hits"]["total"]
        return Results(
            tuple(map(self._snippet, body["hits"]["hits"])),
            int(total["value"] if isinstance(total, dict) else total),
        )

    def _snippet(self, found: dict[str, Any]) -> Snippet:
        stored = {k: v for k, v in found.get("_source", {}).items() if isinstance(v, str)}
        index = self.endpoint.ending_in("_search").removesuffix("/_search")
        url = stored.get("url") or f"{index}/_doc/{quote(found['_id'], safe='')}"
        fragments = dict.fromkeys(
            _HIGHLIGHT.sub("", fragment)
            for field in found.get("highlight", {}).values()
            for fragment in field
        )
        return hit(url, stored.get("title"), *fragments)


def _passages(phrase: str, found: Snippet) -> tuple[Snippet, ...]:
    if len(found.text) <= _LONGEST_SNIPPET:
        return (found,)
    passages = passages_around(phrase, found.text, found)[:3]
    return passages or (replace(found, text=found.text[:_LONGEST_SNIPPET]),)
