"""The ranker's examples: for each name of a key, several views of the evidence."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from random import Random

import numpy as np

from termmine.evaluation.keys import Question
from termmine.evaluation.restyling import STYLES, Gloss, cropped, glosses_of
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
from termmine.training.planting import Extra, planted, with_an_addition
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
    questions: Iterable[Question], index: Source, seed: int, extras: Iterable[Extra] = ()
) -> list[Episode]:
    episodes = []
    hosts: dict[str, list[Gloss]] = defaultdict(list)
    for question in questions:
        query = Query(without_honorifics(question.name))
        snippets = (await index.search(query, limit=Policy().results_a_query)).snippets
        glosses = glosses_of(question, snippets[:4])
        hosts[question.label] += glosses[:1]
        random = Random(f"{seed} {question.name}")
        if glosses and (question.key == "names" or question.label == "person"):
            changed, snippet = with_an_addition(question, glosses[0], random)
            episodes += _episode(changed, "addition", changed.name, [snippet])
        views = _views(question, snippets, glosses, random)
        episodes += [e for view, name, own in views for e in _episode(question, view, name, own)]
        entries = (await DictionarySource().search(query)).snippets
        listed = _episode(question, "dictionary", question.name, entries)
        # The keys say nothing about forms that only the dictionary has.
        episodes += [episode for episode in listed if episode.right.any()]
    random = Random(seed)
    for extra in extras:
        question = extra.question
        if extra.gloss:
            episodes += _episode(question, "unquoted", question.name, [extra.gloss.written()])
        elif hosts[question.label]:
            name, snippet = planted(question, random.choice(hosts[question.label]), random)
            episodes += _episode(question, "planted", name, [snippet])
    return episodes


def _episode(
    question: Question, view: str, name: str, snippets: Sequence[Snippet]
) -> list[Episode]:
    mentions = find_mentions(name, snippets)
    spans = Spans(name, mentions) if mentions else None
    return [episode_of(question, view, spans)] if spans else []


def _views(
    question: Question, snippets: Sequence[Snippet], glosses: Sequence[Gloss], random: Random
) -> Iterator[tuple[str, str, Sequence[Snippet]]]:
    name = question.name
    yield PLAIN, name, snippets
    if not question.forms:
        yield "full name", _full_name(name, snippets), snippets
        return
    style = random.choice(list(STYLES))
    yield style, name, [gloss.written(random.choice(STYLES[style])) for gloss in glosses[:2]]
    shown = [s for s in snippets if any(form_key(f) in form_key(s.text) for f in question.forms)]
    others = [
        mention.snippet
        for mention in find_mentions(name, snippets)
        if mention.snippet not in shown and mention.layout > Layout.ASIDE
    ]
    yield "unglossed", name, others[:10]
    if random.random() < 0.5:
        few = [*random.sample(shown, min(1, len(shown))), *others[:3]]
        yield "cropped", name, [cropped(name, snippet, random) for snippet in few]


def _full_name(name: str, snippets: Sequence[Snippet]) -> str:
    """The full name of somebody whom the pages leave in Latin letters is absent too."""
    runs = (run for snippet in snippets for run in LATIN_RUN.findall(snippet.text))
    return next((run for run in runs if run.endswith(f" {name}") and run.istitle()), "")
