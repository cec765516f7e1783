"""Lists of a site's pages: sitemaps in XML or text, gzipped or not, and RSS and Atom feeds."""

import re
from dataclasses import dataclass, field
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring

from termmine.formats.decoding import decode
from termmine_adapters.http.client import decompress
from termmine_adapters.http.errors import FetchError

#: The protocol's own limit.
_LARGEST_BYTES = 50 * 2**20
_LISTING = re.compile(
    rb"(?:\xef\xbb\xbf|\s++|<\?[^>]*+>|<!--.*?-->)*+<(?:rss|feed|rdf:RDF|urlset)\b", re.DOTALL
)


@dataclass(frozen=True, slots=True)
class Sitemap:
    """The pages and the further sitemaps that one sitemap or feed lists."""

    #: Each page's address, with the date of its last change or "".
    pages: dict[str, str] = field(default_factory=dict)
    sitemaps: tuple[str, ...] = ()


def is_listing(body: bytes) -> bool:
    """Whether what was fetched as a page is a feed or a sitemap."""
    return _LISTING.match(body, 0, 4096) is not None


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
        }
        | _feed_entries(root),
        tuple(place.text or "" for place in root.iterfind("{*}sitemap/{*}loc")),
    )


def _feed_entries(root: Element) -> dict[str, str]:
    """RSS dates an item's publication, and Atom its last change, so only Atom's dates serve."""
    items = {
        item.findtext("{*}link") or item.findtext("{*}guid", ""): ""
        for item in root.iterfind(".//{*}item")
    }
    return items | {
        link.get("href", ""): entry.findtext("{*}updated", "").strip()
        for entry in root.iterfind("{*}entry")
        for link in entry.iterfind("{*}link")
        if link.get("rel", "alternate") == "alternate"
    }
