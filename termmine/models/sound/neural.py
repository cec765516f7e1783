"""The neural model: CTC scores any number of forms from one pass, and a decoder proposes them."""

from collections import OrderedDict
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from threading import Lock

import numpy as np

from termmine.answers import Kind
from termmine.lang.pinyin import syllable_of
from termmine.lang.regions import Region
from termmine.models.sound import beam, ctc
from termmine.models.sound.base import NameModel
from termmine.models.sound.network import BLANK, KINDS, Decoder, Encoder, equal_lengths
from termmine.parameters.arrays import Floats, Numbers, Parameters, unpack_strings

#: What a character that training never saw loses against its commonest homophone, in nats.
HOMOPHONE_PENALTY = 5.0
_HOMOPHONE_SHARE = np.exp(-HOMOPHONE_PENALTY)
_BATCH, _PACKED_BATCH = 32, 64
_FORMS_AT_ONCE = 320
_CACHED_WORDS = 512


class _Labels(dict[str, int]):
    """Each character's label. One outside the vocabulary gets a label past its end."""

    def __init__(self, vocabulary: Sequence[str]) -> None:
        super().__init__({c: label for label, c in enumerate(vocabulary, BLANK + 1)})
        #: The label of a character with no homophone; `foreign + n` sounds like label n.
        self.foreign = len(vocabulary) + 1
        self._by_sound = {syllable_of(c): self[c] for c in reversed(vocabulary)}

    def __missing__(self, character: str) -> int:
        self[character] = self.foreign + self._by_sound.get(syllable_of(character), 0)
        return self[character]


class NeuralModel(NameModel):
    """The default name model, a network over a word's letters.

    Scores are log P(form | word). The encoder's pass over a word is cached.
    """

    def __init__(self, parameters: Parameters) -> None:
        self._network = Encoder(parameters)
        vocabulary = unpack_strings(parameters["vocabulary"])
        self._characters = ["", *vocabulary]
        self._labels = _Labels(vocabulary)
        self._cache: OrderedDict[tuple[str, str, str], Floats] = OrderedDict()
        self._lock = Lock()

    def prepare(self, words: Iterable[str]) -> None:
        """Encode up to a few hundred words at once, which is faster than one by one."""
        self._frames(list(dict.fromkeys(words))[:_CACHED_WORDS])

    def score(self, word: str, forms: Sequence[str]) -> Floats:
        """By CTC alone."""
        [frames] = self._frames([word])
        labels = self._spell(forms)
        emitted = _emitted(frames, *self._stand_ins(labels))
        return _whole(ctc.prefix_scores(emitted, frames[:, BLANK] + ctc.FLOOR, labels), labels)

    def span_scores(self, words: Sequence[str], text: str, max_length: int) -> Floats:
        """`score` of text[i : i + k + 1] at [word, k, i]. Past its end, the text is spaces."""
        labels = np.fromiter(map(self._labels.__getitem__, text + " " * max_length), np.intp)
        stand_ins, frames = self._stand_ins(labels), self._frames(words)
        emitted = [_emitted(own, *stand_ins) for own in frames]
        blanks = [own[:, BLANK] + ctc.FLOOR for own in frames]
        return ctc.stretch_scores(emitted, blanks, labels, max_length)

    def likely_characters(
        self, word: str, top: int, region: Region | None = None, kind: Kind | None = None
    ) -> list[str]:
        """The characters likeliest to stand anywhere in the word's form."""
        [frames] = self._frames([word], region, kind)
        present = 1 - (1 - frames).prod(0)
        present[BLANK] = 0
        return list(self._text(np.argsort(-present)[:top]))

    def quick_guess(self, word: str) -> str:
        """CTC's best path: rough, but nearly free once the word is encoded."""
        [frames] = self._frames([word])
        return self._text(label for label, _ in groupby(frames.argmax(axis=1).tolist()))

    def propose(
        self, words: Sequence[str], width: int, region: Region | None, kind: Kind | None
    ) -> Iterator[tuple[int, str, float, float]]:
        """The decoder's beam: a word's position, a form, and its decoder's and CTC's scores."""
        for batch in equal_lengths(words, max(1, _FORMS_AT_ONCE // width)):
            encoded = self._network.encode(
                [words[n] for n in batch], region or "", kind if kind in KINDS else ""
            )
            decoder = Decoder(self._network, encoded)
            owners, labels, decoded = beam.search(decoder, len(batch), width, len(encoded))
            positions, forms = [batch[n] for n in owners], map(self._text, labels.T.tolist())
            aligned = self._ctc_scores(encoded, owners, labels)
            yield from zip(positions, forms, decoded.tolist(), aligned.tolist(), strict=True)

    def head_scores(
        self, words: Sequence[str], forms: Sequence[str], word_of: Numbers, form_of: Numbers
    ) -> Floats:
        """As `score_pairs`, with a row for the decoder and a row for CTC."""
        scores = np.zeros((2, len(word_of)), np.float32)
        spelt = self._spell(forms)
        for batch in equal_lengths(words, _BATCH):
            encoded = self._network.encode([words[n] for n in batch], "", "")
            pairs = np.flatnonzero(np.isin(word_of, batch, kind="table"))
            owners = np.searchsorted(batch, word_of[pairs])
            labels = spelt[:, form_of[pairs]]
            unseen, known = np.divmod(labels, self._labels.foreign)
            # A character with no homophone either is read as the rarest of the vocabulary.
            known[labels == self._labels.foreign] = self._labels.foreign - 1
            decoded = beam.force(Decoder(self._network, encoded), owners, known)
            scores[:, pairs] = decoded, self._ctc_scores(encoded, owners, known)
            scores[:, pairs] -= HOMOPHONE_PENALTY * unseen.sum(0)
        return scores

    def _ctc_scores(self, encoded: Floats, owners: Numbers, labels: Numbers) -> Floats:
        frames = self._network.frames(encoded)
        emitted, blanks = frames[:, owners, labels], frames[:, owners, BLANK]
        return _whole(ctc.prefix_scores(emitted + ctc.FLOOR, blanks + ctc.FLOOR, labels), labels)

    def _stand_ins(self, labels: Numbers) -> tuple[Numbers, Floats]:
        """For each label, one of the vocabulary, and the share of its probability that it gets."""
        unseen, known = np.divmod(labels, self._labels.foreign)
        return known, np.where(unseen, _HOMOPHONE_SHARE * (known != BLANK), 1).astype(np.float32)

    def _frames(
        self, words: Sequence[str], region: Region | None = None, kind: Kind | None = None
    ) -> list[Floats]:
        """Each word's [frame, label] probabilities."""
        condition = region or "", kind if kind in KINDS else ""
        with self._lock:
            new = [word for word in words if (word, *condition) not in self._cache]
            new.sort(key=len, reverse=True)
            for start in range(0, len(new), _PACKED_BATCH):
                batch = new[start : start + _PACKED_BATCH]
                encoded, steps = self._network.encode_packed(batch, *condition)
                frames = self._network.frames(encoded)
                for n, word in enumerate(batch):
                    self._cache[word, *condition] = frames[steps[: len(word) + 1] + n]
            for word in words:
                self._cache.move_to_end((word, *condition))
            while len(self._cache) > _CACHED_WORDS:
                self._cache.popitem(last=False)
            return [self._cache[word, *condition] for word in words]

    def _spell(self, forms: Sequence[str]) -> Numbers:
        """The forms' labels as [position, form], padded with BLANK. An empty form is a space."""
        forms = [form or " " for form in forms]
        lengths = np.fromiter(map(len, forms), np.intp)
        filled = np.arange(lengths.max(initial=1)) < lengths[:, None]
        labels = np.full(filled.shape, BLANK)
        labels[filled] = list(map(self._labels.__getitem__, "".join(forms)))
        return labels.T.copy()

    def _text(self, labels: Iterable[int]) -> str:
        return "".join(map(self._characters.__getitem__, labels))


def _emitted(frames: Floats, known: Numbers, shares: Floats) -> Floats:
    return np.asarray(frames.take(known, axis=1) * shares + ctc.FLOOR)


def _whole(prefix_scores: Floats, labels: Numbers) -> Floats:
    scores: Floats = prefix_scores[(labels != BLANK).sum(0) - 1, np.arange(labels.shape[1])]
    return scores
