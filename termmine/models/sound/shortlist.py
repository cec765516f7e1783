"""A cheap first pass for the backward task: words and forms as vectors in one space."""

from collections.abc import Callable, Sequence

import numpy as np

from termmine.lang.pinyin import syllable_of
from termmine.models.sound.network import equal_lengths, letter_numbers
from termmine.parameters.arrays import Floats, Numbers, Parameters, unpack_strings

#: A vector has a part for each of this many overlapping stretches of the name.
ZONES = 5
#: Lengths from this one up are not told apart.
LONGEST = 24
WORD_FEATURES = 2 * 27 * 27
_BATCH = 2048
_SCORES_AT_ONCE = 8_000_000


def word_features(words: Sequence[str]) -> Numbers:
    """For equally long words, [feature, word, letter]: a letter with each of its neighbours."""
    letters = letter_numbers(words)
    before, own, after = np.roll(letters, 1, axis=1)[:, :-1], letters[:, :-1], letters[:, 1:]
    return np.stack([own * 27 + before, 27 * 27 + own * 27 + after])


def form_features(forms: Sequence[str], numbers: dict[str, int]) -> Numbers:
    """For equally long forms, [feature, form, character]: the character, and its syllable."""
    text = "".join(forms)
    features = [[numbers.get(each, 0) for each in side] for side in (text, map(syllable_of, text))]
    return np.array(features, np.intp).reshape(2, len(forms), -1)


def zone_weights(length: int) -> Floats:
    """How much each position belongs to each zone, as [zone, position]."""
    places = np.linspace(0, ZONES - 1, length) if length > 1 else np.ones(1)
    weights: Floats = np.exp(-((np.arange(ZONES)[:, None] - places) ** 2), dtype=np.float32)
    return weights


class Shortlist:
    """Embeddings of words and forms, which pick the words worth scoring for a form."""

    def __init__(self, parameters: Parameters) -> None:
        self._parameters = parameters
        self._numbers = {f: n for n, f in enumerate(unpack_strings(parameters["features"]), 1)}

    def nearest(
        self, forms: Sequence[str], words: Sequence[str], size: int
    ) -> tuple[Numbers, Floats]:
        """For each form, the positions of up to `size` likely words, and their cosines to it."""
        size = min(size, len(words))
        word_vectors = self._embed("words", words, word_features)
        form_vectors = self._embed("forms", forms, lambda f: form_features(f, self._numbers))
        positions, cosines = [], []
        for chunk in np.array_split(form_vectors, len(forms) * len(words) // _SCORES_AT_ONCE + 1):
            table = chunk @ word_vectors.T
            positions.append(np.argpartition(table, -size)[:, -size:].copy())
            cosines.append(np.take_along_axis(table, positions[-1], axis=1))
        return np.vstack(positions), np.vstack(cosines)

    def _embed(
        self, side: str, texts: Sequence[str], features: Callable[[list[str]], Numbers]
    ) -> Floats:
        table = self._parameters[f"{side}.features.weight"].astype(np.float32)
        lengths = self._parameters[f"{side}.lengths.weight"].astype(np.float32)
        vectors = np.empty((len(texts), lengths.shape[1]), np.float32)
        for batch in equal_lengths(texts, _BATCH):
            first, second = features([texts[n] for n in batch])
            length = first.shape[1]
            zones = zone_weights(length) @ (table[first] + table[second])
            summed = zones.reshape(len(batch), -1) + lengths[min(length, LONGEST)]
            vectors[batch] = summed / np.linalg.norm(summed, axis=1, keepdims=True)
        return vectors
