"""The name pairs that the models learn from: read, kept apart from the tests, and cleaned."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from termmine.errors import InputError
from termmine.evaluation.data import read_rows
from termmine.lang.chinese import HAN_RUN, form_key, script_of
from termmine.lang.class_nouns import UNSPOKEN_NOUNS
from termmine.lang.folding import DOT, fold_chinese
from termmine.lang.names import letters_of

HELD_OUT_FILES = ("names/dev.tsv", "names/*test.tsv", "web/*.dev.tsv", "web/*.test.tsv")
MAX_LETTERS = 24
#: The share of pairs dropped for aligning worst.
NOISE_SHARE = 0.025
#: A character must spell this many different words to be learned.
MIN_WORDS_A_CHARACTER = 3


@dataclass(frozen=True, slots=True)
class Transliteration:
    """One word and one of its forms."""

    word: str
    #: Folded to Simplified.
    form: str
    #: As the source wrote it.
    written: str
    #: The region if the source names one, else the script if the form shows one, else "".
    style: str
    kind: str


def training_pairs(data: Path) -> list[Transliteration]:
    """The clean pairs of names/train.tsv, less every name that a dev or test file holds."""
    held_out = {
        letters_of(row["english"])
        for pattern in HELD_OUT_FILES
        for path in data.glob(pattern)
        for row in read_rows(path, "english")
    }
    path = data / "names" / "train.tsv"
    pairs = clean([pair for pair in read_pairs(path) if pair.word not in held_out])
    if not pairs:
        raise InputError(f"{path} has too few usable name pairs to learn from")
    return pairs


def distinct_pairs(pairs: Sequence[Transliteration]) -> list[tuple[str, str]]:
    return sorted({(pair.word, pair.form) for pair in pairs})


def read_pairs(path: Path) -> Iterator[Transliteration]:
    """The rows that could be transliterations. A dotted full name gives a pair for each part."""
    for row in read_rows(path, "english", "chinese"):
        style = row.get("region") or script_of(row["chinese"]) or ""
        words, forms = row["english"].split(), row["chinese"].split(DOT)
        if len(words) != len(forms):
            words, forms = [row["english"]], ["".join(forms).replace("-", "")]
        for english, written in zip(words, forms, strict=True):
            word, form = letters_of(english), form_key(written)
            if _is_plausible(word, form):
                yield Transliteration(
                    word, fold_chinese(written), written, style, row.get("kind", "")
                )


def clean(pairs: Sequence[Transliteration]) -> list[Transliteration]:
    """Without translations, misaligned rows and characters too rare to learn."""
    if not pairs:
        return []
    scores = _alignment_scores(pairs)
    floor = np.quantile(scores, NOISE_SHARE)
    aligned = [pair for pair, score in zip(pairs, scores, strict=True) if score >= floor]
    words = Counter(c for c, _ in {(c, pair.word) for pair in aligned for c in pair.form})
    return [pair for pair in aligned if all(words[c] >= MIN_WORDS_A_CHARACTER for c in pair.form)]


def _is_plausible(word: str, form: str) -> bool:
    return (
        HAN_RUN.fullmatch(form) is not None
        and not form.endswith(UNSPOKEN_NOUNS)
        and 1 < len(word) <= MAX_LETTERS
        and len(word) / 6 <= len(form) <= len(word) * 0.7 + 1
    )


def _alignment_scores(pairs: Sequence[Transliteration], rounds: int = 4) -> np.ndarray:
    """How much better a form explains its word's letters than chance does, in nats a letter.

    This is IBM Model 1 from characters to letters, with a prior for the diagonal.
    """
    numbers = {c: n for n, c in enumerate(sorted({c for pair in pairs for c in pair.form}))}
    shapes = defaultdict(list)
    for row, pair in enumerate(pairs):
        shapes[len(pair.word), len(pair.form)].append(row)
    groups = []
    for (length, size), rows in shapes.items():
        letters = np.array([list(pairs[row].word.encode()) for row in rows]) - ord("a")
        characters = np.array([[numbers[c] for c in pairs[row].form] for row in rows])
        offset = (np.arange(length)[:, None] + 0.5) * size / length - np.arange(size) - 0.5
        prior = np.exp(-2 * offset**2)
        cells = characters[:, None, :] * 26 + letters[:, :, None]
        groups.append((rows, letters, cells, prior / prior.sum(1, keepdims=True)))

    chance = np.bincount(np.concatenate([group[1].ravel() for group in groups]), minlength=26)
    chance = chance / chance.sum()
    table = np.tile(chance, (len(numbers), 1))
    scores = np.zeros(len(pairs))
    for _ in range(rounds):
        # Strong smoothing stops a rare character from vouching for its own few pairs.
        counts = np.tile(10 * chance, len(numbers))
        for rows, letters, cells, prior in groups:
            links = table.ravel()[cells] * prior
            total = links.sum(2, keepdims=True)
            counts += np.bincount(cells.ravel(), (links / total).ravel(), counts.size)
            scores[rows] = np.log(0.9 * total[..., 0] / chance[letters] + 0.1).mean(1)
        table = counts.reshape(-1, 26)
        table /= table.sum(1, keepdims=True)
    return scores
