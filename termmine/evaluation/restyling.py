"""Rewrites glosses as other publishers set them, since the pages nearly all use round brackets."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from random import Random

from termmine.evaluation.gold import GoldName
from termmine.lang.chinese import form_key
from termmine.lang.folding import fold_chinese
from termmine.lang.glosses import CLOSERS, LATIN_RUN, Layout
from termmine.mining.extract.mentions import Mention, find_mentions
from termmine_adapters.protocol import Snippet

#: Each takes the text before the gloss, the Chinese, the English and the text after.
STYLES = {
    "English first": ("{0}{2}（{1}）{3}", "{0} {2} ({1}) {3}", "{0}{2}（中文：{1}）{3}"),
    "other brackets and labels": ("{0}{1}【{2}】{3}", "{0}{1}（英语：{2}）{3}", "{0}{1} [{2}] {3}"),
    "slashes": ("{0}{1}/{2}，{3}", "{0}，{1} / {2}，{3}", "{0}，{2} / {1}，{3}"),
    "lists and tables": (
        "{0}\n{1}\t{2}\t{3}",
        "{0}\t{2}\t{1}\n{3}",
        "{0}\t{1}\t{2}\n{3}",
        "{0}\n{1} {2}\n{3}",
        "{0}\n{2} {1}\n{3}",
        "{0}\n{2}：{1}\n{3}",
        "{0}\n{1} - {2}\n{3}",
    ),
    "no brackets": ("{0}{1}{2}{3}", "{0}{1} {2} {3}"),
}


@dataclass(frozen=True, slots=True)
class Gloss:
    """A snippet taken apart around 中文（English）."""

    snippet: Snippet
    before: str
    chinese: str
    english: str
    after: str

    def written(self, template: str = "{0}{1}（{2}）{3}") -> Snippet:
        text = template.format(self.before, self.chinese, self.english, self.after)
        return replace(self.snippet, text=text)


def glosses_of(question: GoldName, snippets: Iterable[Snippet]) -> list[Gloss]:
    """The bracketed glosses in which the gold form tells where the Chinese begins."""
    mentions = find_mentions(question.name, snippets)
    return list(filter(None, (_gloss(question, mention) for mention in mentions)))


def restyled(
    question: GoldName, snippets: Iterable[Snippet], style: str, random: Random
) -> Iterator[Snippet]:
    """The snippets that gloss the name with a right form, each rewritten in the style."""
    return (gloss.written(random.choice(STYLES[style])) for gloss in glosses_of(question, snippets))


def cropped(name: str, snippet: Snippet, random: Random) -> Snippet:
    """As a web service shows it: a few words on either side of the name."""
    mentions = find_mentions(name, [snippet])
    if not mentions:
        return snippet
    start = max(0, mentions[0].start - random.randint(3, 60))
    return replace(snippet, text=snippet.text[start : mentions[0].end + 50], cut=True)


def _gloss(question: GoldName, mention: Mention) -> Gloss | None:
    text, window = mention.snippet.text, mention.windows[0]
    run = LATIN_RUN.match(text, mention.start)
    if not run or mention.before or window.follows or window.quoted:
        return None
    if window.layout != Layout.BRACKET or not text.startswith(tuple(CLOSERS), run.end()):
        return None
    clause = fold_chinese(text[window.start : window.end])
    for form in sorted(map(form_key, question.forms), key=len, reverse=True):
        # A given name marks where the whole name begins.
        fits = f"{form}·" in clause if mention.after else clause.endswith(form)
        if fits:
            start = window.start + clause.rindex(form)
            chinese, after = text[start : window.end], text[run.end() + 1 :]
            return Gloss(mention.snippet, text[:start], chinese, run[0], after)
    return None
