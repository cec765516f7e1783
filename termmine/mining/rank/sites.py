"""What a snippet's address and script say about who wrote it."""

import re
from functools import lru_cache
from urllib.parse import urlsplit

from termmine.lang.chinese import script_of
from termmine.lang.regions import Region
from termmine_adapters.protocol import Snippet

_SECOND_LEVELS = frozenset({"com", "org", "net", "gov", "edu", "co", "ac", "idv"})
_VARIANT = re.compile(r"[/=]zh[-_](?:han[st][-_])?(cn|tw|hk|mo|sg)\b", re.IGNORECASE)
_REGION_CODES: dict[str, Region] = {"cn": "cn", "sg": "cn", "tw": "tw", "hk": "hk", "mo": "hk"}
_CANTONESE = re.compile("[嘅咗喺冇佢嚟啲哋]")


@lru_cache(maxsize=1024)
def site_of(url: str) -> str:
    """The registered domain, so that one publisher's hosts count once. A file is its own site."""
    labels = _host(url).split(".")
    if len(labels) < 2 or labels[-1].isdigit():
        return _host(url) or url
    return ".".join(labels[-3 if labels[-2] in _SECOND_LEVELS and len(labels[-1]) == 2 else -2 :])


@lru_cache(maxsize=1024)
def region_of(snippet: Snippet) -> Region | None:
    """Traditional characters alone do not tell Taiwan from Hong Kong."""
    if snippet.region or snippet.kind != "text":
        return _REGION_CODES.get(snippet.region or "")
    variant = _VARIANT.search(snippet.url)
    labels = _host(snippet.url).split(".")
    codes = (variant[1].lower() if variant else "", labels[-1], labels[0])
    if region := next(filter(None, map(_REGION_CODES.get, codes)), None):
        return region
    if _CANTONESE.search(snippet.text):
        return "hk"
    return "cn" if script_of(snippet.text) == "simplified" else None


def _host(url: str) -> str:
    try:
        return urlsplit(url).hostname or ""
    except ValueError:
        return ""
