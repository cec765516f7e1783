"""Sitemaps: XML or plain lists of a site's pages, or of more sitemaps, gzipped or not."""

from dataclasses import dataclass, field
from xml.etree.ElementTree import ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring

from termmine.formats.decoding import decode
from termmine_adapters.http.client import decompress
from termmine_adapters.http.errors import FetchError

#: The protocol's own limit.
_LARGEST_BYTES = 50 * 2**20


@dataclass(frozen=True, slots=True)
class Sitemap:
    #: Each page's address, with the date of its last change or "".
    pages: dict[str, str] = field(default_factory=dict)
    sitemaps: tuple[str, ...] = ()


def parse_sitemap(body: bytes) -> Sitemap:
    if body.startswith(b"\x1f\x8b"):
        body = decompress(body, _LARGEST_BYTES)
    text = decode(body).strip()
    if not text.startswith("<"):
        return Sitemap(dict.fromkeys(text.split(), ""))
    try:
        root = fromstring(text)
    except (ParseError, DefusedXmlException) as error:
        raise FetchError("not a well-formed sitemap") from error
    return Sitemap(
        {
            page.findtext("{*}loc", ""): page.findtext("{*}lastmod", "").strip()
            for page in root.iterfind("{*}url")
        },
        tuple(place.text or "" for place in root.iterfind("{*}sitemap/{*}loc")),
    )
