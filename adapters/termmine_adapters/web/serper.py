"""Google's results, through Serper."""

from termmine_adapters.http.errors import RefusedError
from termmine_adapters.http.limits import Limits
from termmine_adapters.protocol import Capabilities, Query, Results
from termmine_adapters.web.source import HttpSource
from termmine_adapters.web.text import error_detail, hit, json_body, quoted
from termmine_cache.messages import Reply, Request


class Serper(HttpSource):
    """Free accounts may not use quotes with more than ten results a page."""

    kind = "serper"
    url = "https://google.serper.dev/search"
    capabilities = Capabilities(page_size=10)
    limits = Limits(rate=50)

    def request(self, query: Query, page: int, limit: int) -> Request:
        region = self.config.region or "cn"
        body = {
            "q": quoted(query),
            "gl": region,
            "hl": "zh-cn" if region == "cn" else "zh-tw",
            "num": limit,
            "page": page + 1,
            "autocorrect": False,
        }
        return Request(self.endpoint.url, json=body, secrets={"X-API-KEY": self.key})

    def parse(self, reply: Reply) -> Results:
        if reply.status == 403:
            raise RefusedError(f"the key was refused ({error_detail(reply) or 'HTTP 403'})")
        if reply.status == 400 and "credits" in (detail := error_detail(reply)):
            raise RefusedError(f"the credit is spent ({detail})")
        snippets = tuple(
            hit(found["link"], found.get("title"), found.get("snippet"))
            for found in json_body(reply)["organic"]
        )
        return Results(snippets, more=bool(snippets))
