"""What English words are when they are not names.

The short closed classes are listed here. The rest is counted from the English side of CC-CEDICT,
which writes ordinary words in lower case and names with a capital.
"""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from itertools import pairwise

from termmine.lang import cedict
from termmine.lang.names import HONORIFICS


def _listed(words: str) -> frozenset[str]:
    return frozenset(words.split())


FUNCTION_WORDS = _listed(
    """a about above according across after against all also although am among an and another any
    are as at be because been before behind being below between both but by can could did do does
    despite during each either even every few for from had has have he her here hers him his how
    however i if in into is it its just many me meanwhile more most much must my neither no nor not
    now of off oh on once only onto or other our out over several shall she should since so some
    such than that the their them then there these they this those though through thus to too under
    unless until up upon us very was we were what when where whether which while who whom whose why
    with within without would yes yet you your"""
)
CALENDAR = _listed(
    """january february march april may june july august september october november december jan
    feb aug sep sept oct nov dec monday tuesday wednesday thursday friday saturday sunday mondays
    tuesdays wednesdays thursdays fridays saturdays sundays"""
)
NUMBERING = _listed(
    """chapter part book volume section act scene figure table appendix one two three four five
    six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen seventeen eighteen
    nineteen twenty thirty forty fifty hundred first second third fourth fifth sixth seventh eighth
    ninth tenth"""
)
#: Titles that also end names (Stephen King) or begin those of places (Prince Edward Island).
SURNAME_TITLES = _listed(
    "king queen prince princess duke earl lord pope bishop judge marshal baron"
)
TITLES = (
    HONORIFICS
    | SURNAME_TITLES
    | _listed(
        """ambassador archbishop attorney aunt auntie captain cardinal chairman chairwoman
        chancellor chief coach colonel commander commissioner congressman congresswoman constable
        corporal councillor countess deputy detective director doctor duchess emperor empress
        executive father general governor inspector justice lady leader lieutenant madam madame
        mayor minister mister mme monsieur officer premier president prosecutor representative
        reverend secretary sergeant sheriff sister speaker spokesman spokeswoman superintendent
        det insp supt tsar uncle vice"""
    )
)
#: Nouns that say what a place or an institution is. "Of" may follow them inside a name.
GENERIC_NOUNS = _listed(
    """abbey academy agency airport alliance army assembly association avenue bank basin bay beach
    board bridge bureau canal cape castle cathedral center centre channel church city club coast
    college commission committee company congress council county court cup delta democrats
    department desert district dynasty empire federation forest foundation gulf hall harbor
    harbour hill hills hospital hotel house institute island islands isle kingdom lake league
    library ministry mountain mountains museum nations ocean office palace park party peninsula
    plateau principality province region republic river road school sea service society square
    stadium state states station strait straits street tower treaty union university valley"""
)

_NATIONALS = _listed(
    "briton dutchman englishman frenchman irishman scot scotsman spaniard swede welsh welshman"
)
_AFTER_NAME = FUNCTION_WORDS | GENERIC_NOUNS | _listed("town township prefecture autonomous new")
_RUN = re.compile(r"[A-Z][A-Za-z]*(?: [A-Z][A-Za-z]*)+")
_WORD = re.compile(r"[A-Za-z]+")
_BRACKETED_READING = re.compile(r"\[[^]]*]")
_ATTRIBUTIVE = re.compile(
    r"\b([A-Z][a-z]*(?:an|ese|ish|[aeilnqt]i|ch|ic|eek|iss|elsh|iet)) ([a-z]+)"
)
_ENDINGS = (
    *(("s", ""), ("es", ""), ("ies", "y"), ("ed", ""), ("ed", "e"), ("ied", "y"), ("ing", "")),
    *(("ing", "e"), ("ly", ""), ("ily", "y"), ("ally", ""), ("est", ""), ("ness", "")),
)


@dataclass(frozen=True, slots=True)
class Vocabulary:
    """How a dictionary writes words. All keys are in lower case."""

    lower: Counter[str]
    capital: Counter[str]
    #: How often a word has a capital and so has the next.
    leading: Counter[str]
    #: Neighbours in a name: ("new", "york").
    pairs: frozenset[tuple[str, str]]
    acronyms: frozenset[str]
    #: Nationalities and the like, which have a capital but mostly describe a noun.
    adjectives: frozenset[str]

    def is_ordinary(self, word: str) -> bool:
        """Whether the word, or each part of a compound, is usually written in lower case."""
        if "-" in word:
            return all(map(self.is_ordinary, word.split("-")))
        if word in FUNCTION_WORDS:
            return True
        if self.lower[word] or self.capital[word]:
            return self.lower[word] > self.capital[word]
        return any(self.lower[stem] > self.capital[stem] + 1 for stem in _stems(word))

    def begins_names(self, word: str) -> bool:
        """Whether an ordinary word is apt to be the first of a name, as Bill and North are."""
        return self.leading[word] * 25 > self.lower[word]


@cache
def load_vocabulary() -> Vocabulary:
    text = "\n".join(gloss for entry in cedict.entries() for gloss in entry.glosses)
    text = _BRACKETED_READING.sub("", text)
    written = Counter(_WORD.findall(text))
    lower = Counter({word: count for word, count in written.items() if word.islower()})
    capital = Counter({word.lower(): count for word, count in written.items() if word.istitle()})
    runs = [run.lower().split() for run in _RUN.findall(text)]
    attributive = Counter(
        word.lower() for word, noun in _ATTRIBUTIVE.findall(text) if noun not in _AFTER_NAME
    )
    return Vocabulary(
        lower=lower,
        capital=capital,
        leading=Counter(run[0] for run in runs),
        pairs=frozenset(pair for run in runs for pair in pairwise(run)),
        acronyms=frozenset(
            word.lower()
            for word, count in written.items()
            if word.isupper() and count > capital[word.lower()]
        ),
        adjectives=_NATIONALS
        | frozenset(
            word
            for word, count in attributive.items()
            if count > 2 and count * 4 > capital[word] > lower[word]
        ),
    )


def _stems(word: str) -> Iterator[str]:
    for ending, replacement in _ENDINGS:
        stem = word.removesuffix(ending)
        if stem != word and len(stem) > 2:
            yield stem + replacement
            if stem[-1] == stem[-2] and ending in ("ed", "ing"):
                yield stem[:-1]
