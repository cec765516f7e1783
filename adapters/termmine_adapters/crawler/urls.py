"""Which addresses a crawl visits, and which of them first."""

import re
from collections import Counter
from urllib.parse import unquote

from yarl import URL

from termmine.lang.folding import HAN, HAN_CHARACTER, LATIN

_LONGEST_URL = 2000
_MOST_SEGMENTS, _MOST_REPEATS, _MOST_PARAMETERS = 16, 2, 8
#: Tracking and session parameters. A `sid` that is a short number is as often a story's id.
_NO_PART_OF_THE_PAGE = re.compile(
    r"(?:utm_\w*|fbclid|gclid|spm|\w*sess(?:ion)?_?id\w*|session|cfid|cftoken|zenid|oscsid)(?:=.*)?"
    r"|sid=(?!\d{1,7}$).*",
    re.IGNORECASE,
)
_SESSION_IN_PATH = re.compile(r";(?:\w*sess(?:ion)?id|sid)=[^/;]*|/\(S\(\w+\)\)", re.IGNORECASE)
_DIGIT = re.compile(r"\d")
_NOT_A_PAGE = re.compile(
    r"\.(jpe?g|png|gif|webp|svg|ico|css|js|pdf|docx?|xlsx?|pptx?|zip|gz|rar|7z|exe|dmg|apk|iso"
    r"|mp[34]|avi|mov|woff2?)$",
    re.IGNORECASE,
)
_NAME_BESIDE_CHINESE = re.compile(f"[{HAN}][ (（《》“”「」/]{{0,2}}[A-Z][{LATIN}]{{2}}")
_RICH_PAGE_NAMES = 5


def canonical(href: str, base: str = "") -> str | None:
    """One spelling for each web address, or None if `href` is not one or holds a password."""
    try:
        url = URL(base).join(URL(href.strip())) if base else URL(href.strip())
        if url.scheme not in ("http", "https") or not url.host or url.user or url.password:
            return None
        pairs = url.raw_query_string.split("&")
        query = "&".join(pair for pair in pairs if not _NO_PART_OF_THE_PAGE.fullmatch(pair))
        path = _SESSION_IN_PATH.sub("", url.raw_path)
        text = f"{url.origin()}{path}{'?' if query else ''}{query}"
    except ValueError:
        return None
    return text if len(text) <= _LONGEST_URL else None


def origin(url: str) -> str:
    return str(URL(url).origin())


def scope_of(start: str, landing: str) -> str:
    """What every address in a crawl starts with: the start's folder, where its redirects led."""
    start_path, landing_path = URL(start).raw_path, URL(landing).raw_path
    folder = start_path.rpartition("/")[0] + "/"
    if landing_path == f"{start_path}/" or not landing_path.startswith(folder):
        folder = landing_path.rpartition("/")[0] + "/"
    return origin(landing) + folder


def may_be_page(url: str) -> bool:
    """Not a picture or the like, nor what relative links and filters pile up without end."""
    path, _, query = url.partition("?")
    segments = Counter(each for each in path.split("/")[3:] if each and not each.isdigit())
    is_piled_up = (
        path.count("/") > _MOST_SEGMENTS
        or max(segments.values(), default=0) > _MOST_REPEATS
        or query.count("&") >= _MOST_PARAMETERS
    )
    return not (is_piled_up or _NOT_A_PAGE.search(path))


def shape_of(url: str) -> str:
    """What the addresses of one template share: /cal/2026/05?view=week is /cal/0/0?view."""
    parsed = URL(url, encoded=True)
    segments = ("0" if _DIGIT.search(each) else each for each in parsed.path.split("/"))
    return f"{'/'.join(segments)}?{'&'.join(sorted(set(parsed.query)))}"


def richness(text: str) -> float:
    """From 0 to 1: how much the text sets Latin names beside Chinese."""
    return min(len(_NAME_BESIDE_CHINESE.findall(text)) / _RICH_PAGE_NAMES, 1.0)


def priority(url: str, link_text: str = "", page_richness: float = 0.0) -> float:
    """Pages that mix the scripts link to more of their kind, and a link's words hint at it too.

    An address with a query is often one more view of a page already seen, so it waits.
    """
    return (
        2 * page_richness
        + 2 * bool(richness(link_text))
        + bool(HAN_CHARACTER.search(link_text + unquote(url)))
        - 2 * ("?" in url)
    )
