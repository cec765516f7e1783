"""Training the neural model with torch. `termmine.models.sound.network` runs the result."""

import random
from collections import Counter, defaultdict
from collections.abc import Callable, Sequence

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional

from termmine.models.sound.network import BLANK, KINDS, STYLES, letter_numbers
from termmine.parameters.arrays import Parameters, pack_strings
from termmine.training.names.pairs import Transliteration

EMBEDDING, HIDDEN, BOTTLENECK = 64, 192, 128
BATCH, EPOCHS = 128, 14
LEARNING_RATE = 4e-3
WEIGHT_DECAY = 0.08
DROPOUT = 0.15
CTC_WEIGHT = 0.5
#: How often a pair's style or kind is hidden, so that the model also works without them.
HIDE_STYLE, HIDE_KIND = 0.3, 0.5
_PADDING = -100


class TorchNetwork(nn.Module):
    """A BiLSTM over letters, read by a CTC head and by an attention decoder."""

    def __init__(self, characters: int) -> None:
        super().__init__()
        self.letters = nn.Embedding(27, EMBEDDING)
        self.styles = nn.Embedding(len(STYLES), EMBEDDING)
        self.kinds = nn.Embedding(len(KINDS), EMBEDDING)
        for condition in (self.styles, self.kinds):
            nn.init.normal_(condition.weight, std=0.2)
        self.lower = nn.LSTM(EMBEDDING, HIDDEN, bidirectional=True)
        self.upper = nn.LSTM(2 * HIDDEN, HIDDEN, bidirectional=True)
        self.frame = nn.Linear(2 * HIDDEN, BOTTLENECK)
        self.ctc = nn.Linear(BOTTLENECK, characters)
        self.characters = nn.Embedding(characters, EMBEDDING)
        self.start = nn.Linear(2 * HIDDEN, HIDDEN)
        self.decoder = nn.LSTM(EMBEDDING, HIDDEN)
        self.keys = nn.Linear(2 * HIDDEN, HIDDEN)
        self.values = nn.Linear(2 * HIDDEN, HIDDEN)
        self.mix = nn.Linear(2 * HIDDEN, 2 * BOTTLENECK)
        self.output = nn.Linear(BOTTLENECK, characters)
        self.dropout = nn.Dropout(DROPOUT)

    def forward(self, letters: Tensor, styles: Tensor, kinds: Tensor, forms: Tensor) -> Tensor:
        """The loss a pair. Time is the first axis, and each form ends with BLANK."""
        lower, _ = self.lower(self.letters(letters) + self.styles(styles) + self.kinds(kinds))
        upper, _ = self.upper(self.dropout(lower))
        encoded = self.dropout(lower + upper)
        ctc, decoder = self._ctc_loss(encoded, forms), self._decoder_loss(encoded, forms)
        return (CTC_WEIGHT * ctc + (1 - CTC_WEIGHT) * decoder) / letters.shape[1]

    def _ctc_loss(self, encoded: Tensor, forms: Tensor) -> Tensor:
        frames = self.ctc(self.frame(encoded)).log_softmax(2)
        lengths = torch.full((frames.shape[1],), len(frames))
        targets, sizes = forms.T.clamp(min=BLANK), (forms > BLANK).sum(0)
        return functional.ctc_loss(frames, targets, lengths, sizes, BLANK, "sum", True)

    def _decoder_loss(self, encoded: Tensor, forms: Tensor) -> Tensor:
        previous = functional.pad(forms[:-1].clamp(min=BLANK), (0, 0, 1, 0), value=BLANK)
        cell = self.start(encoded.mean(0, keepdim=True))
        states, _ = self.decoder(self.characters(previous), (cell.tanh(), cell))
        match = torch.einsum("ubh,tbh->ubt", states, self.keys(encoded))
        context = torch.einsum("ubt,tbh->ubh", match.softmax(2), self.values(encoded))
        real = forms != _PADDING
        mixed = functional.glu(self.mix(torch.cat([self.dropout(states), context], 2)[real]))
        return functional.cross_entropy(self.output(mixed), forms[real], reduction="sum")


def fit_network(
    pairs: Sequence[Transliteration], seed: int, report: Callable[[str], None]
) -> Parameters:
    """On one thread, which makes runs repeatable."""
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    torch.manual_seed(seed)
    rng = random.Random(seed)
    vocabulary = [c for c, _ in Counter(c for pair in pairs for c in pair.form).most_common()]
    numbers = {character: number for number, character in enumerate(vocabulary, BLANK + 1)}
    network = TorchNetwork(len(vocabulary) + 1)
    optimizer = torch.optim.AdamW(
        network.parameters(), LEARNING_RATE, (0.9, 0.98), weight_decay=WEIGHT_DECAY, fused=True
    )
    steps = EPOCHS * len(_batches(pairs, rng))
    schedule = torch.optim.lr_scheduler.LambdaLR(
        optimizer, lambda step: min((step + 1) / (0.02 * steps), 1, (1 - step / steps) / 0.8)
    )
    for epoch in range(1, EPOCHS + 1):
        losses = []
        for batch in _batches(pairs, rng):
            loss = network(*_tensors(batch, numbers, rng))
            optimizer.zero_grad()
            (loss * len(batch) / BATCH).backward()
            nn.utils.clip_grad_norm_(network.parameters(), 5.0)
            optimizer.step()
            schedule.step()
            losses.append(loss.item())
        report(f"epoch {epoch} of {EPOCHS}: loss {np.mean(losses):.3f}")
    weights = {name: value.half().numpy() for name, value in network.state_dict().items()}
    return {**weights, "vocabulary": pack_strings(vocabulary)}


def _batches(pairs: Sequence[Transliteration], rng: random.Random) -> list[list[Transliteration]]:
    """Words of one length go together, so the encoder never sees padding."""
    by_length = defaultdict(list)
    for pair in rng.sample(pairs, len(pairs)):
        by_length[len(pair.word)].append(pair)
    batches = [
        group[start : start + BATCH]
        for group in by_length.values()
        for start in range(0, len(group), BATCH)
    ]
    rng.shuffle(batches)
    return batches


def _tensors(
    batch: Sequence[Transliteration], numbers: dict[str, int], rng: random.Random
) -> tuple[Tensor, Tensor, Tensor, Tensor]:
    styles = [_condition(STYLES, pair.style, rng.random() < HIDE_STYLE) for pair in batch]
    kinds = [_condition(KINDS, pair.kind, rng.random() < HIDE_KIND) for pair in batch]
    forms = np.full((max(len(pair.form) for pair in batch) + 1, len(batch)), _PADDING)
    for column, pair in enumerate(batch):
        forms[: len(pair.form) + 1, column] = [*map(numbers.__getitem__, pair.form), BLANK]
    letters = letter_numbers([pair.word for pair in batch]).T
    return torch.tensor(letters), torch.tensor(styles), torch.tensor(kinds), torch.tensor(forms)


def _condition(known: Sequence[str], value: str, hidden: bool) -> int:
    return 0 if hidden or value not in known else known.index(value)
