"""The neural network in numpy. `termmine.training.names.network` fits its weights."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from termmine.parameters.arrays import Floats, Numbers, Parameters

#: What the network can be told about a name. The first of each means "unknown".
STYLES = ("", "cn", "tw", "hk", "simplified", "traditional")
KINDS = ("", "person", "place")
#: The number of CTC's blank, and of the decoder's start and end.
BLANK = 0
#: Factors are rounded to whole multiples of one over these, so that float32 sums their products
#: exactly. Otherwise a word's scores would depend on the other words in its batch.
_WEIGHT_GRID, _INPUT_GRID = 1024, 256
#: The weights whose rows are looked up, and not multiplied.
_TABLES = ("letters", "styles", "kinds", "characters")


def letter_numbers(words: Sequence[str]) -> Numbers:
    """A row for each of some equally long words: a to z are 0 to 25, and 26 ends the word."""
    letters = np.frombuffer("".join(f"{word}{{" for word in words).encode(), np.uint8)
    return letters.reshape(len(words), -1).astype(np.intp) - ord("a")


def equal_lengths(texts: Sequence[str], most: int) -> Iterator[list[int]]:
    """The texts' positions, in batches of one length. Such a batch needs no padding."""
    by_length = defaultdict(list)
    for position, text in enumerate(texts):
        by_length[len(text)].append(position)
    for positions in by_length.values():
        for start in range(0, len(positions), most):
            yield positions[start : start + most]


def softmax(logits: Floats) -> Floats:
    """Over the last axis, in place."""
    logits -= logits.max(-1, keepdims=True)
    np.exp(logits, out=logits)
    logits /= logits.sum(-1, keepdims=True)
    return logits


@dataclass(frozen=True, slots=True)
class Hypotheses:
    """The decoder's state for some unfinished forms. `owners` says which word each spells."""

    owners: Numbers
    hidden: Floats
    cell: Floats

    def select(self, rows: Numbers) -> "Hypotheses":
        return Hypotheses(self.owners[rows], self.hidden[rows], self.cell[rows])


class Encoder:
    """A two-layer BiLSTM over letters, with a CTC head. Weights keep torch's names."""

    def __init__(self, parameters: Parameters) -> None:
        self._stored = parameters
        self._weights: dict[str, Floats] = {}

    def weight(self, name: str) -> Floats:
        """Widened on first use, so that a run without the decoder does not pay for it."""
        if name not in self._weights:
            # A matrix is used transposed, and BLAS is quickest if that is how it lies.
            is_table = name.partition(".")[0] in _TABLES
            widened = self._stored[name].astype(np.float32, order="C" if is_table else "F")
            self._weights[name] = _on_grid(widened, _WEIGHT_GRID)
        return self._weights[name]

    def linear(self, name: str, inputs: Floats) -> Floats:
        return _affine(inputs, self.weight(f"{name}.weight"), self.weight(f"{name}.bias"))

    def gate_inputs(self, layer: str, inputs: Floats, suffix: str = "") -> Floats:
        """The part of an LSTM's gates that does not depend on its state."""
        bias = self.weight(f"{layer}.bias_ih_l0{suffix}") + self.weight(
            f"{layer}.bias_hh_l0{suffix}"
        )
        return _affine(inputs, self.weight(f"{layer}.weight_ih_l0{suffix}"), bias)

    def encode(self, words: Sequence[str], style: str, kind: str) -> Floats:
        """The states of equally long words, as [letter, word, feature]."""
        states, _ = self.encode_packed(words, style, kind)
        return states.reshape(-1, len(words), states.shape[1])

    def encode_packed(self, words: Sequence[str], style: str, kind: str) -> tuple[Floats, Numbers]:
        """For words that come longest first: a state a letter, and the row where each step begins.

        Letter k of word n is in row `steps[k] + n`, so no work goes into padding.
        """
        letters = letter_numbers([word.ljust(len(words[0]), "{") for word in words]).T
        is_real = np.arange(len(letters))[:, None] <= np.array(list(map(len, words)))
        steps, letters = np.concatenate([[0], is_real.sum(axis=1).cumsum()]), letters[is_real]
        alphabet = self.weight("letters.weight") + self.weight("styles.weight")[STYLES.index(style)]
        alphabet += self.weight("kinds.weight")[KINDS.index(kind)]
        lower = self._both_ways("lower", alphabet, letters, steps)
        return lower + self._both_ways("upper", lower, slice(None), steps), steps

    def frames(self, encoded: Floats) -> Floats:
        """CTC's probabilities of each character, in place of each state."""
        return softmax(self.linear("ctc", self.linear("frame", encoded)))

    @cached_property
    def character_gates(self) -> Floats:
        return self.gate_inputs("decoder", self.weight("characters.weight"))

    def _both_ways(
        self, layer: str, inputs: Floats, chosen: Numbers | slice, steps: Numbers
    ) -> Floats:
        """The packed letters' inputs are the `chosen` rows of `inputs`."""
        edges = list(pairwise(steps.tolist()))
        halves = []
        for suffix, order in (("", edges), ("_reverse", edges[::-1])):
            gates = self.gate_inputs(layer, inputs, suffix)[chosen]
            recurrent = self.weight(f"{layer}.weight_hh_l0{suffix}").T
            states = np.empty((len(gates), len(recurrent)), np.float32)
            cells, previous = np.zeros_like(states[: steps[1]]), states[:0]
            for start, end in order:
                own, going_on = gates[start:end], min(len(previous), end - start)
                own[:going_on] += _on_grid(previous[:going_on]) @ recurrent
                previous, cells[: len(own)] = _lstm_step(own, cells[: len(own)])
                states[start:end] = previous
            halves.append(states)
        return np.concatenate(halves, axis=1)


class Decoder:
    """Spells a batch of encoded words a character at a time, attending to their letters."""

    def __init__(self, network: Encoder, encoded: Floats) -> None:
        self._network = network
        by_word = encoded.transpose(1, 0, 2).copy()
        self._keys = network.linear("keys", by_word)
        self._values = network.linear("values", by_word)
        self._cell = network.linear("start", encoded.mean(0))

    def start(self, owners: Numbers) -> Hypotheses:
        return Hypotheses(owners, np.tanh(self._cell)[owners], self._cell[owners])

    def step(self, state: Hypotheses, previous: Numbers) -> tuple[Floats, Hypotheses]:
        """The probabilities of each hypothesis's next character, and the state after `previous`."""
        network = self._network
        gates = _on_grid(state.hidden) @ network.weight("decoder.weight_hh_l0").T
        gates += network.character_gates[previous]
        hidden, cell = _lstm_step(gates, state.cell)
        attention = softmax((self._keys[state.owners] @ hidden[:, :, None])[:, :, 0])
        context = (attention[:, None, :] @ self._values[state.owners])[:, 0]
        value, gate = np.split(network.linear("mix", np.hstack([hidden, context])), 2, axis=1)
        logits = network.linear("output", value * _sigmoid(gate))
        return softmax(logits), Hypotheses(state.owners, hidden, cell)


def _on_grid(values: Floats, grid: int = _INPUT_GRID) -> Floats:
    rounded = values * np.float32(grid)
    np.rint(rounded, out=rounded)
    rounded *= np.float32(1 / grid)
    return rounded


def _affine(inputs: Floats, weight: Floats, bias: Floats) -> Floats:
    # As one matrix product: numpy would loop over the leading axis.
    outputs = _on_grid(inputs).reshape(-1, inputs.shape[-1]) @ weight.T
    outputs += bias
    return outputs.reshape(*inputs.shape[:-1], -1)


def _sigmoid(values: Floats) -> Floats:
    """In place."""
    values *= 0.5
    np.tanh(values, out=values)
    values += 1
    values *= 0.5
    return values


def _lstm_step(gates: Floats, cell: Floats) -> tuple[Floats, Floats]:
    """Gates come in torch's order: input, forget, candidate, output. They are overwritten."""
    size = cell.shape[1]
    # tanh(x) is 2·sigmoid(2x) - 1, so one call serves all four gates.
    gates[:, 2 * size : 3 * size] *= 2
    opened = _sigmoid(gates)
    candidate = 2 * opened[:, 2 * size : 3 * size] - 1
    cell = opened[:, size : 2 * size] * cell + opened[:, :size] * candidate
    return opened[:, 3 * size :] * np.tanh(cell), cell
