"""Training the shortlist's vectors with torch: a form must pick its word out of a batch."""

from collections.abc import Callable, Sequence

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional

from termmine.lang.pinyin import syllable_of
from termmine.models.sound import shortlist
from termmine.models.sound.network import equal_lengths
from termmine.parameters.arrays import Numbers, Parameters, pack_strings
from termmine.training.names.pairs import Transliteration, distinct_pairs

WIDTH, BATCH, EPOCHS = 32, 1024, 6
LEARNING_RATE = 0.02
#: Turns cosines into logits.
SCALE = 20.0


class _Side(nn.Module):
    def __init__(self, size: int, features: Callable[[list[str]], Numbers]) -> None:
        super().__init__()
        self._features_of = features
        self.features = nn.Embedding(size, WIDTH)
        self.lengths = nn.Embedding(shortlist.LONGEST + 1, shortlist.ZONES * WIDTH)
        nn.init.normal_(self.features.weight, std=0.03)
        nn.init.zeros_(self.lengths.weight)

    def forward(self, texts: Sequence[str]) -> Tensor:
        vectors, order = [], []
        for batch in equal_lengths(texts, len(texts)):
            embedded = self.features(torch.tensor(self._features_of([texts[n] for n in batch])))
            length = embedded.shape[2]
            zones = torch.tensor(shortlist.zone_weights(length)) @ embedded.sum(0)
            vectors.append(zones.flatten(1) + self.lengths.weight[min(length, shortlist.LONGEST)])
            order += batch
        return functional.normalize(torch.cat(vectors)[torch.tensor(order).argsort()])


def fit_shortlist(pairs: Sequence[Transliteration], seed: int) -> Parameters:
    torch.set_num_threads(1)
    torch.manual_seed(seed)
    rng = np.random.default_rng(seed)
    distinct = distinct_pairs(pairs)
    characters = {character for _, form in distinct for character in form}
    features = sorted(characters | set(map(syllable_of, characters)))
    numbers = {feature: number for number, feature in enumerate(features, 1)}
    words = _Side(shortlist.WORD_FEATURES, shortlist.word_features)
    forms = _Side(len(features) + 1, lambda batch: shortlist.form_features(batch, numbers))
    sides = nn.ModuleDict({"words": words, "forms": forms})
    optimizer = torch.optim.Adam(sides.parameters(), LEARNING_RATE)
    batches = len(distinct) // BATCH + 1
    schedule = torch.optim.lr_scheduler.LinearLR(optimizer, 1, 0, EPOCHS * batches)
    for _ in range(EPOCHS):
        for batch in np.array_split(rng.permutation(len(distinct)), batches):
            english, chinese = zip(*(distinct[n] for n in batch), strict=True)
            logits = SCALE * forms(chinese) @ words(english).T
            optimizer.zero_grad()
            torch.autograd.backward(functional.cross_entropy(logits, torch.arange(len(batch))))
            optimizer.step()
            schedule.step()
    weights = {name: value.half().numpy() for name, value in sides.state_dict().items()}
    return {**weights, "features": pack_strings(features)}
