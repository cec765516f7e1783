"""The large tagger that teaches the small one, and stands beside it in the benchmark."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

TEACHER = "dslim/bert-base-NER"
_KINDS = {"PER": "person", "LOC": "place", "ORG": "organisation", "MISC": "other"}
_BATCH, _MOST_TOKENS = 16, 256


class TaughtSpan(NamedTuple):
    """A name that the teacher found in a sentence."""

    start: int
    end: int
    kind: str


def teach(sentences: Iterable[str]) -> dict[str, list[TaughtSpan]]:
    """The names in each sentence. The model is downloaded from Hugging Face on first use."""
    import torch
    from transformers import AutoModelForTokenClassification, AutoTokenizer

    tokenizer: Any = AutoTokenizer.from_pretrained(TEACHER)
    model: Any = AutoModelForTokenClassification.from_pretrained(TEACHER).eval()
    if torch.backends.cpu.get_cpu_capability() == "AVX512":
        # Three times as fast on such a processor, and far slower on an older one.
        model = model.to(torch.bfloat16)
    by_length = sorted(dict.fromkeys(sentences), key=len)
    labels = {}
    for first in range(0, len(by_length), _BATCH):
        batch = by_length[first : first + _BATCH]
        tokens = tokenizer(
            batch, padding=True, truncation=True, max_length=_MOST_TOKENS, return_tensors="pt"
        )
        with torch.inference_mode():
            best = model(**tokens).logits.argmax(-1).tolist()
        for sentence, encoding, row in zip(batch, tokens.encodings, best, strict=True):
            tags = [model.config.id2label[tag] for tag in row]
            labels[sentence] = _joined(_tagged_words(encoding, tags))
    return labels


def _tagged_words(encoding: Any, tags: Sequence[str]) -> Iterator[tuple[int, int, str]]:
    """A word has the tag of its first piece."""
    for word in dict.fromkeys(word for word in encoding.word_ids if word is not None):
        start, end = encoding.word_to_chars(word)
        yield start, end, tags[encoding.word_to_tokens(word)[0]]


def _joined(words: Iterable[tuple[int, int, str]]) -> list[TaughtSpan]:
    labels: list[TaughtSpan] = []
    before = ""
    for start, end, tag in words:
        kind = _KINDS.get(tag[2:], "")
        if kind and kind == before and tag.startswith("I"):
            labels[-1] = labels[-1]._replace(end=end)
        elif kind:
            labels.append(TaughtSpan(start, end, kind))
        before = kind
    return labels
