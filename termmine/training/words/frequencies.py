"""Counting how much Chinese text uses the dictionary's forms, and words in Latin letters."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator
from itertools import compress

import numpy as np

from termmine.lang import cedict
from termmine.lang.chinese import form_key, script_of
from termmine.lang.folding import fold_chinese
from termmine.models.folder import Models
from termmine.parameters.arrays import Parameters, pack_strings
from termmine.training.training_data import TrainingData
from termmine.training.words.cldr import cldr_rows

#: Chinese text keeps a word in Latin letters, as it does Instagram, if it has it this often.
_IN_USE, _SHARE_OF_ITS_ENGLISH_USE = 8e-7, 0.05


def fit_frequencies(data: TrainingData, _: Models) -> dict[str, Parameters]:
    """wordfreq splits long names, and has no regions. The pages make up for both."""
    from wordfreq import get_frequency_dict

    headwords = (entry.simplified for entry in cedict.entries())
    listed = {form_key(form).lower() for form in (*headwords, *(row[2] for row in cldr_rows()))}
    everywhere, english = get_frequency_dict("zh"), get_frequency_dict("en")
    kept = {
        word
        for word, share in everywhere.items()
        if word.isascii() and word.isalpha() and len(word) > 3
        if share > max(_IN_USE, english.get(word, 0) * _SHARE_OF_ITS_ENGLISH_USE)
    }
    forms = sorted(listed | kept)
    simplified = (text for text in data.passages if script_of(text[:60]) == "simplified")
    shares = [everywhere, _shares(forms, simplified), _shares(forms, data.taiwan_passages)]
    table = np.array([[own.get(form, 0) for own in shares] for form in forms])
    tenths = np.round(10 * np.log10(np.maximum(table * 1e9, 1))).astype(np.uint8)
    used = tenths.any(axis=1)
    return {
        "frequencies.npz": {"forms": pack_strings(compress(forms, used)), "tenths": tenths[used]}
    }


class FormFinder:
    """Finds listed forms of two characters or more in running text."""

    def __init__(self, forms: Collection[str]) -> None:
        self._known, self._lengths = set(forms), defaultdict[str, list[int]](list)
        for start, length in sorted({(form[:2], len(form)) for form in forms}, reverse=True):
            self._lengths[start].append(length)

    def pieces_of(self, text: str) -> Iterator[str]:
        """The longest form at each place, or else its character: 中国人民银行 holds no 国人."""
        text, at = fold_chinese(text), 0
        while at < len(text):
            sizes = self._lengths.get(text[at : at + 2])
            size = next((n for n in sizes if text[at : at + n] in self._known), 1) if sizes else 1
            yield text[at : at + size]
            at += size

    def forms_in(self, text: str) -> Iterator[str]:
        return (piece for piece in self.pieces_of(text) if len(piece) > 1)


def _shares(forms: Collection[str], texts: Iterable[str]) -> dict[str, float]:
    known, finder = set(forms), FormFinder(forms)
    counts = Counter(piece for text in texts for piece in finder.pieces_of(text))
    total = sum(count for form, count in counts.items() if form in known) or 1
    return {form: count / total for form, count in counts.items() if count > 1}
