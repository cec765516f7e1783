"""Handlers that answer as each service's documentation says, over pages given as {title: text}."""

import html
import re

from aiohttp import web

KEY = "the-right-key-0123"


def mediawiki(pages, *, links=None):
    """CirrusSearch's replies. `links` is {title: (title after redirects, the linked title)}."""

    def search(call):
        start, limit = int(call.query["sroffset"]), int(call.query["srlimit"])
        terms = _quoted(call.query["srsearch"])
        titles = _matching(pages, terms)
        mark = ('<span class="searchmatch">', "</span>")
        found = [
            {"ns": 0, "title": t, "snippet": _fragment(pages[t], terms[0], mark, html.escape)}
            for t in titles[start : start + limit]
        ]
        body = {"query": {"searchinfo": {"totalhits": len(titles)}, "search": found}}
        if start + limit < len(titles):
            body["continue"] = {"sroffset": start + limit, "continue": "-||"}
        return body

    def handle(call):
        if call.query.get("list") == "search":
            return search(call)
        title, prop = call.query["titles"], call.query["prop"]
        page = {"title": title, "missing": True}
        if prop == "revisions" and title in pages:
            page = {"title": title, "revisions": [{"slots": {"main": {"content": pages[title]}}}]}
        elif prop == "langlinks" and title in (links or {}):
            title, linked = links[title]
            page = {"title": title, "langlinks": [{"lang": call.query["lllang"], "title": linked}]}
        return {"query": {"pages": [page]}}

    return handle


def wikidata(items):
    """`wbgetentities`. An item is {language: label}, with its aliases after a | in the label."""

    def entity(key):
        if key not in items:
            return {"id": key, "missing": ""}
        texts = {code: text.split("|") for code, text in items[key].items() if code != "about"}
        return {
            "id": key,
            "labels": {code: {"language": code, "value": own[0]} for code, own in texts.items()},
            "aliases": {c: [{"value": a} for a in own[1:]] for c, own in texts.items() if own[1:]}
            or [],
            "descriptions": {"en": {"language": "en", "value": items[key].get("about", "")}},
        }

    def handle(call):
        ids = call.query["ids"].split("|")
        if "maxlag" in call.query or "languagefallback" in call.query or len(ids) > 50:
            return {"error": {"code": "params-illegal", "info": "not for this stand-in"}}
        return {"entities": {key: entity(key) for key in ids}, "success": 1}

    return handle


def searxng(pages):
    def handle(call):
        if call.path != "/search" or call.query["format"] != "json":
            return web.Response(status=404)
        terms, start = _quoted(call.query["q"]), (int(call.query["pageno"]) - 1) * 20
        results = [
            {"url": page_url(title), "title": title, "content": _fragment(pages[title], terms[0])}
            for title in _matching(pages, terms)[start : start + 20]
        ]
        return {"results": results, "unresponsive_engines": []}

    return handle


def brave(pages):
    def handle(call):
        count, page = int(call.query["count"]), int(call.query["offset"])
        if call.headers.get("X-Subscription-Token") != KEY:
            return brave_error(422, "SUBSCRIPTION_TOKEN_INVALID")
        if count > 20 or page > 9 or call.query["search_lang"] not in ("zh-hans", "zh-hant"):
            return brave_error(422, "VALIDATION")
        terms = _quoted(call.query["q"])
        titles = _matching(pages, terms)
        results = [
            {
                "title": title,
                "url": page_url(title),
                "description": _fragment(
                    pages[title], terms[0], ("<strong>", "</strong>"), html.escape
                ),
            }
            for title in titles[page * count : (page + 1) * count]
        ]
        body = {"query": {"more_results_available": (page + 1) * count < len(titles)}}
        return body | {"web": {"results": results}} if results else body

    return handle


def brave_error(status, code, headers=None):
    error = {"status": status, "code": code, "detail": "See the code."}
    body = {"type": "ErrorResponse", "error": error}
    return web.json_response(body, status=status, headers=headers)


def serper(pages):
    def handle(call):
        if call.headers.get("X-API-KEY") != KEY:
            return serper_error(403, "Unauthorized.")
        if call.json["num"] > 10:
            return serper_error(400, "Query pattern not allowed for free accounts")
        terms, end = _quoted(call.json["q"]), call.json["page"] * call.json["num"]
        return {
            "organic": [
                {"title": t, "link": page_url(t), "snippet": _fragment(pages[t], terms[0])}
                for t in _matching(pages, terms)[end - call.json["num"] : end]
            ]
        }

    return handle


def serper_error(status, message):
    return web.json_response({"message": message, "statusCode": status}, status=status)


def elasticsearch(pages):
    def handle(call):
        if call.method != "POST" or not call.path.endswith("/_search"):
            return web.Response(status=405)
        terms = [clause["multi_match"]["query"] for clause in call.json["query"]["bool"]["must"]]
        titles = _matching(pages, terms)
        hits = [
            {
                "_id": title,
                "_source": {"title": title, "url": page_url(title)},
                "highlight": {"body": [_fragment(pages[title], terms[0], ("<em>", "</em>"))]},
            }
            for title in titles[call.json["from"] :][: call.json["size"]]
        ]
        total = {"value": len(titles), "relation": "eq"}
        return {
            "timed_out": False,
            "_shards": {"failed": 0},
            "hits": {"total": total, "hits": hits},
        }

    return handle


def page_url(title):
    return f"https://site{sum(title.encode()) % 97}.example/{title}"


def _quoted(query):
    """These mocks know no operator, so only Chinese may stand outside quotes."""
    term = r'"[^"]+"|[^\x00-\x7f]+'
    assert re.fullmatch(f"(?:{term})(?: (?:{term}))*", query), query
    return [each.strip('"') for each in re.findall(term, query)]


def _matching(pages, terms):
    first, *others = terms
    return [t for t, text in pages.items() if first in text and all(o in text for o in others)]


def _fragment(text, term, mark=("", ""), escape=str):
    before, _, after = text.partition(term)
    return f"{escape(before[-60:])}{mark[0]}{escape(term)}{mark[1]}{escape(after[:60])}"
