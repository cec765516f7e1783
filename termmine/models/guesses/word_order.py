"""The order that Chinese gives the parts of a name, from the odds that each two change places."""

from collections.abc import Sequence
from heapq import nlargest
from math import exp

from termmine.lang.phrases import Span, part_key, spoken
from termmine.lang.vocabulary import Vocabulary
from termmine.models.folder import Models

_ORDERS = 5


def likeliest_orders(
    words: Sequence[str], spans: Sequence[Span], models: Models
) -> list[tuple[float, list[Span]]]:
    """Each with its probability. The parts are put in one by one, wherever they fit best."""
    orders: list[tuple[float, list[Span]]] = [(0, [])]
    for n, span in enumerate(spans):
        features = {e: swap_features(words, e, span, models.vocabulary) for e in spans[:n]}
        odds = {e: sum(models.word_order.get(f, 0) for f in own) for e, own in features.items()}
        longer = (
            (score + sum(odds[each] for each in order[at:]), [*order[:at], span, *order[at:]])
            for score, order in orders
            for at in range(n + 1)
        )
        orders = nlargest(_ORDERS, longer)
    shares = [exp(score - orders[0][0]) for score, _ in orders]
    return [(share / sum(shares), order) for share, (_, order) in zip(shares, orders, strict=True)]


def swap_features(
    words: Sequence[str], first: Span, second: Span, vocabulary: Vocabulary
) -> tuple[str, ...]:
    """For two parts in their English order: their last words, and what stands between them."""
    places, between = spoken(words), range(first[1], second[0])
    link = next((words[n].lower() for n in between if n not in places), "")
    gap = f"{'link' if link else 'none'}.{first[1] in places and first[1] != second[0]}"
    keys = [part_key([words[end - 1]]) for _, end in (first, second)]
    classes = [
        "word" if vocabulary.is_ordinary(key) else key in vocabulary.adjectives or key.isupper()
        for key in keys
    ]
    shape = f"{gap}.{classes[0]}.{classes[1]}.{first[0] == 0}.{second[1] == len(words)}"
    own = f"first.{keys[0]}.{gap}"
    return gap, shape, f"{link}.{gap}", own, f"{own}.{classes[1]}", f"second.{keys[1]}.{gap}"
