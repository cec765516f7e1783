"""The `index:DIR` source."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache
from pathlib import Path

import tantivy
from tantivy import DocAddress, Occur

from termmine.lang.folding import HAN_CHARACTER
from termmine.lang.spelt_names import sound_key
from termmine_adapters.index.store import has_names, open_index, reporting_damage
from termmine_adapters.index.terms import EDGE, analyzer, spaced, tidy
from termmine_adapters.protocol import Capabilities, Query, Results, SetupError, Snippet

PAGE_SIZE = 100
SNIPPETS_PER_SECTION = 3
#: More than any BM25 score, so that BM25 only orders passages of one tier.
_TIER = 1000.0
#: There are 90 keys of sounds, and most names begin with one of a few.
_SOUNDS_KEPT = 48


class IndexSource:
    """Searches the passages of a local index. Hit counts and `documents` count passages.

    With `glosses_first`, passages that set the phrase beside its translation lead the results.
    Without it the order is plain BM25, as a web engine's would be.
    """

    def __init__(self, folder: Path, *, glosses_first: bool = True) -> None:
        index = open_index(folder)
        with reporting_damage(folder):
            self._searcher = index.searcher()
        if not self._searcher.num_docs:
            raise SetupError(f"the index at {folder} is empty; fill it with `termmine index build`")
        self._folder = folder
        self._has_names = has_names(folder)
        self._schema = index.schema
        self._analyzer = analyzer()
        self._glosses_first = glosses_first
        self._chinese = tantivy.Query.term_query(self._schema, "chinese", True, "basic")
        self._runs_with = lru_cache(_SOUNDS_KEPT)(self._read_runs)
        self.name = f"index:{folder}"
        self.capabilities = Capabilities(
            page_size=PAGE_SIZE,
            hit_counts=True,
            documents=self._searcher.num_docs,
            storable=False,
            remote=False,
        )

    async def search(self, query: Query, *, page: int = 0, limit: int | None = None) -> Results:
        limit = PAGE_SIZE if limit is None else min(limit, PAGE_SIZE)
        phrase = self._terms(query.phrase)
        if not phrase:
            return Results((), total=0)
        required = [phrase, *filter(None, map(self._terms, query.also))]
        clauses = [(Occur.Must, self._phrase("text", terms)) for terms in required]
        if self._glosses_first and limit:
            clauses += self._boosts(phrase)
        start, end = page * limit, (page + 1) * limit
        with reporting_damage(self._folder):
            hits, total = self._best(tantivy.Query.boolean_query(clauses), end + 1)
            snippets = tuple(map(self._snippet, hits[start:end]))
        return Results(snippets, total=total, more=limit > 0 and len(hits) > end)

    async def names_like(self, forms: Iterable[str]) -> Mapping[str, int] | None:
        if not self._has_names:
            return None
        with reporting_damage(self._folder):
            runs: dict[str, int] = {}
            for key in sorted({*map(sound_key, forms)}):
                runs |= self._runs_with(key)
            return runs

    def passages(self) -> Iterator[Snippet]:
        """Every passage that holds Chinese, with a page's passages together and in order."""
        with reporting_damage(self._folder):
            hits, _ = self._run(self._chinese, self._searcher.num_docs)
            hits.sort(key=lambda address: (address.segment_ord, address.doc))
            yield from map(self._snippet, hits)

    def _read_runs(self, key: str) -> dict[str, int]:
        terms = self._searcher.terms_with_prefix("names", key)
        return {term[2:]: count for term, count in sorted(terms)}

    def _terms(self, text: str) -> list[str]:
        return self._analyzer.analyze(spaced(tidy(text)))

    def _phrase(self, field: str, terms: list[str]) -> tantivy.Query:
        if len(terms) == 1:
            return tantivy.Query.term_query(self._schema, field, terms[0], "freq")
        return tantivy.Query.phrase_query(self._schema, field, list(terms))

    def _boosts(self, phrase: list[str]) -> list[tuple[Occur, tantivy.Query]]:
        """Each test outweighs all those before it together."""
        if any(map(HAN_CHARACTER.match, phrase)):
            tests = [
                self._phrase("runs", [EDGE]),
                self._phrase("glosses", phrase),
                self._phrase("glosses", [*phrase, EDGE]),
            ]
        else:
            tests = [
                self._chinese,
                self._phrase("runs", phrase),
                self._phrase("glosses", phrase),
                self._phrase("runs", [EDGE, *phrase, EDGE]),
                self._phrase("glosses", [EDGE, *phrase, EDGE]),
            ]
        # Most passages pass the first test. Alone among alternatives, it would be run on them all.
        narrowed = (self._phrase("text", phrase), tests[0])
        tests[0] = tantivy.Query.boolean_query([(Occur.Must, each) for each in narrowed])
        return [
            (Occur.Should, tantivy.Query.const_score_query(test, _TIER * 2**rank))
            for rank, test in enumerate(tests)
        ]

    def _best(self, query: tantivy.Query, wanted: int) -> tuple[list[DocAddress], int]:
        """The best `wanted` hits or more, only a few from any one section, and the count of all."""
        depth = 2 * wanted
        while True:
            hits, total = self._run(query, depth)
            seen: Counter[object] = Counter()
            kept = []
            sections = self._searcher.fast_field_values("section", hits)
            for hit, section in zip(hits, sections, strict=True):
                seen[section] += 1
                if seen[section] <= SNIPPETS_PER_SECTION:
                    kept.append(hit)
            if len(kept) >= wanted or depth >= total:
                return kept, total
            depth *= 4

    def _run(self, query: tantivy.Query, depth: int) -> tuple[list[DocAddress], int]:
        found = self._searcher.search(query, min(depth, self._searcher.num_docs))
        return [address for _, address in found.hits], found.count  # type: ignore[attr-defined]

    def _snippet(self, address: DocAddress) -> Snippet:
        stored = self._searcher.doc(address)["snippet"][0].decode()
        url, title, text = stored[1:].split("\n", 2)
        return Snippet(url, text, title, cut=stored[0] == "1")
