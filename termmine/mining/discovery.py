"""Every pair that a corpus glosses, with no list of names to start from."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import chain, islice

from termmine.answers import Answer, Candidate
from termmine.lang.chinese import chinese_share
from termmine.lang.glosses import CLOSER, CLOSERS, OPENER, Layout, glossed_runs
from termmine.lang.names import MAX_NAME_LENGTH, name_key
from termmine.matching.matcher import prepare_spellings
from termmine.mining.extract.word_alignment import words_to_encode
from termmine.mining.search.methods import Ranker
from termmine.mining.search.state import SearchState
from termmine.question import Question
from termmine_adapters.protocol import Snippet

#: Nobody asked for these names, so a pair must be surer than an answer to `find` need be.
DISCOVERED, _DISCOVERED_AFTER_THE_ENGLISH = 0.7, 0.9
_MOST_SNIPPETS = 12
_MARGIN = 120
_BATCH = 64
_MAY_GLOSS = re.compile(f"{OPENER}|\t")
#: A name or term, not a number, a file name, a command or a sentence.
_NAME = re.compile(r"(?=.{3})(?=.*[a-z]{2})(?!.*[a-z]\.[a-z])[^\W\d]\D*")
_MOST_WORDS = 10
_MIN_CHINESE_SHARE = 0.25


def discover(snippets: Iterable[Snippet], ranker: Ranker) -> Iterator[Answer]:
    """An answer for each Latin name that the snippets gloss with brackets or in a table."""
    spellings: dict[str, Counter[str]] = defaultdict(Counter)
    evidence: dict[str, dict[Snippet, None]] = defaultdict(dict)
    for snippet in snippets:
        for name in dict.fromkeys(_glossed_names(snippet.text)):
            key = name_key(name)
            spellings[key][name] += 1
            if len(evidence[key]) < _MOST_SNIPPETS:
                evidence[key][_excerpt(snippet, name)] = None
    names = (spelt.most_common(1)[0][0] for spelt in spellings.values())
    while batch := list(islice(names, _BATCH)):
        prepare_spellings(chain.from_iterable(map(words_to_encode, batch)), ranker.models)
        for name in batch:
            state = SearchState(Question(name), ranker)
            state.add(evidence[name_key(name)], "index")
            likely = (form for form in state.candidates() if form.probability >= DISCOVERED)
            if forms := tuple(form for form in likely if _is_plain_gloss(name, form)):
                yield Answer(name, "found", forms, reason="glossed in the corpus")


def _glossed_names(text: str) -> Iterator[str]:
    # In English text, the run before a bracket is a piece of a sentence.
    if not _MAY_GLOSS.search(text) or chinese_share(text) < _MIN_CHINESE_SHARE:
        return
    for run, window in glossed_runs(text):
        if len(run) > MAX_NAME_LENGTH or run.count(" ") >= _MOST_WORDS or not _NAME.fullmatch(run):
            continue
        if window.layout == Layout.BRACKET or (window.layout == Layout.SEPARATED and "\t" in text):
            yield run


def _is_plain_gloss(name: str, form: Candidate) -> bool:
    """Brackets also hold code and remarks, which the ranker was never asked to tell apart."""
    snippet, english, chinese = form.evidence[0].snippet, re.escape(name), re.escape(form.text)
    words = "|".join(map(re.escape, name.split()))
    if re.search(f"(?:{words}) ?{chinese}", snippet) or form.text.find(name.split()[0]) > 0:
        # If the page writes 再读RWR咨询集团, "RWR Advisory Group" begins at RWR.
        return False
    if re.search(f"{english} ?{OPENER}[^{re.escape(CLOSERS)}]*{chinese}", snippet):
        fills_bracket = re.search(f"{OPENER}{chinese}{CLOSER}", snippet) is not None
        return fills_bracket and form.probability >= _DISCOVERED_AFTER_THE_ENGLISH
    return not re.search(f"{english}(?:_| ?[-!=(（:])", snippet)


def _excerpt(snippet: Snippet, name: str) -> Snippet:
    """Only what the ranker reads is kept, so that memory grows with the names, not the text."""
    start = max(0, snippet.text.find(name) - _MARGIN)
    return replace(
        snippet, text=snippet.text[start : snippet.text.rfind(name) + len(name) + _MARGIN]
    )
