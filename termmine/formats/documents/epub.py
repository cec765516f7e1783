"""The chapters of an EPUB, in spite of the flaws that reading apps forgive."""

import posixpath
from urllib.parse import unquote

from termmine.formats.files import SUFFIXES
from termmine.formats.reading import ZipPackage, report
from termmine.formats.xml import Element, parse_xml


def chapters_of(package: ZipPackage) -> list[str]:
    """The members in the order of the spine or, with no spine, of the archive."""
    listed = _spine(package)
    found = {href: package.find(href) or package.find(unquote(href)) for href in listed}
    report(package.path, "skipped missing chapters", [href for href in found if not found[href]])
    chapters = list(dict.fromkeys(filter(None, found.values()))) or pages_of(package)
    if not chapters:
        raise package.damaged("it has no chapters")
    if package.find("META-INF/encryption.xml"):
        locked = _parsed(package, "META-INF/encryption.xml").iter("CipherReference")
        if any(package.find(unquote(item.get("URI", ""))) in chapters for item in locked):
            raise package.damaged("its chapters are encrypted")
    return chapters


def pages_of(package: ZipPackage) -> list[str]:
    suffixes = SUFFIXES["html"].split()
    return [name for name in package.names() if name.rpartition(".")[2].lower() in suffixes]


def _spine(package: ZipPackage) -> list[str]:
    container = package.find("META-INF/container.xml")
    named = _parsed(package, container).iter("rootfile") if container else ()
    places = [package.find(each.get("full-path", "")) for each in named]
    places += [name for name in package.names() if name.endswith(".opf")]
    location = next(filter(None, places), None)
    if location is None:
        return []
    contents = _parsed(package, location)
    items = {item.get("id"): item for item in contents.iter("item")}
    hrefs = []
    for reference in (each.get("idref", "") for each in contents.iter("itemref")):
        item = items.get(reference)
        if item is None or not item.get("media-type", "").startswith("image/"):
            href = reference if item is None else item.get("href", "").partition("#")[0]
            hrefs.append(posixpath.normpath(posixpath.join(posixpath.dirname(location), href)))
    return hrefs


def _parsed(package: ZipPackage, member: str) -> Element:
    return parse_xml(package.read(member), package.path, lenient=True)
