"""Looking for a name's forms themselves, where glosses and entries leave doubt."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from math import exp, inf

from termmine.answers import MOST_EVIDENCE, SPELT, Candidate, Contributions, Evidence
from termmine.lang.chinese import with_one_dot
from termmine.lang.folding import DOT, fold_chinese
from termmine.lang.glosses import LATIN_RUN, OPENER
from termmine.lang.names import letters_of
from termmine.lang.pinyin import pinyin_of
from termmine.lang.scripts import in_script_of, suits
from termmine.mining.choice.support import Support, is_from_elsewhere
from termmine.mining.entries.ranking import weighed
from termmine.mining.rank.sites import region_of, sites_of
from termmine.mining.search.budget import QueryBudget
from termmine.mining.search.state import SearchState
from termmine.mining.thresholds import FOUND, SURE, WORTH_LISTING
from termmine.mining.unglossed.columns import heard_columns, runs_on
from termmine.mining.unglossed.hearing import Heard, hear, spelt_words, stretches_like
from termmine.models.guesses.transliterator import Composition
from termmine_adapters.protocol import Snippet, Source

#: How many forms a source is asked for: a local one, and one on the web.
_FORMS_ASKED, _FORMS_ASKED_AFAR = 3, 2
#: In nats: a form is worth a query if it spells the name nearly as well as the best one does.
_NEARLY = 7
_FORMS_WEIGHED = 8
#: For a proposed full name, in nats: how badly one part may fit, and how well the whole must.
_ALLOWANCE, _SOUNDS_ALIKE = 10, 8
#: Likewise, how far it may fall behind another cut of the same characters, as its column has it.
_CUT_BADLY = -0.6
_GLOSS = re.compile(rf" ?{OPENER} ?({LATIN_RUN.pattern})")
_MARGIN = 12
_QUOTED = 40


class SoundSearch:
    """Asks the sources for the forms that could spell one name, and judges what they have."""

    def __init__(
        self, state: SearchState, budget: QueryBudget, guesses: Sequence[Composition]
    ) -> None:
        self._state, self._budget, self._models = state, budget, state.ranker.models
        self._words = spelt_words(state.question.bare_name)
        self._guesses = {g.text: g.probability for g in guesses if self._has_our_shape(g)}
        #: The stretch around each place where a form that was asked for stands.
        self._windows: dict[tuple[Snippet, int], str] = {}
        self._sources: dict[Snippet, str] = {}
        self._heard: list[Heard] = []

    async def run(self) -> None:
        for source in self._budget.with_text if self._guesses else ():
            for form in await self._likeliest(source):
                await self.ask(source, form)

    async def ask(self, source: Source, form: str) -> None:
        results = await self._budget.uses(source, form)
        for snippet in results.snippets if results else ():
            folded = _folded(snippet)
            if snippet.kind == "text" and (at := folded.find(form)) >= 0:
                start = max(at - _MARGIN, 0)
                self._windows[snippet, start] = folded[start : at + len(form) + _MARGIN]
                self._sources[snippet] = source.name
        self._heard = []

    def weighed_forms(self) -> list[tuple[Heard, dict[str, float]]]:
        self._heard = self._heard or hear(self._words, list(self._windows.values()), self._models)
        field = self._heard[: _FORMS_WEIGHED if len(self._words) > 1 else _FORMS_WEIGHED // 2]
        return [(each, heard_columns(each, field, self._guesses, self._models)) for each in field]

    def support(self) -> Iterator[Support]:
        """Many names sound like one word, so a lone word's form must be sure to be evidence."""
        weights, state = self._models.sound_weights, self._state
        judged = [
            (each, self._candidate(each, weighed(own, weights, "sound")))
            for each, own in self.weighed_forms()
            if not (self._is_anothers(each) or runs_on(own))
        ]
        kept: list[str] = []
        for each, found in sorted(judged, key=lambda pair: -pair[1].probability):
            # Another cut of the same characters is no alternative.
            if any(each.form in form or form in each.form for form in kept):
                continue
            kept.append(each.form)
            if found.probability >= (FOUND if DOT in each.form else SURE):
                traits = {"from_elsewhere": is_from_elsewhere(found, state)}
                fits = any(state.context.suits(page.text) for page in self._snippets(each))
                yield Support("sound", found, traits, fits)

    def proposed(self, form: str) -> Candidate | None:
        """A folded form that was asked for, if the pages use it and it can stand for the name.

        That somebody has proposed it is evidence too, so its sound may fit less well.
        """
        field = hear(self._words, list(self._windows.values()), self._models, allowance=_ALLOWANCE)
        for each in (each for each in field if each.form == form):
            columns = heard_columns(each, field, self._guesses, self._models)
            found = self._candidate(each, weighed(columns, self._models.sound_weights, "sound"))
            is_uncut = columns.get("full:behind_another_cut", -inf) > _CUT_BADLY
            is_plausible = is_uncut and sum(each.gains) > _SOUNDS_ALIKE
            if is_plausible or found.probability >= (FOUND / 10 if DOT in form else FOUND):
                return found
        return None

    def evidence_for(self, form: str) -> tuple[Evidence, ...]:
        """Where a folded form that was asked for stands, whatever it means there."""
        return self._evidence([each for each in self._sources if form in _folded(each)], form)

    def _evidence(self, snippets: Sequence[Snippet], form: str) -> tuple[Evidence, ...]:
        by_url: dict[str, Snippet] = {}
        for snippet in snippets:
            by_url.setdefault(snippet.url, snippet)
        shown = list(by_url.values())[:MOST_EVIDENCE]
        return tuple(Evidence(s.url, _quoted(s, form)[1], self._sources[s]) for s in shown)

    def _is_anothers(self, heard: Heard) -> bool:
        """Whether a page glosses it with another name: 科顿（Tom Cotton） is not Cotten."""
        texts = (_folded(each) for each in self._snippets(heard))
        found = (_GLOSS.match(after) for text in texts for after in text.split(heard.form)[1:])
        glosses = (each[1] for each in found if each)
        return any(self._words[-1].letters not in letters_of(each) for each in glosses)

    def _has_our_shape(self, guess: Composition) -> bool:
        is_spelt = all(form.provenance in SPELT for form in guess.guessed)
        return is_spelt and (DOT in guess.text) == (len(self._words) > 1) and bool(self._words)

    async def _likeliest(self, source: Source) -> list[str]:
        # A lone word must be nearly sure to count, so only its best forms are worth the work.
        most = _FORMS_ASKED if len(self._words) > 1 else _FORMS_ASKED - 1
        guesses = list(self._guesses)[: None if len(self._words) > 1 else most]
        surnames = {guess.rpartition(DOT)[2] for guess in guesses}
        if (
            runs := await self._budget.names_like(source, self._state.question.name, surnames)
        ) is not None:
            return list(self._best_among(runs))[:most]
        if not source.capabilities.remote:
            return guesses[:most]
        likely = [form for form, chance in self._guesses.items() if chance >= WORTH_LISTING]
        return likely[:_FORMS_ASKED_AFAR]

    def _best_among(self, runs: Mapping[str, int]) -> Iterator[str]:
        if len(self._words) == 1:
            texts = stretches_like(self._words[0], runs, self._models)
        else:
            texts = [run for run in runs if DOT in run]
        heard = hear(self._words, texts, self._models)
        given: list[str] = []
        for each in heard:
            is_new = not any(form in each.form or each.form in form for form in given)
            if is_new and sum(each.gains) > sum(heard[0].gains) - _NEARLY:
                given.append(each.form)
                yield each.form
        # The index lists no lone names of two characters.
        yield from (g for g in list(self._guesses)[:1] if len(g) == 2 and g not in given)

    def _snippets(self, heard: Heard) -> list[Snippet]:
        windows = list(self._windows)
        return list(dict.fromkeys(windows[number][0] for number, _, _ in heard.places))

    def _candidate(self, heard: Heard, terms: dict[str, float]) -> Candidate:
        readers = self._state.question.readers
        snippets = sorted(self._snippets(heard), key=lambda each: region_of(each) != readers)
        spellings = Counter(_quoted(each, heard.form)[0] for each in snippets).most_common()
        text = next((each for each, _ in spellings if suits(each, readers)), None)
        text = text or in_script_of(spellings[0][0], readers)
        return Candidate(
            text,
            1 / (1 + exp(-sum(terms.values()))),
            "attested",
            self._evidence(snippets, heard.form),
            pinyin=pinyin_of(text),
            region=region_of(snippets[0]),
            sites=len(set(sites_of([each.url for each in snippets]))),
            contributions=Contributions.of(terms),
            glossed=False,
        )


def _folded(snippet: Snippet) -> str:
    return fold_chinese(with_one_dot(snippet.text))


def _quoted(snippet: Snippet, form: str) -> tuple[str, str]:
    """The form as the snippet writes it, and the words around it."""
    text, at = with_one_dot(snippet.text), _folded(snippet).index(form)
    start, end = max(at - _QUOTED, 0), at + len(form) + _QUOTED
    excerpt = f"{'…' * (start > 0)}{text[start:end]}{'…' * (end < len(text))}"
    return text[at : at + len(form)], " ".join(excerpt.split())
