"""Wikitext as plain text, keeping the names in language templates and variant markup.

It also takes fragments, such as search snippets, that start or end inside a template or link.
"""

import html
import re

from termmine.lang.glosses import QUALIFIER
from termmine.lang.regions import REGIONS
from termmine_adapters.corpus.variants import Variants

_UNSEEN = re.compile(
    r"<!--.*?(?:-->|\Z)|<ref\b[^<>]*/>|__[A-Z]+__"
    r"|<(ref|math|timeline|score|syntaxhighlight|source)\b[^<>]*>.{0,5000}?</\1\s*>",
    re.DOTALL | re.IGNORECASE,
)
_BRACKET = re.compile(r"(\{\{|\}\}|\[\[|\]\]|-\{(?!\{)|\}-)")
_CLOSERS = {"{{": "}}", "[[": "]]", "-{": "}-"}
_DEEPEST = 40

_LANGUAGE = "[a-z]{2,3}(?:-[a-z]+)?"
_FIRST_ARGUMENT = re.compile(f"lang-{_LANGUAGE}|en|nowrap|nobr|small|big|[biu]|le?j|quote|cquote")
_SECOND_ARGUMENT = re.compile("langx?|transl|color")
_CHINESE_FIRST = re.compile(f"link-{_LANGUAGE}|{_LANGUAGE}-link|le|ilh|ruby")
_ENGLISH_FIRST = re.compile("tsl|translink")
_NAMED_ARGUMENT = re.compile(r"([\w\s-]++)=(?!>)(.*)", re.DOTALL)

_FILE = re.compile("file|image|文件|檔案|档案|图像|圖像")
_FILE_OPTION = re.compile(
    r"thumb\w*|frame\w*|left|right|center|none|upright|[\dx]+px|\w+=.*|缩略图"
)
_NOT_SHOWN = re.compile("category|分类|分類|[a-z]{2}")

_EXTERNAL_LINK = re.compile(r"\[(?:https?:)?//[^\s\[\]]*+ ?([^\[\]\n]*+)\]")
_LINE_BREAK = re.compile(r"<br\b[^<>]*>", re.IGNORECASE)
_DECORATION = re.compile(r"'{2,}|</?[a-zA-Z][^<>\n]*>|^[*#:;]+|^={2,}|(?<!=)={2,} *$", re.MULTILINE)
_CELL_ATTRIBUTES = re.compile(r"^[^|=]*=[^|]*\|")


def wikitext_to_text(wikitext: str) -> str:
    """A sentence with variant markup comes out once for each distinct regional reading."""
    variants = Variants()
    text = _expand(_UNSEEN.sub("", wikitext), variants)
    text = _DECORATION.sub("", _LINE_BREAK.sub(" ", _EXTERNAL_LINK.sub(r"\1", text)))
    text = variants.spell_out(html.unescape(_flatten_tables(text)))
    return "\n".join(filter(None, map(str.strip, text.split("\n"))))


def _expand(wikitext: str, variants: Variants) -> str:
    """Replaces templates, links and variant markup, the innermost first."""
    stack: list[tuple[str, list[str]]] = [("", [])]

    def close(*, complete: bool) -> None:
        opener, parts = stack.pop()
        inner = "".join(parts)
        text = _render(opener, inner, variants)
        if not complete and (not text or "\n" in inner):
            text = inner.replace("|", " ")
        stack[-1][1].append(text)

    for piece in _BRACKET.split(wikitext):
        if piece in _CLOSERS and len(stack) < _DEEPEST:
            stack.append((piece, []))
        elif piece == _CLOSERS.get(stack[-1][0]):
            close(complete=True)
        elif piece not in _CLOSERS.values():
            stack[-1][1].append(piece)
    while len(stack) > 1:
        close(complete=False)
    return "".join(stack[0][1])


def _render(opener: str, inner: str, variants: Variants) -> str:
    if opener == "[[":
        return _link(inner)
    return _template(inner, variants) if opener == "{{" else variants.read(inner)


def _template(inner: str, variants: Variants) -> str:
    name, *parts = inner.split("|")
    name = name.strip().lower()
    values, by_name = [], {}
    for part in parts:
        named = _NAMED_ARGUMENT.match(part)
        if named is None or named[1].strip().isdecimal():
            values.append((named[2] if named else part).strip())
        else:
            by_name[named[1].strip()] = named[2].strip()
    first, second, third, fourth, *_ = [*values, "", "", "", ""]
    if name in ("noteta", "ta"):
        for rule in (*values, by_name.get("T", "")):
            variants.add_rule(rule)
    elif name in ("地区用词", "地區用詞"):
        rule = ";".join(f"zh-{code}:{by_name[code]}" for code in REGIONS if by_name.get(code))
        form, foreign = variants.read(rule), by_name.get("start")
        return f"{form}（{foreign}）" if foreign else form
    elif _CHINESE_FIRST.fullmatch(name):
        return _glossed(first or third, second)
    elif _ENGLISH_FIRST.fullmatch(name):
        return _glossed(third or fourth, second)
    elif _FIRST_ARGUMENT.fullmatch(name):
        return first
    return second if _SECOND_ARGUMENT.fullmatch(name) else ""


def _glossed(chinese: str, foreign: str) -> str:
    """Two page titles, less the qualifier in `Mercury (planet)`."""
    chinese, foreign = QUALIFIER.sub("", chinese), QUALIFIER.sub("", foreign)
    return f"{chinese}（{foreign}）" if chinese and foreign else chinese or foreign


def _link(inner: str) -> str:
    target, *labels = inner.split("|")
    label = labels[-1].strip() if labels else ""
    prefix, colon, rest = target.strip().lower().partition(":")
    if colon and _FILE.fullmatch(prefix):
        return "" if _FILE_OPTION.fullmatch(label) else f"{label} "
    if colon and _NOT_SHOWN.fullmatch(prefix):
        return ""
    if not prefix and rest.startswith("en:"):
        return _glossed(label, target.split(":", 2)[2])
    return label or target.lstrip(":")


def _flatten_tables(text: str) -> str:
    """One row a line, with tabs between its cells."""
    if "{|" not in text:
        return text
    pieces, depth = [], 0
    for line in text.split("\n"):
        mark = line.lstrip()[:2]
        if mark == "{|" or (depth and mark in ("|}", "|-")):
            depth += (mark == "{|") - (mark == "|}")
            pieces.append("\n")
        elif depth and mark[:1] in ("|", "!"):
            cells = re.split(r"\|\||!!", line.lstrip()[2 if mark == "|+" else 1 :])
            pieces += [f"\t{_CELL_ATTRIBUTES.sub('', cell).strip()}" for cell in cells]
        else:
            pieces.append(f" {line}" if depth else f"{line}\n")
    return "".join(pieces)
