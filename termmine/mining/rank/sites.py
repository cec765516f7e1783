"""What a snippet's address and script say about who wrote it."""

import re
from collections.abc import Sequence
from functools import cache, lru_cache
from typing import Any
from urllib.parse import urlsplit

from termmine.lang.chinese import script_of
from termmine.lang.regions import REGION_CODES, Region
from termmine.lang.word_lists import listed
from termmine_adapters.protocol import Snippet

_VARIANT = re.compile(rf"[/=]zh[-_](?:han[st][-_])?({'|'.join(REGION_CODES)})\b", re.IGNORECASE)
_CANTONESE = listed("cantonese", "character")


def sites_of(urls: Sequence[str]) -> list[str]:
    """Names that are the same for one publisher's hosts. A file, or an address, is its own site."""
    hosts = [host_of(url) for url in urls]
    # The list takes as long to load as a look-up does, and one host needs no telling apart.
    sites = map(site_of, hosts) if len(set(filter(None, hosts))) > 1 else hosts
    return [site or url for site, url in zip(sites, urls, strict=True)]


@lru_cache(maxsize=1024)
def site_of(host: str) -> str:
    """The registered domain, by the Public Suffix List."""
    is_address = ":" in host or host[-1:].isdigit()
    return host if is_address else _public_suffixes().privatesuffix(host) or host


@cache
def _public_suffixes() -> Any:
    from publicsuffixlist import PublicSuffixList

    return PublicSuffixList()


@lru_cache(maxsize=1024)
def region_of(snippet: Snippet) -> Region | None:
    """Traditional characters alone do not tell Taiwan from Hong Kong."""
    if snippet.region or snippet.kind != "text":
        return REGION_CODES.get(snippet.region or "")
    variant = _VARIANT.search(snippet.url)
    labels = host_of(snippet.url).split(".")
    codes = (variant[1].lower() if variant else "", labels[-1], labels[0])
    if region := next(filter(None, map(REGION_CODES.get, codes)), None):
        return region
    if not _CANTONESE.isdisjoint(snippet.text):
        return "hk"
    return "cn" if script_of(snippet.text) == "simplified" else None


def host_of(url: str) -> str:
    try:
        return urlsplit(url).hostname or ""
    except ValueError:
        return ""
