"""Scoring the pairs of `align` against the gold text, for the gate and the benchmark."""

from termmine.lang.chinese import form_key


def bare(name):
    """The gold data has "the Alps" in one place and "Alps" in another."""
    return name.removeprefix("the ").removeprefix("The ")


def forms_given(sentences, pairs, kind=None):
    """For each gold name, the form given ("" if none was) and the right one, both folded."""
    forms = {(pair.segment.id, bare(pair.english)): pair.chinese for pair in pairs}
    return [
        (form_key(forms.get((sentence.id, bare(name)), "")), form_key(gold))
        for sentence in sentences
        for name, (gold, own_kind) in sentence.gold.items()
        if kind in (None, own_kind)
    ]


def kept_latin_paired(sentences, pairs):
    kept = {sentence.id: sentence.kept_latin for sentence in sentences}
    return sum(
        name in pair.english or pair.english in name
        for pair in pairs
        for name in kept[pair.segment.id]
    )
