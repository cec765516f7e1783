"""The one list of features that the ranker, `--explain` and the evaluation all read."""

from termmine.mining.rank.features import counts, edges, initials, sounds

FEATURES = {
    feature.name: feature
    for feature in (
        counts.chi_square,
        counts.brackets,
        counts.neighbours,
        counts.recurrence,
        sounds.tl,
        sounds.syllable_tl,
        sounds.affix,
        sounds.spelling,
        sounds.matching_ends,
        sounds.coverage,
        sounds.additions,
        sounds.other_parts,
        sounds.glosses,
        sounds.name_like,
        initials.initials,
        edges.punctuation,
        edges.dots,
        edges.word_boundaries,
        edges.parts_of_speech,
        edges.edge_characters,
        edges.length,
        edges.layout,
        edges.setting,
    )
}
