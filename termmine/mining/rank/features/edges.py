"""Features from where a form begins and ends."""

import numpy as np

from termmine.lang.glosses import CLOSING_QUOTES, HYPHENS, OPENING_QUOTES, REACH, Layout
from termmine.lang.names import name_key
from termmine.lang.segmentation import CODE_POINTS, EDGE_ODDS, load_segmenter
from termmine.mining.extract.clauses import Clause, Numbers
from termmine.mining.extract.spans import Spans
from termmine.mining.rank.features.base import Columns, categorical, numeric
from termmine.models.translations import translations

PRECEDES, FOLLOWS, OPENS, CLOSES, INSIDE, PRECEDES_PERSON = range(len(EDGE_ODDS))
_TAGS = 24
_GAPS = 5
_CHARACTERS_A_LETTER = 0.45


@numeric
def punctuation(spans: Spans) -> Columns:
    """Whether the form begins and ends at punctuation, a space or quotation marks."""
    clauses = spans.clauses
    before, after = spans.start - 1, spans.end
    opens, closes = spans.start == spans.clause_start, spans.end == spans.clause_end
    far_edge = np.where(spans.follows, closes, opens)
    broken = clauses.each(_is_broken_off)[spans.clause] > 0
    quoted = clauses.each(lambda clause: clause.window.quoted)[spans.clause] > 0
    opening, closing = clauses.marks(OPENING_QUOTES), clauses.marks(CLOSING_QUOTES)
    space, hyphen = clauses.marks(" "), clauses.marks(HYPHENS)
    return (
        opens & ~(broken & far_edge),
        closes & ~(broken & far_edge),
        far_edge & ~broken,
        opens & closes & ~broken,
        broken & far_edge,
        opens & (clauses.each(_is_list_item)[spans.clause] > 0),
        spans.start == spans.clause_start + 1,
        quoted & opens & closes,
        quoted & ~(opens & closes),
        opening[before],
        closing[before] | closing[after] | opening[after],
        space[before] & ~clauses.is_latin[before - 1],
        space[before] & clauses.is_latin[before - 1] | clauses.is_latin[before],
        space[after] | clauses.is_latin[after],
        hyphen[before] | hyphen[after],
        spans.total(space) > 0,
        spans.total(clauses.is_latin) > 0,
        clauses.is_latin[spans.start] | clauses.is_latin[spans.end - 1],
    )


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
    clauses, dot = spans.clauses, spans.clauses.is_dot
    words_before = clauses.each(lambda clause: len(clause.mention.before))[spans.clause]
    words_after = clauses.each(lambda clause: len(clause.mention.after))[spans.clause]
    dots_before = spans.between(dot, spans.clause_start, spans.start)
    dots_after = spans.between(dot, spans.end, spans.clause_end)
    inside = spans.total(dot)
    dotted = dots_before + inside + dots_after > 0
    in_place = (dots_before == words_before) & (dots_after == words_after) & dotted
    opens = dot[spans.start - 1] | (words_before == 0)
    closes = dot[spans.end] | ((words_after == 0) & (spans.end == spans.clause_end))
    last_word = (words_after == 0) & (spans.gap == 0)
    return (
        dot[spans.start - 1],
        dot[spans.end],
        inside > 0,
        inside > len(spans.words) - 1,
        dotted & (inside == 0),
        (dots_before > 0) & ~dot[spans.start - 1],
        (dots_after > 0) & ~dot[spans.end],
        in_place,
        in_place & opens & closes,
        last_word & (words_before > 0),
        last_word & dot[spans.start - 1],
        (words_after > 0) & (spans.gap == 0) & ~spans.follows,
    )


@numeric
def word_boundaries(spans: Spans) -> Columns:
    """Whether the form's edges fall between words, and between words that suit a name's edges."""
    cost, word_before, word_after = spans.word_edges
    han, breaks = spans.clauses.is_han, cost < 1e-3
    # Each position's habits, as [habit, position], of the word that ends and that begins there.
    ending, beginning = load_segmenter().habits[[word_before, word_after]].swapaxes(
        1, 2
    ) / np.float32(2)
    before = ending[:, spans.start] * han[spans.start - 1]
    after = beginning[:, spans.end] * han[spans.end]
    first, last = beginning[:, spans.start], ending[:, spans.end]
    inside = beginning * (2 * (breaks & han))
    titles = np.maximum(inside[PRECEDES_PERSON] - 1, 0)
    return (
        *(breaks[edge] for edge in (spans.start, spans.end)),
        *(np.minimum(cost[edge], 10) / 4 for edge in (spans.start, spans.end)),
        *(before[habit] for habit in (PRECEDES, OPENS, CLOSES, INSIDE, PRECEDES_PERSON)),
        *(after[habit] for habit in (FOLLOWS, INSIDE)),
        *(first[habit] for habit in (PRECEDES, FOLLOWS, OPENS, INSIDE)),
        *(last[habit] for habit in (CLOSES, INSIDE)),
        spans.total(np.minimum(inside[INSIDE], 0)) / 3,
        spans.total(np.maximum(inside[PRECEDES], 0)) / 3,
        spans.total(titles) / 2,
        spans.between(titles, np.maximum(spans.start - 5, spans.clause_start), spans.start) / 2,
        spans.total(breaks & han & ~np.roll(breaks, -1) & (spans.alignment.claims.owner < 0)),
        spans.total(spans.clauses.marks("的")),
    )


@categorical(2 * _TAGS)
def parts_of_speech(spans: Spans) -> Columns:
    """The parts of speech of the form's first and last words, and of the words outside it."""
    _, word_before, word_after = spans.word_edges
    words = [side[edge] for edge in (spans.start, spans.end) for side in (word_before, word_after)]
    return list(load_segmenter().tags[words].astype(np.intp) + _TAGS * (spans.ordinary_share > 0.5))


@categorical(CODE_POINTS)
def edge_characters(spans: Spans) -> Columns:
    """The characters on either side of each edge, such as the 员 of a title or the 号 of a ship."""
    codes: Numbers = np.minimum(spans.clauses.codes, CODE_POINTS - 1) * spans.clauses.is_han
    return codes[spans.start - 1], codes[spans.start], codes[spans.end - 1], codes[spans.end]


@numeric
def length(spans: Spans) -> Columns:
    """Whether the form is about as long as the name's letters and words suggest."""
    expected = sum(
        2 if translations(word).ordinary else max(1.5, _CHARACTERS_A_LETTER * len(word))
        for word in spans.words
    )
    ratio = np.log(spans.total(spans.clauses.is_han) / expected)
    return (
        np.maximum(ratio, 0),
        np.minimum(ratio, 0),
        ratio**2,
        *(spans.length == size for size in (1, 2, 3, 4)),
    )


@categorical(2 * 2 * len(Layout) * _GAPS)
def layout(spans: Spans) -> Columns:
    """How the page sets the form beside the name, and how far from it."""
    setting = (spans.layout * 2 + spans.follows) * 2 + spans.whole_run
    return (setting * _GAPS + np.minimum(spans.gap, _GAPS - 1),)


@numeric
def setting(spans: Spans) -> Columns:
    """Whether a page glosses the name, a reference work lists it, and it is written as asked."""
    each = spans.clauses.each
    glossed = spans.layout <= Layout.ASIDE
    asked = name_key(spans.name)
    capitalised = spans.name[0].isupper()
    same_case = each(lambda clause: clause.mention.text[0].isupper() or not capitalised)
    extra_words = each(lambda clause: len(clause.mention.before + clause.mention.after))
    return (
        glossed,
        glossed & (spans.gap == 0),
        (spans.layout == Layout.SEPARATED) & (spans.gap == 0),
        np.log1p(spans.gap),
        np.log1p(spans.distance),
        spans.listed,
        spans.listed & (spans.start == spans.clause_start),
        each(lambda clause: name_key(clause.mention.run) == asked)[spans.clause],
        same_case[spans.clause],
        np.log1p(extra_words[spans.clause]),
        each(lambda clause: clause.mention.layout < clause.window.layout)[spans.clause],
    )
