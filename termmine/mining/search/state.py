"""What the search for one name has seen so far, and what follows from it."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from termmine.answers import Candidate
from termmine.lang.chinese import bare_key, chinese_share, form_key
from termmine.lang.usage_notes import MISSING_NOTES, is_an_insult
from termmine.mining.entries.offers import entry_in
from termmine.mining.entries.ranking import rank_entries
from termmine.mining.extract.mentions import Mention, find_mentions
from termmine.mining.extract.spans import HitCounts, Spans
from termmine.mining.rank.candidates import candidates_of
from termmine.mining.rank.ranker import Ranking
from termmine.mining.search.context import Context
from termmine.mining.search.methods import Ranker
from termmine.mining.thresholds import FOUND
from termmine.models.guesses.transliterator import Composition
from termmine.question import Question
from termmine_adapters.protocol import Results, Snippet, SourceEntry


class SearchState:
    """Ranking is put off until it is asked for, and is redone only after something new."""

    def __init__(self, question: Question, ranker: Ranker) -> None:
        self.context = Context(question.hint, ranker.models)
        self.question = replace(question, kind=question.kind or self.context.kind)
        self.ranker = ranker
        self.entries: dict[SourceEntry, str] = {}
        #: Each snippet, with the name of the source that gave it.
        self.snippets: dict[Snippet, str] = {}
        self.mentions: list[Mention] = []
        #: Whether the user gave no region and only pages, and so asks what those pages call it.
        self.follows_the_pages = False
        #: Empty until something needs them.
        self.guesses: list[Composition] = []
        self._counts: HitCounts | None = None
        #: Whether the ranking rests on pages that fit the context.
        self.in_context = False
        self._ranking: Ranking | None = None
        self._listed: list[Candidate] | None = None
        self._glossed: tuple[Ranking | None, list[Candidate]] = None, []
        self._spans: Spans | None = None
        self._stale = False

    def add_results(self, results: Results, source: str) -> None:
        written = {snippet: entry_in(snippet) for snippet in results.snippets}
        if entries := [*results.entries, *filter(None, written.values())]:
            self.entries |= {entry: source for entry in entries if entry not in self.entries}
            self._listed = None
        self.add((snippet for snippet, entry in written.items() if entry is None), source)

    def add(self, snippets: Iterable[Snippet], source: str) -> None:
        new = [snippet for snippet in dict.fromkeys(snippets) if snippet not in self.snippets]
        self.snippets.update(dict.fromkeys(new, source))
        if least := self.ranker.method.min_chinese_share:
            new = [snippet for snippet in new if chinese_share(snippet.text) >= least]
        if mentions := find_mentions(self.question.name, new):
            self.mentions += mentions
            self._stale = True

    def add_counts(self, counts: HitCounts) -> None:
        self._counts = counts
        if self.ranking:
            del self.ranking.spans.measured["chi_square"]
            self._ranking = self._rank_spans(self.ranking.spans)

    def snippets_with(self, form: str, source: str) -> int:
        found = (snippet for snippet, origin in self.snippets.items() if origin == source)
        return sum(form in form_key(snippet.text) for snippet in found)

    @property
    def ranking(self) -> Ranking | None:
        if self._stale:
            self._stale = False
            fitting = self.context.select(self.question.name, self.mentions) if self.context else []
            self._ranking = self._rank(fitting)
            self.in_context = self.probability >= FOUND
            if not self.in_context:
                self._ranking = self._rank_spans(self.spans)
        return self._ranking

    @property
    def spans(self) -> Spans:
        """Those of all the mentions so far, of which there must be one."""
        if self._spans is None or len(self._spans.mentions) < len(self.mentions):
            self._spans = Spans(self.question.name, tuple(self.mentions), self.ranker.models)
        return self._spans

    @property
    def probability(self) -> float:
        """That the leading form is right."""
        return self.ranking.forms[0].probability if self.ranking else 0

    def listed(self) -> list[Candidate]:
        """The entries' forms. If some entries fit the user's hint, only theirs."""
        if self._listed is None:
            entries = self.hinted_entries() or self.entries
            self._listed = rank_entries(self.question, entries, self.ranker.models)
        return self._listed

    def hinted_entries(self) -> dict[SourceEntry, str]:
        return {e: source for e, source in self.entries.items() if self.context.suits(e.note)}

    def insults(self) -> set[str]:
        """The `bare_key` of each form that is marked so wherever it is listed."""
        notes = [*MISSING_NOTES.items(), *((entry.chinese, entry.note) for entry in self.entries)]
        marked = {form for form, note in notes if is_an_insult(note)}
        plain = {form for form, note in notes if form in marked and not is_an_insult(note)}
        return set(map(bare_key, marked - plain))

    def is_meant(self, entry: SourceEntry) -> bool:
        """Whether what a work says of the thing fits the user's context or, with none, the kind."""
        if self.context.anchors:
            return self.context.suits(entry.note)
        return entry.names_a == self.question.kind

    def candidates(self) -> list[Candidate]:
        """The snippets' forms; none unless they alone would find the name."""
        if not self.ranking or self.probability < FOUND:
            return []
        if self._glossed[0] is not self.ranking:
            self._glossed = (
                self.ranking,
                candidates_of(self.ranking, self.snippets, self.question.region),
            )
        return self._glossed[1]

    def _rank(self, mentions: Sequence[Mention]) -> Ranking | None:
        if not mentions:
            return None
        return self._rank_spans(Spans(self.question.name, tuple(mentions), self.ranker.models))

    def _rank_spans(self, spans: Spans) -> Ranking | None:
        spans.counts = self._counts
        return (
            Ranking(spans, self.ranker.weights, self.ranker.method.max_distance)
            if len(spans)
            else None
        )
