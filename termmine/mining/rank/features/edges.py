"""Features from where a form begins and ends."""

import numpy as np

from termmine.lang.glosses import CLOSING_QUOTES, HYPHENS, OPENING_QUOTES, REACH, Layout
from termmine.lang.names import name_key
from termmine.lang.segmentation import CODE_POINTS, Edge
from termmine.matching.text import rolled
from termmine.mining.extract.clauses import Clause
from termmine.mining.extract.spans import Spans, between
from termmine.mining.rank.features.base import Columns, categorical, numeric
from termmine.parameters.arrays import Floats, Numbers

_TAGS = 24
_GAPS = 5
_SIDES_OF_EDGES = ("before", "first", "last", "after")
_CHARACTERS_A_LETTER = 0.45


@numeric
def punctuation(spans: Spans) -> Columns:
    """Whether the form begins and ends at punctuation, a space or quotation marks."""
    clauses = spans.clauses
    before, after = spans.before, spans.end
    opens, closes = spans.start == spans.clause_start, spans.end == spans.clause_end
    far_edge = np.where(spans.follows, closes, opens)
    broken = spans.each(_is_broken_off) > 0
    quoted = spans.each(lambda clause: clause.window.quoted) > 0
    opening, closing = clauses.marks(OPENING_QUOTES), clauses.marks(CLOSING_QUOTES)
    space, hyphen, latin = clauses.marks(" "), clauses.marks(HYPHENS), clauses.is_latin
    return {
        "opens_clause": opens & ~(broken & far_edge),
        "closes_clause": closes & ~(broken & far_edge),
        "reaches_far_edge": far_edge & ~broken,
        "fills_clause": opens & closes & ~broken,
        "cut_off": broken & far_edge,
        "opens_list_item": opens & (spans.each(_is_list_item) > 0),
        "skips_one_character": spans.start == spans.clause_start + 1,
        "fills_quotation": quoted & opens & closes,
        "part_of_quotation": quoted & ~(opens & closes),
        "opens_quotation": opening[before],
        "beside_other_quote": closing[before] | closing[after] | opening[after],
        "space_before": space[before] & ~latin[before - 1],
        "latin_before": space[before] & latin[before - 1] | latin[before],
        "space_or_latin_after": space[after] | latin[after],
        "beside_hyphen": hyphen[before] | hyphen[after],
        "holds_space": spans.total(space) > 0,
        "holds_latin": spans.total(latin) > 0,
        "latin_at_edge": latin[spans.start] | latin[spans.last],
    }


def _is_list_item(clause: Clause) -> bool:
    return clause.mention.snippet.text.endswith("、", 0, clause.window.start)


def _is_broken_off(clause: Clause) -> bool:
    """Whether the clause's far end is only where the snippet, or the reading, stopped."""
    snippet, window = clause.mention.snippet, clause.window
    beyond = snippet.text[window.end :] if window.follows else snippet.text[: window.start]
    if not beyond.strip(" .…"):
        return snippet.cut or bool(beyond.strip())
    return len(clause.text) >= REACH or (beyond[0] if window.follows else beyond[-1]).isalpha()


@numeric
def dots(spans: Spans) -> Columns:
    """Whether the form's place among dotted parts matches the name's place among its words."""
    dot = spans.clauses.is_dot
    words_before = spans.each(lambda clause: len(clause.mention.before))
    words_after = spans.each(lambda clause: len(clause.mention.after))
    dots_before = between(dot, spans.clause_start, spans.start)
    dots_after = between(dot, spans.end, spans.clause_end)
    inside = spans.total(dot)
    dotted = dots_before + inside + dots_after > 0
    in_place = (dots_before == words_before) & (dots_after == words_after) & dotted
    opens = dot[spans.before] | (words_before == 0)
    closes = dot[spans.end] | ((words_after == 0) & (spans.end == spans.clause_end))
    last_word = (words_after == 0) & (spans.gap == 0)
    return {
        "dot_before": dot[spans.before],
        "dot_after": dot[spans.end],
        "holds_dot": inside > 0,
        "more_parts_than_words": inside > len(spans.words) - 1,
        "within_one_part": dotted & (inside == 0),
        "starts_inside_part": (dots_before > 0) & ~dot[spans.before],
        "ends_inside_part": (dots_after > 0) & ~dot[spans.end],
        "in_place": in_place,
        "fills_its_place": in_place & opens & closes,
        "surname_comes_last": last_word & (words_before > 0),
        "last_part": last_word & dot[spans.before],
        "given_name_comes_last": (words_after > 0) & (spans.gap == 0) & ~spans.follows,
    }


@numeric
def word_boundaries(spans: Spans) -> Columns:
    """Whether the form's edges fall between words, and between words that suit a name's edges."""
    cost, word_before, word_after = spans.word_edges
    start, end, han, breaks = spans.start, spans.end, spans.clauses.is_han, cost < 1e-3
    # As [edge, position]: the edge odds of the word that ends, and that begins, at each position.
    ending, beginning = spans.models.segmenter.edge_odds[[word_before, word_after]].swapaxes(1, 2)
    half = np.float32(0.5)
    before, after = ending[:, start] * han[spans.before] * half, beginning[:, end] * han[end] * half
    first, last = beginning[:, start] * half, ending[:, end] * half
    inside = beginning.astype(np.float32) * (breaks & han)
    titles = np.maximum(inside[Edge.PRECEDES_PERSON] - 1, 0)
    long_words = breaks & han & ~rolled(breaks, -1)
    return {
        "starts_between_words": breaks[start],
        "ends_between_words": breaks[end],
        "cost_of_start": np.minimum(cost[start], 10) / 4,
        "cost_of_end": np.minimum(cost[end], 10) / 4,
        **_odds("word_before", before, *(edge for edge in Edge if edge != Edge.FOLLOWS)),
        **_odds("word_after", after, Edge.FOLLOWS, Edge.INSIDE),
        **_odds("first_word", first, Edge.PRECEDES, Edge.FOLLOWS, Edge.OPENS, Edge.INSIDE),
        **_odds("last_word", last, Edge.CLOSES, Edge.INSIDE),
        "words_rare_in_phrases": spans.total(np.minimum(inside[Edge.INSIDE], 0)) / 3,
        "words_that_precede_names": spans.total(np.maximum(inside[Edge.PRECEDES], 0)) / 3,
        "titles_inside": spans.total(titles) / 2,
        "titles_before": between(titles, np.maximum(start - 5, spans.clause_start), start) / 2,
        "unclaimed_words": spans.total(long_words & (spans.alignment.claims.owner < 0)),
        "holds_de": spans.total(spans.clauses.marks("的")),
    }


def _odds(word: str, odds: Floats, *edges: Edge) -> Columns:
    return {f"{word}_{edge.name.lower()}": odds[edge] for edge in edges}


@categorical(2 * _TAGS)
def parts_of_speech(spans: Spans) -> Columns:
    """The parts of speech of the form's first and last words, and of the words outside it."""
    _, word_before, word_after = spans.word_edges
    words = [side[edge] for edge in (spans.start, spans.end) for side in (word_before, word_after)]
    tags = spans.models.segmenter.tags[words].astype(np.intp) + _TAGS * (spans.ordinary_share > 0.5)
    return dict(zip(_SIDES_OF_EDGES, tags, strict=True))


@categorical(CODE_POINTS)
def edge_characters(spans: Spans) -> Columns:
    """The characters on either side of each edge, such as the 员 of a title or the 号 of a ship."""
    codes: Numbers = np.minimum(spans.clauses.codes, CODE_POINTS - 1) * spans.clauses.is_han
    sides = [spans.before, spans.start, spans.last, spans.end]
    return dict(zip(_SIDES_OF_EDGES, codes[sides], strict=True))


@numeric
def length(spans: Spans) -> Columns:
    """Whether the form is about as long as the name's letters and words suggest."""
    is_ordinary = spans.models.vocabulary.is_ordinary
    by_words = sum(
        2 if is_ordinary(word) else max(1.5, _CHARACTERS_A_LETTER * len(word))
        for word in spans.words
    )
    ratio = np.log(spans.total(spans.clauses.is_han) / (2 * len(spans.initials) or by_words))
    misfits = {"long": np.maximum(ratio, 0), "short": np.minimum(ratio, 0), "misfit": ratio**2}
    return misfits | {f"exactly_{size}": spans.length == size for size in (1, 2, 3, 4)}


@categorical(2 * 2 * len(Layout) * _GAPS)
def layout(spans: Spans) -> Columns:
    """How the page sets the form beside the name, and how far from it."""
    setting = (spans.layout * 2 + spans.follows) * 2 + spans.whole_run
    return {"and_gap": setting * _GAPS + np.minimum(spans.gap, _GAPS - 1)}


@numeric
def setting(spans: Spans) -> Columns:
    """Whether a page glosses the name, a reference work lists it, and it is written as asked."""
    each, glossed, asked = spans.each, spans.layout <= Layout.ASIDE, name_key(spans.name)
    return {
        "glossed": glossed,
        "touches_bracket": glossed & (spans.gap == 0),
        "touches_separator": (spans.layout == Layout.SEPARATED) & (spans.gap == 0),
        "gap": np.log1p(spans.gap),
        "mean_distance": np.log1p(spans.distance),
        "in_headword": spans.listed,
        "opens_headword": spans.listed & (spans.start == spans.clause_start),
        "same_words": each(lambda clause: name_key(clause.mention.run) == asked),
        "same_case": each(lambda c: c.mention.text[0].isupper() or not spans.name[0].isupper()),
        "extra_words": np.log1p(each(lambda c: len(c.mention.before + c.mention.after))),
        "closer_clause_exists": each(lambda clause: clause.mention.layout < clause.window.layout),
    }
