"""One index of an Elasticsearch or OpenSearch cluster, whatever its fields are called."""

import re
from typing import Any
from urllib.parse import quote

from termmine_adapters.http.errors import TransientError
from termmine_adapters.protocol import Capabilities, Query, Results, Snippet
from termmine_adapters.web.source import HttpSource
from termmine_adapters.web.text import hit, json_body
from termmine_cache.messages import Reply, Request

# Fragments are not escaped, so nothing but the marks themselves may be taken for markup.
_HIGHLIGHT = re.compile("</?em>")


class Elasticsearch(HttpSource):
    """Searches every field, unless the address ends in `?fields=title,body`."""

    kind = "elasticsearch"
    capabilities = Capabilities(page_size=50, hit_counts=True)

    def request(self, query: Query, page: int, limit: int) -> Request:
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
                "fragment_size": 300,
            },
        }
        login = {"Authorization": f"ApiKey {self.key}"} if self.key else self.endpoint.login
        return Request(self.endpoint.ending_in("_search"), json=body, secrets=login)

    def parse(self, reply: Reply) -> Results:
        body = json_body(reply)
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
