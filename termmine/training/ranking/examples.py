"""The ranker's examples: for each name of a key, several views of the evidence."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from random import Random

import numpy as np

from termmine.evaluation.gold import GoldName
from termmine.evaluation.restyling import STYLES, Gloss, cropped, glosses_of
from termmine.lang.chinese import form_key
from termmine.lang.glosses import LATIN_RUN, Layout
from termmine.lang.names import without_honorifics
from termmine.mining.extract.clauses import Flags, Numbers
from termmine.mining.extract.mentions import find_mentions
from termmine.mining.extract.spans import Spans
from termmine.mining.rank.features.catalogue import FEATURES
from termmine.mining.rank.ranker import Design, design_of
from termmine.mining.rank.sites import site_of
from termmine.mining.search.engine import Policy
from termmine.training.ranking.augmentation import Extra, planted, with_an_addition
from termmine_adapters.dictionary import DictionarySource
from termmine_adapters.protocol import Query, Snippet, Source

PLAIN, SEARCHED = "plain", "searched"


@dataclass(frozen=True, slots=True)
class SpanExample:
    """If no span is right, "none of these" is."""

    question: GoldName
    view: str
    design: Design
    forms: Sequence[str]
    form: Numbers
    clause: Numbers
    right: Flags
    #: The sites that show a right form.
    sites: frozenset[str]


def example_of(question: GoldName, view: str, spans: Spans) -> SpanExample:
    accepted = set(map(form_key, question.forms))
    right = np.array([form in accepted for form in spans.forms])[spans.form]
    urls = (spans.clause_of(row).mention.snippet.url for row in np.flatnonzero(right).tolist())
    design = design_of(spans, list(FEATURES))
    sites = frozenset(map(site_of, urls))
    return SpanExample(question, view, design, spans.forms, spans.form, spans.clause, right, sites)


async def examples_for(
    questions: Iterable[GoldName], index: Source, seed: int, extras: Iterable[Extra] = ()
) -> list[SpanExample]:
    examples = []
    hosts: dict[str, list[Gloss]] = defaultdict(list)
    for question in questions:
        query = Query(without_honorifics(question.name))
        snippets = (await index.search(query, limit=Policy().results_a_query)).snippets
        glosses = glosses_of(question, snippets[:4])
        hosts[question.label] += glosses[:1]
        random = Random(f"{seed} {question.name}")
        if glosses and (question.gold_set == "names" or question.label == "person"):
            changed, snippet = with_an_addition(question, glosses[0], random)
            examples += _example(changed, "addition", changed.name, [snippet])
        views = _views(question, snippets, glosses, random)
        examples += [e for view, name, own in views for e in _example(question, view, name, own)]
        entries = (await DictionarySource().search(query)).snippets
        listed = _example(question, "dictionary", question.name, entries)
        # The keys say nothing about forms that only the dictionary has.
        examples += [example for example in listed if example.right.any()]
    random = Random(seed)
    for extra in extras:
        question = extra.question
        if extra.gloss:
            examples += _example(question, "unquoted", question.name, [extra.gloss.written()])
        elif hosts[question.label]:
            name, snippet = planted(question, random.choice(hosts[question.label]), random)
            examples += _example(question, "planted", name, [snippet])
    return examples


def _example(
    question: GoldName, view: str, name: str, snippets: Sequence[Snippet]
) -> list[SpanExample]:
    mentions = find_mentions(name, snippets)
    spans = Spans(name, mentions) if mentions else None
    return [example_of(question, view, spans)] if spans else []


def _views(
    question: GoldName, snippets: Sequence[Snippet], glosses: Sequence[Gloss], random: Random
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
