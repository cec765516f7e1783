"""Tables about single characters: their readings, their Traditional forms, their use in names."""

from collections import Counter, defaultdict
from collections.abc import Sequence

import numpy as np

from termmine.lang.chinese import script_of
from termmine.lang.folding import simplified_table
from termmine.lang.pinyin import look_up_readings
from termmine.parameters.arrays import Parameters, pack_strings
from termmine.training.names.counting import tally
from termmine.training.names.pairs import Transliteration

_MIN_SIGHTINGS = 3
_UNIFIED_IDEOGRAPHS = range(0x4E00, 0xA000)


def reading_rows() -> list[tuple[str, str]]:
    """For the main Han block, and the rarer characters that folding can turn it into."""
    characters = defaultdict(list)
    for character in sorted({*map(chr, _UNIFIED_IDEOGRAPHS), *simplified_table().values()}):
        characters[" ".join(look_up_readings(character))].append(character)
    return [(readings, "".join(group)) for readings, group in sorted(characters.items())]


def traditional_rows(pairs: Sequence[Transliteration]) -> list[tuple[str, str, str]]:
    """How Traditional sources most often write each character in a name."""
    pairs = [pair for pair in pairs if script_of(pair.written) != "simplified"]
    anywhere, hong_kong = (
        tally(both for p in pairs if p.style in own for both in zip(p.form, p.written, strict=True))
        for own in (("tw", "traditional"), ("hk",))
    )
    rows = []
    for simplified, seen in sorted(anywhere.items()):
        if seen.total() >= _MIN_SIGHTINGS:
            local = (
                hong_kong[simplified] if hong_kong[simplified].total() >= _MIN_SIGHTINGS else seen
            )
            rows.append((simplified, seen.most_common(1)[0][0], local.most_common(1)[0][0]))
    return rows


def fit_name_characters(pairs: Sequence[Transliteration]) -> Parameters:
    forms = sorted({pair.form for pair in pairs})
    inside = Counter("".join(forms))
    places = inside, Counter(form[0] for form in forms), Counter(form[-1] for form in forms)
    counts = [[place[character] for character in inside] for place in places]
    return {"characters": pack_strings(inside), "counts": np.array(counts, np.int32)}
