"""Fitting topic vectors, by latent semantic analysis of the pages."""

from collections import Counter, defaultdict

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.linalg import svds

from termmine.lang import cedict
from termmine.lang.chinese import bare_key
from termmine.models.folder import Models
from termmine.parameters.arrays import Parameters, pack_strings
from termmine.training.training_data import TrainingData
from termmine.training.words.frequencies import FormFinder

_DIMENSIONS, _FEWEST_PAGES = 64, 10
#: A vector is kept as small whole numbers, which compress well.
_LENGTH = 24


def fit_topics(data: TrainingData, _: Models) -> dict[str, Parameters]:
    keys = {entry.simplified: bare_key(entry.simplified) for entry in cedict.entries()}
    finder, pages = FormFinder(keys), defaultdict[str, set[str]](set)
    for passage in data.index.passages():
        pages[passage.url].update(keys[form] for form in finder.forms_in(passage.text))
    counts = Counter(form for page in pages.values() for form in page)
    forms = sorted(form for form, count in counts.items() if count >= _FEWEST_PAGES)
    rows = {form: row for row, form in enumerate(forms)}
    cells = [
        (rows[form], column, np.log(len(pages) / counts[form]) / np.sqrt(len(pages[url])))
        for column, url in enumerate(sorted(pages))
        for form in pages[url] & rows.keys()
    ]
    row, column, value = zip(*cells, strict=True)
    matrix = csr_array((value, (row, column)), shape=(len(forms), len(pages)))
    size = min(_DIMENSIONS + 1, min(matrix.shape) - 1)
    vectors, _, _ = svds(matrix, size, v0=np.ones(min(matrix.shape)))
    # The strongest direction, which is the last, says only how common a form is.
    vectors = vectors[:, :-1] / np.linalg.norm(vectors[:, :-1], axis=1, keepdims=True)
    packed = np.round(vectors * _LENGTH).astype(np.int8)
    return {"topics.npz": {"forms": pack_strings(forms), "vectors": packed}}
