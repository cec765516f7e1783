"""Counting how much Chinese text uses the dictionary's forms, and words in Latin letters."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable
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


def _shares(forms: Collection[str], texts: Iterable[str]) -> dict[str, float]:
    """The longest form at each place counts, so that 中国人民银行 is no use of 国人."""
    known, lengths = set(forms), defaultdict[str, list[int]](list)
    for start, length in sorted({(form[:2], len(form)) for form in forms}, reverse=True):
        lengths[start].append(length)
    counts: Counter[str] = Counter()
    for text in map(fold_chinese, texts):
        at = 0
        while at < len(text):
            sizes = lengths.get(text[at : at + 2], ())
            size = next((size for size in sizes if text[at : at + size] in known), 1)
            counts[text[at : at + size]] += 1
            at += size
    total = sum(count for form, count in counts.items() if form in known) or 1
    return {form: count / total for form, count in counts.items() if count > 1}
