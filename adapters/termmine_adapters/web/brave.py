"""The Brave Search API."""

from termmine_adapters.http.errors import RefusedError, TransientError, retry_after
from termmine_adapters.http.limits import Limits
from termmine_adapters.protocol import Capabilities, Query, Results
from termmine_adapters.web.source import HttpSource
from termmine_adapters.web.text import error_detail, hit, json_body, quoted, without_highlights
from termmine_cache.messages import Reply, Request


class Brave(HttpSource):
    """Only some plans allow results to be stored, and the slowest allows one request a second."""

    kind = "brave"
    url = "https://api.search.brave.com/res/v1/web/search"
    pages = 10
    capabilities = Capabilities(page_size=20, storable=False)
    limits = Limits(rate=1)

    def request(self, query: Query, page: int, limit: int) -> Request:
        params: dict[str, str | int] = {
            "q": quoted(query),
            "count": limit,
            "offset": page,
            "country": "ALL",
            "search_lang": "zh-hant" if self.config.region in ("tw", "hk") else "zh-hans",
            "spellcheck": "false",
            "extra_snippets": "true",
            "text_decorations": "false",
        }
        return Request(
            self.endpoint.url,
            params,
            headers={"Accept": "application/json"},
            secrets={"X-Subscription-Token": self.key},
        )

    def parse(self, reply: Reply) -> Results:
        _check_account(reply)
        body = json_body(reply)
        snippets = tuple(
            hit(
                found["url"],
                without_highlights(found.get("title") or ""),
                without_highlights(found.get("description") or ""),
                *map(without_highlights, found.get("extra_snippets") or ()),
            )
            for found in body.get("web", {}).get("results", ())
        )
        return Results(snippets, more=bool(body["query"].get("more_results_available")))


def _check_account(reply: Reply) -> None:
    if reply.status < 400:
        return
    detail = error_detail(reply)
    if "SUBSCRIPTION_TOKEN_INVALID" in detail:
        raise RefusedError(f"the key was refused ({detail})")
    if "QUOTA_LIMITED" in detail:
        raise RefusedError(f"the plan's quota is spent ({detail})")
    if reply.status == 429 and retry_after(reply) is None:
        raise TransientError("too many requests (HTTP 429)", _seconds_to_reset(reply))


def _seconds_to_reset(reply: Reply) -> float:
    """Each header lists the same windows, a second and a month. A limit of 0 is no limit."""
    limits, remaining, resets = (
        [float(n) for n in reply.headers.get(f"x-ratelimit-{name}", "").split(",") if n.strip()]
        for name in ("limit", "remaining", "reset")
    )
    windows = zip(limits, remaining, resets, strict=False)
    return max((reset for limit, left, reset in windows if limit and not left), default=1.0)
