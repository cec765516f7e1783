"""Measuring the transliteration models, forward and backward."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import astuple, dataclass
from pathlib import Path
from statistics import fmean

from rapidfuzz.distance import Indel, Levenshtein

from termmine.answers import Answer
from termmine.errors import InputError
from termmine.evaluation.data import read_rows
from termmine.evaluation.gold import GoldName
from termmine.evaluation.outcomes import Outcome, margin, reliability_table
from termmine.evaluation.report import markdown_table
from termmine.lang.chinese import form_key
from termmine.lang.pinyin import syllables_of
from termmine.lang.regions import Region
from termmine.models.folder import MODEL_NAMES, chosen_models
from termmine.models.guesses.transliterator import transliterate
from termmine.models.sound.backward import rank_names

TOP = 10
BACK_TOP = 50
FORWARD_COLUMNS = ("top-1", "±95%", "MRR", "mean F", "character error", "pinyin error")
REGION_COLUMNS = ("rows", "names", "MRR as cn", "as itself", "top-1 as cn", "as itself", "gain")
LABELS = {
    "neural": "neural",
    "unit": "unit (Lee and Chang)",
    "phonetic": "phonetic (Lin and Chen)",
    "syllable": "syllable (Jiang et al.)",
    "affix": "affix (Wu and Chang)",
}

#: Each name's right forms, folded.
GoldForms = Mapping[str, set[str]]


@dataclass(frozen=True, slots=True)
class Accuracy:
    """The scores of a model's guesses at some names.

    The last three compare the first guess with the right form nearest to it.
    """

    top_1: float
    margin: float
    mrr: float
    mean_f: float
    character_error: float
    pinyin_error: float


def evaluate_transliteration(data: Path, split: str = "test") -> str:
    """Every table about the name models, as Markdown."""
    gold = read_gold_forms(data, split)
    answers = {
        model: transliterate(chosen_models(), gold, top=TOP, model=model) for model in MODEL_NAMES
    }
    forward = {LABELS[model]: forms_of(answers[model]) for model in MODEL_NAMES}
    sections = {
        "English to Chinese": forward_table(gold, forward),
        "Regions": markdown_table(REGION_COLUMNS, region_rows(data, split)),
        "Probabilities": calibration_table(gold, answers["neural"]),
    }
    if (back := data / "names" / f"back.{split}.tsv").exists():
        sections["Chinese to English"] = backward_table(back)
    return "\n\n".join(f"### {title}\n\n{table}" for title, table in sections.items())


def read_gold_forms(data: Path, split: str, region: Region | None = None) -> GoldForms:
    """The names of a split, or only those rows that a region is known to use."""
    gold = defaultdict(set)
    path = data / "names" / f"{split}.tsv"
    for row in read_rows(path, "english", "chinese", "region"):
        if region in (None, row["region"]):
            gold[row["english"]].add(form_key(row["chinese"]))
    if not gold and region is None:
        raise InputError(f"{path} has no names")
    return gold


def forms_of(answers: Iterable[Answer]) -> list[list[str]]:
    return [[form_key(candidate.text) for candidate in answer.candidates] for answer in answers]


def measure(gold: GoldForms, guesses: Sequence[Sequence[str]]) -> Accuracy:
    """`guesses` has the ranked forms for each name of `gold`, in its order."""
    rows = list(zip(gold.values(), guesses, strict=True))
    ranks = [reciprocal_rank(forms, right) for right, forms in rows]
    firsts = [(sorted(right), forms[0] if forms else "") for right, forms in rows]
    top_1 = fmean(rank == 1 for rank in ranks)
    return Accuracy(
        top_1,
        margin(top_1, len(rows)),
        fmean(ranks),
        fmean(max(Indel.normalized_similarity(first, r) for r in right) for right, first in firsts),
        _error_rate(firsts),
        _error_rate(
            [([*map(syllables_of, right)], syllables_of(first)) for right, first in firsts]
        ),
    )


def forward_table(gold: GoldForms, systems: Mapping[str, Sequence[Sequence[str]]]) -> str:
    rows = ((label, *astuple(measure(gold, guesses))) for label, guesses in systems.items())
    return markdown_table((f"{len(gold):,} names", *FORWARD_COLUMNS), rows)


def region_rows(data: Path, split: str) -> list[tuple[object, ...]]:
    """Forms are compared folded, so `cn` here is the mainland guess converted without a fault."""
    rows: list[tuple[object, ...]] = []
    regions: tuple[Region, ...] = ("tw", "hk")
    for region in regions:
        if gold := read_gold_forms(data, split, region):
            mainland, own = (
                measure(gold, forms_of(transliterate(chosen_models(), gold, region=asked, top=TOP)))
                for asked in ("cn", region)
            )
            gain = own.top_1 - mainland.top_1
            rows.append((region, len(gold), mainland.mrr, own.mrr, mainland.top_1, own.top_1, gain))
    return rows


def calibration_table(gold: GoldForms, answers: Sequence[Answer]) -> str:
    firsts = ((a, right) for a, right in zip(answers, gold.values(), strict=True) if a.candidates)
    return reliability_table(
        Outcome(
            GoldName("", a.name, tuple(right)), [a.candidates[0].text], a.candidates[0].probability
        )
        for a, right in firsts
    )


def backward_table(path: Path, models: Sequence[str] = MODEL_NAMES) -> str:
    """Every English name of the file is ranked for each of its Chinese forms."""
    pairs = read_rows(path, "chinese", "english")
    texts, names = [row["chinese"] for row in pairs], [row["english"] for row in pairs]
    rows = []
    for model in models:
        answers = rank_names(chosen_models(), texts, names, top=BACK_TOP, model=model)
        ranks = [
            reciprocal_rank([candidate.text for candidate in answer.candidates], {name})
            for answer, name in zip(answers, names, strict=True)
        ]
        within = (fmean(rank >= 1 / place for rank in ranks) for place in (1, TOP))
        rows.append((LABELS[model], fmean(ranks), *within))
    return markdown_table((f"{len(pairs):,} names", "MRR", "top-1", f"top-{TOP}"), rows)


def reciprocal_rank(ranked: Sequence[str], right: set[str]) -> float:
    return next((1 / rank for rank, text in enumerate(ranked, 1) if text in right), 0.0)


def _error_rate(rows: Iterable[tuple[Sequence[Sequence[str]], Sequence[str]]]) -> float:
    """Edits to reach the nearest right form, over those forms' length."""
    nearest = [
        min((Levenshtein.distance(first, r), len(r)) for r in right) for right, first in rows
    ]
    return sum(edits for edits, _ in nearest) / max(1, sum(length for _, length in nearest))
