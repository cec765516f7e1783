"""The ranker's examples: for each gold name, several views of the evidence."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from random import Random

import numpy as np

from termmine.evaluation.gold import GoldName
from termmine.evaluation.restyling import STYLES, Gloss, cropped, glosses_of
from termmine.lang.chinese import form_key
from termmine.lang.glosses import LATIN_RUN, Layout
from termmine.lang.titles import without_titles
from termmine.mining.extract.mentions import find_mentions
from termmine.mining.extract.spans import Spans
from termmine.mining.rank.calibration import Leaders
from termmine.mining.rank.features.catalogue import FEATURES
from termmine.mining.rank.ranker import Design, design_of
from termmine.mining.rank.sites import host_of, site_of
from termmine.mining.rank.weights import Weights
from termmine.mining.search.engine import Policy
from termmine.models.folder import Models
from termmine.parameters.arrays import Flags, Numbers
from termmine.training.ranking.augmentation import (
    Extra,
    abbreviated,
    adopted,
    planted,
    with_an_addition,
)
from termmine.training.training_data import TrainingData
from termmine_adapters.protocol import Query, Snippet

PLAIN, SEARCHED = "plain", "searched"
#: A gold name, what the view is called, the name as it is asked for, and the snippets.
View = tuple[GoldName, str, str, Sequence[Snippet]]


@dataclass(frozen=True, slots=True)
class SpanExample:
    """One view of a gold name's evidence, with its spans' features and which are right.

    If no span is right, "none of these" is.
    """

    question: GoldName
    view: str
    design: Design
    forms: Sequence[str]
    form: Numbers
    clause: Numbers
    right: Flags
    #: The sites that show a right form.
    sites: frozenset[str]

    def leaders(self, weights: Weights) -> Leaders:
        return Leaders(self.design.scores(weights), self.forms, self.form, self.clause)


def example_of(question: GoldName, view: str, spans: Spans) -> SpanExample:
    accepted = set(map(form_key, question.forms))
    right = np.array([form in accepted for form in spans.forms])[spans.form]
    urls = (spans.clause_of(row).mention.snippet.url for row in np.flatnonzero(right).tolist())
    design = design_of(spans, FEATURES)
    sites = frozenset(site_of(host_of(url)) for url in urls)
    return SpanExample(question, view, design, spans.forms, spans.form, spans.clause, right, sites)


async def examples_for(
    questions: Iterable[GoldName], data: TrainingData, models: Models, extras: Sequence[Extra] = ()
) -> list[SpanExample]:
    views: list[View] = []
    hosts: dict[str, list[Gloss]] = defaultdict(list)
    for question in questions:
        query = Query(without_titles(question.name))
        snippets = (await data.index.search(query, limit=Policy().results_a_query)).snippets
        glosses = glosses_of(question, snippets[:4])
        hosts[question.label] += glosses[:1]
        random = Random(f"{data.seed} {question.name}")
        if glosses and (question.gold_set == "names" or question.label == "person"):
            changed, snippet = with_an_addition(question, glosses[0], random)
            views.append((changed, "addition", changed.name, [snippet]))
        views += [(question, *view) for view in _views(question, snippets, glosses, random)]
        views += _rewritten(question, glosses[0], extras, random) if glosses else ()
    random = Random(data.seed)
    for extra in extras:
        question = extra.question
        if extra.gloss:
            views.append((question, "unquoted", question.name, [extra.gloss.written()]))
        elif hosts[question.label]:
            name, snippet = planted(question, random.choice(hosts[question.label]), random)
            views.append((question, "planted", name, [snippet]))
    for extra in extras:
        if extra.question.label != "person" and (own := hosts[extra.question.label or "other"]):
            form, name = extra.question.forms[0], extra.question.name
            gloss = extra.gloss or replace(random.choice(own), chinese=form, english=name)
            views += _rewritten(extra.question, gloss, extras, random)
    return [
        example_of(question, view, spans)
        for question, view, name, snippets in views
        if (mentions := find_mentions(name, snippets)) and (spans := Spans(name, mentions, models))
    ]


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


def _rewritten(
    question: GoldName, gloss: Gloss, extras: Sequence[Extra], random: Random
) -> Iterator[View]:
    """What other publishers do often, and those of the gold sets seldom."""
    if short := abbreviated(question, gloss, random):
        yield question, "abbreviated", short[0], [short[1]]
    if question.label == "person" and (renamed := adopted(question, gloss, extras, random)):
        yield renamed[0], "adopted", question.name, [renamed[1]]


def _full_name(name: str, snippets: Sequence[Snippet]) -> str:
    """The full name of somebody whom the pages leave in Latin letters is absent too."""
    runs = (run for snippet in snippets for run in LATIN_RUN.findall(snippet.text))
    return next((run for run in runs if run.endswith(f" {name}") and run.istitle()), "")
