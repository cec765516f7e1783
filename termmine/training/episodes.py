"""The ranker's examples: for each name of a key, several views of the evidence."""

from collections.abc import AsyncIterator, Iterable, Sequence
from dataclasses import dataclass
from random import Random

import numpy as np

from termmine.evaluation.keys import Question
from termmine.evaluation.restyling import STYLES, cropped, restyled
from termmine.mining.candidates import Spans
from termmine.mining.clauses import Flags, Numbers
from termmine.mining.engine import Policy
from termmine.mining.features.catalogue import FEATURES
from termmine.mining.layouts import Layout
from termmine.mining.mentions import LATIN_RUN, find_mentions
from termmine.mining.provenance import site_of
from termmine.mining.ranker import Design, design_of
from termmine.text.chinese import form_key
from termmine.text.names import without_honorifics
from termmine_adapters.dictionary import DictionarySource
from termmine_adapters.protocol import Query, Snippet, Source

PLAIN, SEARCHED = "plain", "searched"


@dataclass(frozen=True, slots=True)
class Episode:
    """If no span is right, "none of these" is."""

    question: Question
    view: str
    design: Design
    forms: Sequence[str]
    form: Numbers
    clause: Numbers
    right: Flags
    #: The sites that show a right form.
    sites: frozenset[str]


def episode_of(question: Question, view: str, spans: Spans) -> Episode:
    accepted = set(map(form_key, question.forms))
    right = np.array([form in accepted for form in spans.forms])[spans.form]
    urls = (spans.clause_of(row).mention.snippet.url for row in np.flatnonzero(right).tolist())
    design = design_of(spans, list(FEATURES))
    sites = frozenset(map(site_of, urls))
    return Episode(question, view, design, spans.forms, spans.form, spans.clause, right, sites)


async def episodes_for(
    questions: Iterable[Question], index: Source, seed: int
) -> AsyncIterator[Episode]:
    for question in questions:
        random = Random(f"{seed} {question.name}")
        async for view, name, snippets in _views(question, index, random):
            mentions = find_mentions(name, snippets)
            if mentions and len(spans := Spans(name, mentions)):
                episode = episode_of(question, view, spans)
                # The keys say nothing about forms that only the dictionary has.
                if view != "dictionary" or episode.right.any():
                    yield episode


async def _views(
    question: Question, index: Source, random: Random
) -> AsyncIterator[tuple[str, str, Sequence[Snippet]]]:
    name = without_honorifics(question.name)
    snippets = (await index.search(Query(name), limit=Policy().results_a_query)).snippets
    yield PLAIN, name, snippets
    if not question.forms:
        yield "full name", _full_name(name, snippets), snippets
        return
    style = random.choice(list(STYLES))
    yield style, name, list(restyled(question, snippets[:4], style, random))[:2]
    glosses = [s for s in snippets if any(form_key(f) in form_key(s.text) for f in question.forms)]
    others = [
        mention.snippet
        for mention in find_mentions(name, snippets)
        if mention.snippet not in glosses and mention.layout > Layout.ASIDE
    ]
    yield "unglossed", name, others[:10]
    if random.random() < 0.5:
        few = [*random.sample(glosses, min(1, len(glosses))), *others[:3]]
        yield "cropped", name, [cropped(name, snippet, random) for snippet in few]
    yield "dictionary", name, (await DictionarySource().search(Query(name))).snippets


def _full_name(name: str, snippets: Sequence[Snippet]) -> str:
    """The full name of somebody whom the pages leave in Latin letters is absent too."""
    runs = (run for snippet in snippets for run in LATIN_RUN.findall(snippet.text))
    return next((run for run in runs if run.endswith(f" {name}") and run.istitle()), "")
