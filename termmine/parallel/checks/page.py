"""The findings of `check` as one web page, which needs no other file and runs no script."""

import re
from html import escape
from importlib.resources import files

from termmine.lang.chinese import with_one_dot
from termmine.parallel.checks.findings import Finding, FormUsage, How, Place, Report

#: So many places of a name's usual form are shown. All those of the other forms are.
_USUAL_PLACES = 2
_EXPLANATIONS: dict[How, str] = {
    "another form": "another form",
    "another entry": "the form of another entry",
    "rejected form": "a rejected form",
    "latin letters": "left in Latin letters",
    "missing": "The form is missing, and nothing plainly stands for it",
}
_SECTIONS = {"lexicon": "Against the lexicon", "drift": "Rendered in more than one way"}


def report_page(report: Report, title: str) -> bytes:
    numbered = list(enumerate(report.findings))
    sections = []
    for problem, heading in _SECTIONS.items():
        if own := [(n, finding) for n, finding in numbered if finding.problem == problem]:
            links = " ".join(f'<a href="#f{n}">{escape(finding.name)}</a>' for n, finding in own)
            articles = "".join(_article(n, finding) for n, finding in own)
            sections.append(f"<h2>{heading} ({len(own)})</h2>\n<nav>{links}</nav>\n{articles}")
    style = files("termmine.parallel").joinpath("page.css").read_text("utf-8")
    page = f"""<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>TermMine check: {escape(title)}</title>
<style>{style}</style>
<h1>{escape(title)}</h1>
<p>Mentions checked: {report.mentions:,}. Names and terms reported: {len(numbered):,}.</p>
{"".join(sections)}</html>
"""
    return page.encode(errors="replace")


def _article(number: int, finding: Finding) -> str:
    accepted = " or ".join(map(_chinese, finding.accepted))
    rule = f" <small>should be</small> {accepted}" if accepted else ""
    usages = "".join(
        _usage(usage, _USUAL_PLACES if finding.problem == "drift" and not rank else None)
        for rank, usage in enumerate(finding.usages)
    )
    return f'<article id="f{number}"><h3>{escape(finding.name)}{rule}</h3>\n{usages}</article>\n'


def _usage(usage: FormUsage, most: int | None) -> str:
    count, shown = len(usage.places), usage.places[:most]
    notes = [_EXPLANATIONS[usage.how]] if usage.how else []
    notes.append("1 place" if count == 1 else f"{count} places")
    notes += [f"the first {len(shown)} shown"] * (len(shown) < count)
    heading = f"<h4>{_chinese(usage.form)} <small>{', '.join(notes)}</small></h4>"
    return f"{heading}\n<table>{''.join(map(_row, shown))}</table>\n"


def _row(place: Place) -> str:
    segment = place.segment
    words = r"\W+".join(map(re.escape, place.english.split()))
    english = _marked(segment.english, segment.english, rf"\b{words}(?!\w)")
    form = re.escape(with_one_dot(place.chinese))
    chinese = _marked(segment.chinese, with_one_dot(segment.chinese), form)
    return f'<tr><th>{escape(segment.id)}<td>{english}<td lang="zh">{chinese}</tr>\n'


def _marked(text: str, searched: str, pattern: str) -> str:
    """`searched` has the same offsets as the text."""
    pieces, read = [], 0
    for found in re.finditer(pattern, searched, re.IGNORECASE) if pattern else ():
        start, end = found.span()
        pieces += [escape(text[read:start]), f"<mark>{escape(text[start:end])}</mark>"]
        read = end
    return "".join(pieces) + escape(text[read:])


def _chinese(form: str) -> str:
    return f'<span lang="zh">{escape(form)}</span>'
