"""When pages must yield to what the dictionary and the conventions say without them."""

from collections.abc import Collection

from termmine.answers import Candidate
from termmine.lang.chinese import form_key
from termmine.lang.glosses import Layout
from termmine.lang.romanisation import looks_chinese
from termmine.lang.scripts import suits
from termmine.matching.text import MeasuredText
from termmine.mining.contenders import Contender
from termmine.mining.entries.columns import use_of
from termmine.mining.search.state import SearchState

#: A household name: its entries are this likely together, and the first is used this much, as
#: log₁₀ of its uses in 10⁹ words.
_WELL_LISTED, _WELL_USED = 0.6, 3.0
#: A guess this likely, with no part spelt by sound, is how the region writes the name.
_CONVENTIONAL = 0.4
_PAGES_TO_DISPLACE = 2


def raise_objections(field: Collection[Contender], state: SearchState) -> None:
    glossed = [contender for contender in field if contender.glossed]
    is_household = bool(glossed) and _is_a_household_name(state)
    is_known_here = bool(glossed) and bool(state.listed() or _is_conventional(field, state))
    for contender in glossed:
        first = contender.glossed[0]
        is_foreign = is_from_elsewhere(first, state)
        if not (state.context and state.in_context):
            if is_foreign and is_known_here:
                contender.objection = "foreign"
            elif is_household and pages_glossing(first, state) < _PAGES_TO_DISPLACE:
                contender.objection = "stray"
        if is_foreign and state.region and not (contender.listed or contender.objection):
            text = MeasuredText(form_key(first.text), state.ranker.models)
            contender.is_respelt_here = bool(text.name_likeness[0].mean() > 0)


def is_from_elsewhere(glossed: Candidate, state: SearchState) -> bool:
    """With no region given, the reader is taken to be on the mainland."""
    region = state.region or "cn"
    in_script = any(suits(evidence.snippet, region) for evidence in glossed.evidence)
    is_elsewhere = glossed.region not in (None, region) or not in_script
    return is_elsewhere and not looks_chinese(state.name)


def pages_glossing(glossed: Candidate, state: SearchState) -> int:
    """Those that give it for the name itself. Somebody called Moon says nothing about the moon."""
    form = form_key(glossed.text)
    return len(
        {
            mention.snippet.url
            for mention in state.mentions
            if mention.is_whole_run and mention.layout <= Layout.SEPARATED
            if mention.text.islower() == state.name.islower()
            if form in form_key(mention.snippet.text)
        }
    )


def _is_conventional(field: Collection[Contender], state: SearchState) -> bool:
    return bool(state.region) and any(
        guess.probability >= _CONVENTIONAL and all(f.provenance != "sound" for f in guess.guessed)
        for contender in field
        for guess in contender.guessed
    )


def _is_a_household_name(state: SearchState) -> bool:
    listed, region = state.listed(), state.region or "cn"
    if state.name.islower() or sum(each.probability for each in listed) < _WELL_LISTED:
        return False
    uses = (use_of(form_key(each.text), region, state.ranker.models)[0] for each in listed[:2])
    return max(uses) >= _WELL_USED
