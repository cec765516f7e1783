"""The last step of a guess in either direction: a log-linear model over the name models' scores.

`termmine train` fits a set of weights for each task, on names that the models have not seen.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from termmine.answers import Kind
from termmine.lang.chinese import script_of
from termmine.lang.regions import Region
from termmine.models.folder import Models
from termmine.models.sound.base import Guess
from termmine.parameters.arrays import Floats, Numbers

#: The fewest forms that are proposed for a word: by the neural model, and for the other models.
_BEAM, _SYLLABLE_BEAM = 10, 30


@dataclass(frozen=True, slots=True)
class Options:
    """Possible answers to some questions. Each array has a value for each text."""

    task: str
    #: The position of the word, or of the form, that each text answers.
    question: Numbers
    texts: Sequence[str]
    columns: Mapping[str, Floats]

    def scores(self, weights: Mapping[str, float]) -> Floats:
        terms = [weights[f"{self.task}.{name}"] * column for name, column in self.columns.items()]
        return np.asarray(np.sum(terms, axis=0, dtype=float))

    def best(self, scores: Floats, questions: int, top: int) -> list[list[Guess]]:
        """Each question's best texts, with their softmax shares among all of its options."""
        totals = np.full(questions, -np.inf)
        np.logaddexp.at(totals, self.question, scores)
        shares = np.exp(scores - totals[self.question])
        order = np.lexsort((-scores, self.question))
        rows = np.split(order, np.bincount(self.question, minlength=questions).cumsum())[:-1]
        return [[Guess(self.texts[n], float(shares[n])) for n in own[:top]] for own in rows]


def forms_to_rescore(
    models: Models,
    model: str,
    words: Sequence[str],
    top: int,
    region: Region | None = None,
    kind: Kind | None = None,
) -> Options:
    """The column `prior` is a form's log probability under the model that proposed it."""
    if model != "neural":
        return _syllable_forms(models, model, words, top)
    proposed = list(models.neural.propose(words, max(top, _BEAM), region, kind))
    word_of, forms = np.array([row[0] for row in proposed], np.intp), [row[1] for row in proposed]
    prior, ctc = np.array([row[2:] for row in proposed]).reshape(-1, 2).T
    if region:
        # The counting models know no regions, and would pull each towards the mainland.
        return Options("regional", word_of, forms, {"prior": prior, "ctc": ctc})
    pairs = words, forms, word_of, np.arange(len(forms))
    columns = {
        "prior": prior,
        "ctc": ctc,
        "affix": models.affix.score_pairs(*pairs),
        "unit": models.unit.score_pairs(*pairs),
        "trigram": np.array([models.syllable.name_score(form) for form in forms]),
        "length": np.array([len(form) for form in forms]),
        # The network learns "no region" partly from rows that show no script, and so favours
        # forms that look the same in both. This restores the others.
        "shows_script": np.array([script_of(form) is not None for form in forms]),
    }
    return Options("forward.neural", word_of, forms, columns)


def _syllable_forms(models: Models, model: str, words: Sequence[str], top: int) -> Options:
    """A model that only scores gets to reorder the syllable generator's guesses."""
    scorer = models.name_model(model)
    guesses = [models.syllable.guess(word, max(top, _SYLLABLE_BEAM)) for word in words]
    word_of = np.repeat(np.arange(len(words)), [len(own) for own in guesses] or 0)
    forms = [guess.text for own in guesses for guess in own]
    columns = {"prior": np.log([guess.probability for own in guesses for guess in own])}
    if model != "syllable":
        columns["score"] = scorer.score_pairs(words, forms, word_of, np.arange(len(forms)))
    return Options(f"forward.{model}", word_of, forms, columns)


def words_to_rescore(
    models: Models, model: str, forms: Sequence[str], words: Sequence[str], size: int
) -> Options:
    """For each form, the `size` words that the shortlist puts nearest to it."""
    scorer = models.name_model(model)
    shortlists, cosines = models.shortlist.nearest(forms, words, size)
    used, word_of = np.unique(shortlists.ravel(), return_inverse=True)
    form_of = np.arange(len(forms)).repeat(shortlists.shape[1])
    pairs = [words[n] for n in used], forms, word_of, form_of
    if model == "neural":
        decoder, ctc = models.neural.head_scores(*pairs)
        columns = {"decoder": decoder, "ctc": ctc, "cosine": cosines.ravel()}
    else:
        columns = {"score": scorer.score_pairs(*pairs)}
    texts = [words[n] for n in shortlists.ravel().tolist()]
    return Options(f"backward.{model}", form_of, texts, columns)
